import { join } from "node:path";
import { paths } from "../../config/paths.js";
import { log } from "../../log/log.js";
import { printable } from "../../printable.js";
import { openDatabase } from "../../store/database.js";
import { hashOf, newToken, noteUse } from "../tokens.js";

const LINK_LIFE_MS = 10 * 60_000;
/** A browser that has not opened the page for this long must sign in again. */
const UNUSED_LIFE_MS = 90 * 86_400_000;

const MIGRATIONS = [
  `CREATE TABLE links (key_hash TEXT PRIMARY KEY, expires_at INTEGER NOT NULL);
   CREATE TABLE browsers (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     name TEXT NOT NULL,
     token_hash TEXT NOT NULL UNIQUE,
     used_at INTEGER NOT NULL
   );`,
];

export interface SignInLink {
  url: string;
  expiresAt: Date;
}

export interface SignedInBrowser {
  id: number;
  name: string;
  /** Epoch ms, to the hour. */
  usedAt: number;
}

export function browsersFile(): string {
  return join(paths().data, "browsers.db");
}

/**
 * Which browsers are signed in to the page. They are kept apart from paired clients, so that no token of an add-on
 * can ever be taken for one of theirs.
 */
export class Browsers {
  private readonly db;

  constructor(file = browsersFile()) {
    const onDamaged = (keptAs: string): void =>
      log.error(`The list of signed-in browsers was damaged and is kept as ${keptAs}. Open Spambroom again.`);
    this.db = openDatabase(file, MIGRATIONS, { onDamaged });
  }

  /** The key is in the fragment, which a browser sends to no server and no proxy's log. */
  newLink(origin: string, now = Date.now()): SignInLink {
    const [key, expiresAt] = [newToken(), now + LINK_LIFE_MS];
    this.db.transaction(() => {
      this.db.run("DELETE FROM links WHERE expires_at <= ?", now);
      this.db.run("INSERT INTO links VALUES (?, ?)", hashOf(key), expiresAt);
    });
    return { url: `${origin}/#key=${key}`, expiresAt: new Date(expiresAt) };
  }

  isUnused({ url }: SignInLink): boolean {
    const key = url.slice(url.lastIndexOf("=") + 1);
    return this.db.get("SELECT 1 FROM links WHERE key_hash = ?", hashOf(key)) !== undefined;
  }

  /** Trades a link's key for a token, once. Gives `null` for a key that is wrong, expired or used. */
  signIn(key: string, name: string, now = Date.now()): string | null {
    return this.db.transaction(() => {
      const take = "DELETE FROM links WHERE key_hash = ? AND expires_at > ?";
      if (this.db.run(take, hashOf(key), now).changes === 0) return null;
      const token = newToken();
      this.db.run("DELETE FROM browsers WHERE used_at <= ?", now - UNUSED_LIFE_MS);
      const insert = "INSERT INTO browsers (name, token_hash, used_at) VALUES (?, ?, ?)";
      this.db.run(insert, printable(name), hashOf(token), now);
      return token;
    });
  }

  /** The id of the browser that has this token. */
  idOf(token: string, now = Date.now()): number | undefined {
    const select = "SELECT id, used_at AS usedAt FROM browsers WHERE token_hash = ? AND used_at > ?";
    const browser = this.db.get<{ id: number; usedAt: number }>(select, hashOf(token), now - UNUSED_LIFE_MS);
    if (!browser) return undefined;
    noteUse(browser.usedAt, now, () =>
      this.db.run("UPDATE browsers SET used_at = ? WHERE id = ?", now, browser.id),
    );
    return browser.id;
  }

  list(now = Date.now()): SignedInBrowser[] {
    const select = "SELECT id, name, used_at AS usedAt FROM browsers WHERE used_at > ? ORDER BY id";
    return this.db.all<SignedInBrowser>(select, now - UNUSED_LIFE_MS);
  }

  /** Gives the number of browsers that were signed out. */
  signOut(id: number | "all"): number {
    if (id !== "all") return this.db.run("DELETE FROM browsers WHERE id = ?", id).changes;
    this.db.run("DELETE FROM links");
    return this.db.run("DELETE FROM browsers").changes;
  }

  close(): void {
    this.db.close();
  }
}
