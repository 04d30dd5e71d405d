import type { Label } from "../../filter/classifier.js";
import type { Database } from "../database.js";

/**
 * Why no sweep may move a message.
 * - `rescued`, `undone`: the user brought it back, with a verdict or along with a whole sweep.
 * - `returned`: someone put it in the Inbox, from we know not where.
 * - `maybe-rescued`: it may have come out of Junk between two sweeps.
 * - `answered`: the user had answered it before a sweep came to it.
 * - `unrecorded`: it was there when a damaged ledger was replaced, so it may be a forgotten rescue.
 */
export type Stay = "rescued" | "undone" | "returned" | "maybe-rescued" | "answered" | "unrecorded";

/** What a correction still has to do on the server: move the message to that side, or only mark it. */
export type PendingMove = "junk" | "inbox" | "marks";

/** What the user has said or shown about a message. It is kept for ever. */
export interface UserVerdict {
  fingerprint: string;
  sender: string;
  /** Null where the user has not said what the message is. */
  label: Label | null;
  /** When the user last said so. */
  at: number;
  stay: Stay | null;
  pendingMove: PendingMove | null;
  /** When it was last found to have been put back in the Inbox, with or without a verdict. */
  returnedAt: number;
}

export class Verdicts {
  constructor(private readonly db: Database) {}

  get(fingerprint: string): UserVerdict | undefined {
    return this.db.get<UserVerdict>("SELECT * FROM verdicts WHERE fingerprint = ?", fingerprint);
  }

  /** Changes the given fields and keeps the rest. */
  set(fingerprint: string, change: Partial<UserVerdict>): void {
    const blank = { sender: "", label: null, at: 0, stay: null, pendingMove: null, returnedAt: 0 };
    this.db.run(
      "INSERT OR REPLACE INTO verdicts VALUES (@fingerprint, @sender, @label, @at, @stay, @pendingMove, @returnedAt)",
      { ...blank, ...this.get(fingerprint), ...change, fingerprint },
    );
  }

  pending(): UserVerdict[] {
    return this.db.all<UserVerdict>("SELECT * FROM verdicts WHERE pendingMove IS NOT NULL");
  }

  /** The latest verdicts on a sender's mail, the newest first. */
  on(sender: string, limit: number): Label[] {
    const sql = "SELECT label FROM verdicts WHERE sender = ? AND label IS NOT NULL ORDER BY at DESC LIMIT ?";
    return this.db.all<{ label: Label }>(sql, sender, limit).map(({ label }) => label);
  }
}
