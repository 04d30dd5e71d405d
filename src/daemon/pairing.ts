import { randomInt } from "node:crypto";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { paths } from "../config/paths.js";
import { log } from "../log/log.js";
import { printable } from "../printable.js";
import { openDatabase } from "../store/database.js";
import { hashOf, newToken, noteUse } from "./tokens.js";

export const ADD_ON_FILE = fileURLToPath(new URL("../spambroom.xpi", import.meta.url));

const CODE_DIGITS = 6;
const CODE_LIFE_MS = 10 * 60_000;
const CODE_ATTEMPTS = 5;

const MIGRATIONS = [
  `CREATE TABLE code (hash TEXT NOT NULL, expires_at INTEGER NOT NULL, attempts_left INTEGER NOT NULL);
   CREATE TABLE clients (
     id INTEGER PRIMARY KEY AUTOINCREMENT,
     name TEXT NOT NULL,
     token_hash TEXT NOT NULL UNIQUE,
     paired_at INTEGER NOT NULL,
     used_at INTEGER NOT NULL
   );`,
];

export interface PairedClient {
  id: number;
  name: string;
  pairedAt: Date;
  /** To the hour. */
  lastUsedAt: Date;
}

export function pairingFile(): string {
  return join(paths().data, "pairing.db");
}

/** Who may use the API. It is on disk because `pair` and the daemon are different processes. */
export class Pairing {
  private readonly db;

  constructor(file = pairingFile()) {
    const onDamaged = (keptAs: string): void =>
      log.error(`The list of paired add-ons was damaged and is kept as ${keptAs}. Pair them again.`);
    this.db = openDatabase(file, MIGRATIONS, { onDamaged });
  }

  /** Replaces any earlier code. */
  newCode(now = Date.now()): { code: string; expiresAt: Date } {
    const code = String(randomInt(10 ** CODE_DIGITS)).padStart(CODE_DIGITS, "0");
    const expiresAt = now + CODE_LIFE_MS;
    this.db.transaction(() => {
      this.db.run("DELETE FROM code");
      this.db.run("INSERT INTO code VALUES (?, ?, ?)", hashOf(code), expiresAt, CODE_ATTEMPTS);
    });
    return { code, expiresAt: new Date(expiresAt) };
  }

  /** Trades the code for a token, once. Gives `null` for a code that is wrong, expired or used up. */
  redeem(typed: string, clientName: string, now = Date.now()): string | null {
    const code = typed.normalize("NFKC").replace(/[\s-]/g, "");
    return this.db.transaction(() => {
      this.db.run("DELETE FROM code WHERE expires_at <= ? OR attempts_left = 0", now);
      if (this.db.run("DELETE FROM code WHERE hash = ?", hashOf(code)).changes === 0) {
        this.db.run("UPDATE code SET attempts_left = attempts_left - 1");
        return null;
      }
      return this.admit(clientName, now);
    });
  }

  /** Gives a token to a client that the user has let in. */
  admit(clientName: string, now = Date.now()): string {
    const [name, token] = [printable(clientName), newToken()];
    const insert = "INSERT INTO clients (name, token_hash, paired_at, used_at) VALUES (?, ?, ?, ?)";
    this.db.run(insert, name, hashOf(token), now, now);
    log.info(`Paired with "${name}".`);
    return token;
  }

  accepts(token: string, now = Date.now()): boolean {
    const select = "SELECT id, used_at AS usedAt FROM clients WHERE token_hash = ?";
    const client = this.db.get<{ id: number; usedAt: number }>(select, hashOf(token));
    if (!client) return false;
    noteUse(client.usedAt, now, () =>
      this.db.run("UPDATE clients SET used_at = ? WHERE id = ?", now, client.id),
    );
    return true;
  }

  clients(): PairedClient[] {
    const select = "SELECT id, name, paired_at AS pairedAt, used_at AS usedAt FROM clients ORDER BY id";
    return this.db
      .all<{ id: number; name: string; pairedAt: number; usedAt: number }>(select)
      .map(({ id, name, pairedAt, usedAt }) => ({
        id,
        name,
        pairedAt: new Date(pairedAt),
        lastUsedAt: new Date(usedAt),
      }));
  }

  /** Gives the number of clients that lost their token. */
  revoke(id: number | "all"): number {
    if (id !== "all") return this.db.run("DELETE FROM clients WHERE id = ?", id).changes;
    this.db.run("DELETE FROM code");
    return this.db.run("DELETE FROM clients").changes;
  }

  revokeToken(token: string): void {
    this.db.run("DELETE FROM clients WHERE token_hash = ?", hashOf(token));
  }

  close(): void {
    this.db.close();
  }
}
