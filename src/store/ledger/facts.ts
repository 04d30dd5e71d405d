import type { Database } from "../database.js";

/** What is known about the account as a whole. Times are epoch ms. */
interface Known {
  /** When the first training finished. */
  trainedAt: number;
  /** Of the examples that training filled. Another one means that they were lost. */
  modelIdentity: string;
  lastSweepAt: number;
  /** When "spambroom sweep" was last run, the oldest first. */
  sweepCommandTimes: number[];
  /** Numbers the sweeps that recorded something, so that `undo` can take back one of them. */
  sweepNumber: number;
  tidiedAt: number;
  failure: { since: number; error: string };
  /** What the last sweep had to tell the user. */
  notices: string[];
  signInHold: { credentials: string; refusals: number; until: number; error: string };
  junkPath: string;
  /** Which folders the latest sweep or training read, by what they are read for. */
  folderUse: Record<"swept" | "good" | "spam" | "sent" | "trash" | "ignored", string[]>;
  /** Moves up to this time have been considered as examples. */
  movesLearnedUntil: number;
  /** How many messages came to Junk and left again between two looks. */
  passedThroughJunk: number;
  /** Some may have, and Junk's UIDs cannot tell. */
  junkIsUncertain: true;
  /** When either was last found. */
  passedThroughJunkAt: number;
  /** Our latest move showed that the server leaves gaps between UIDs by itself. */
  skipsUids: boolean;
  /** How the latest UID EXPUNGE went. Until one has worked, only one message is copied at a time. */
  expunge: { worked: boolean; at: number };
}

export class Facts {
  constructor(private readonly db: Database) {}

  get<Name extends keyof Known>(name: Name): Known[Name] | undefined {
    const row = this.db.get<{ value: string }>("SELECT value FROM facts WHERE name = ?", name);
    return row && (JSON.parse(row.value) as Known[Name]);
  }

  set<Name extends keyof Known>(name: Name, value: Known[Name]): void {
    this.db.run("INSERT OR REPLACE INTO facts VALUES (?, ?)", name, JSON.stringify(value));
  }

  clear(name: keyof Known): void {
    if (this.get(name) !== undefined) this.db.run("DELETE FROM facts WHERE name = ?", name);
  }
}
