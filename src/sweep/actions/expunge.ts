import type { AccountSettings } from "../../config/settings.js";
import type { Connection } from "../../imap/connection.js";
import { isRefusal, UnavailableError } from "../../imap/errors.js";
import type { Folder } from "../../imap/folder.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import { KEYWORD } from "../keywords.js";
import { type PlacedTask, type Queue, uidsOf } from "./queue.js";

/** After a refused UID EXPUNGE, how long before another message is risked being left in two folders. */
const EXPUNGE_PAUSE_MS = 7 * 86_400_000;

interface Parts {
  connection: Pick<Connection, "moveMethod" | "capabilities">;
  ledger: Ledger;
  queue: Queue;
  settings: Pick<AccountSettings, "host">;
  notices: Set<string>;
}

/** The second half of a move on a server without MOVE, and whether that server can be trusted with it. */
export class Expunger {
  /** The server has asked us to expunge later, so further copies would pile up. */
  isPutOff = false;

  constructor(private readonly parts: Parts) {}

  /** Whether mail can be moved without putting other mail at risk, and without piling up copies. */
  get canMove(): boolean {
    const { connection, ledger } = this.parts;
    if (connection.moveMethod !== "copy") return connection.moveMethod === "move";
    const last = ledger.facts.get("expunge");
    return !last || last.worked || Date.now() - last.at > EXPUNGE_PAUSE_MS;
  }

  /** Until one UID EXPUNGE has worked, only one message is copied at a time. */
  get isProven(): boolean {
    return this.parts.ledger.facts.get("expunge")?.worked === true;
  }

  noticeCannotMove(): void {
    const { connection, settings, notices } = this.parts;
    const fault = connection.capabilities.includes("UIDPLUS")
      ? "has no MOVE and refuses UID EXPUNGE"
      : "has neither MOVE nor UIDPLUS";
    notices.add(
      `${settings.host} ${fault}, so mail cannot be moved safely and is only flagged. A rule in your mail client can move it.`,
    );
  }

  /** Every task's copy has been confirmed and recorded. */
  async removeOriginals(folder: Folder, tasks: PlacedTask[]): Promise<void> {
    const { ledger, queue, notices } = this.parts;
    if (tasks.length === 0) return;
    try {
      await folder.expunge(uidsOf(tasks));
    } catch (error) {
      if (!isRefusal(error)) throw error;
      if (error instanceof UnavailableError) {
        this.isPutOff = true;
        notices.add(
          `Some mail is in two folders, and no more is moved until a later sweep mends that. ${error.message}`,
        );
        return;
      }
      ledger.facts.set("expunge", { worked: false, at: Date.now() });
      this.noticeCannotMove();
      await folder.setFlags(uidsOf(tasks), { remove: [KEYWORD.moved] });
      return;
    }
    ledger.transaction(() => {
      ledger.facts.set("expunge", { worked: true, at: Date.now() });
      for (const task of tasks) {
        const uid = ledger.copies.get(ledger.tasks.of(task.copy)?.duplicate ?? 0)?.uid;
        if (uid) queue.arrived(task, uid);
      }
    });
  }
}
