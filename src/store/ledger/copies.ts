import type { Database } from "../database.js";

/** `inbox` folders are swept, `junk` ones hold spam, and an `archive` is only learned from. */
export type Side = "inbox" | "junk" | "archive";

/**
 * What may still be learned from a copy. `awaits-training`: training has not read it yet. `unread`, `read`,
 * `answered`: it arrived later and was judged ham. `learned` and `excluded`: nothing more.
 */
export type LearningState = "awaits-training" | "unread" | "read" | "answered" | "learned" | "excluded";

/** One message in one folder. Identical messages are separate copies with the same fingerprint. */
export interface Copy {
  id: number;
  folder: string;
  side: Side;
  /** Null once it is gone, and after a change of UIDVALIDITY until it has been found again. */
  uid: number | null;
  /** It left by another hand than ours, and has not turned up elsewhere yet. */
  gone: 0 | 1;
  /** Empty for the remains of a message that a client has copied elsewhere and marked as deleted. */
  fingerprint: string;
  receivedAt: number;
  /** When it was entered, or found to be gone. */
  notedAt: number;
  learning: LearningState;
}

export type PlacedCopy = Copy & { uid: number };
export type NewCopy = Pick<PlacedCopy, "folder" | "side" | "uid" | "fingerprint" | "receivedAt" | "learning">;

/** Where each message was last seen. Departures are noticed only when they matter, so a row may be stale. */
export class Copies {
  constructor(private readonly db: Database) {}

  add({ folder, side, uid, fingerprint, receivedAt, learning }: NewCopy): number {
    const { lastInsertRowid } = this.db.run(
      `INSERT OR REPLACE INTO copies (folder, side, uid, fingerprint, receivedAt, notedAt, learning)
       VALUES (?, ?, ?, ?, ?, ?, ?)`,
      ...[folder, side, uid, fingerprint, receivedAt, Date.now(), learning],
    );
    return Number(lastInsertRowid);
  }

  get(id: number): Copy | undefined {
    return this.db.get<Copy>("SELECT * FROM copies WHERE id = ?", id);
  }

  at(folder: string, uid: number): PlacedCopy | undefined {
    return this.db.get<PlacedCopy>("SELECT * FROM copies WHERE folder = ? AND uid = ?", folder, uid);
  }

  /** The copies of a message in swept and junk folders, those that are gone included. */
  of(fingerprint: string): Copy[] {
    return this.db.all<Copy>("SELECT * FROM copies WHERE fingerprint = ? AND side != 'archive'", fingerprint);
  }

  placedIn(folder: string): PlacedCopy[] {
    return this.db.all<PlacedCopy>("SELECT * FROM copies WHERE folder = ? AND uid > 0 ORDER BY uid", folder);
  }

  uidsAbove(folder: string, uid: number): number[] {
    return this.uids("folder = ? AND uid > ? ORDER BY uid", folder, uid);
  }

  unplaced(folder: string): Copy[] {
    return this.db.all<Copy>(
      "SELECT * FROM copies INDEXED BY copies_unplaced WHERE folder = ? AND uid IS NULL AND gone = 0 ORDER BY id",
      folder,
    );
  }

  /** The newest copies whose flags could change what is learned from them. */
  watchedForFlags(folder: string, limit: number): number[] {
    return this.uids(
      "folder = ? AND uid > 0 AND learning NOT IN ('awaits-training', 'excluded') ORDER BY uid DESC LIMIT ?",
      folder,
      limit,
    );
  }

  /** Answered, or read and there since before `keptSince`. */
  keptLongEnough(folder: string, keptSince: number, limit: number): number[] {
    return this.uids(
      "folder = ? AND learning IN ('read', 'answered') AND (learning = 'answered' OR notedAt <= ?) AND gone = 0 AND +uid > 0 LIMIT ?",
      ...[folder, keptSince, limit],
    );
  }

  setLearning(id: number, learning: LearningState): void {
    this.db.run("UPDATE copies SET learning = ? WHERE id = ?", learning, id);
  }

  place(id: number, folder: string, side: Side, uid: number | null): void {
    this.db.run(
      "UPDATE OR REPLACE copies SET folder = ?, side = ?, uid = ?, gone = 0 WHERE id = ?",
      folder,
      side,
      uid,
      id,
    );
  }

  markGone(id: number): void {
    this.db.run(
      "UPDATE copies SET uid = NULL, gone = 1, notedAt = ? WHERE id = ? AND gone = 0",
      Date.now(),
      id,
    );
  }

  count(folder: string): number {
    const sql = "SELECT count(*) AS count FROM copies WHERE folder = ? AND uid > 0";
    return this.db.get<{ count: number }>(sql, folder)?.count ?? 0;
  }

  /** Takes the UIDs from a folder's copies, until they are found again: there, or in the folder that replaces it. */
  unplaceAll(folder: string, replacement = folder): void {
    this.db.run("UPDATE copies SET folder = ?, uid = NULL WHERE folder = ?", replacement, folder);
  }

  prune(goneBefore: number): void {
    this.db.run(
      "DELETE FROM copies WHERE gone AND notedAt < ? AND id NOT IN (SELECT copy FROM tasks)",
      goneBefore,
    );
  }

  private uids(condition: string, ...parameters: unknown[]): number[] {
    const rows = this.db.all<{ uid: number }>(`SELECT uid FROM copies WHERE ${condition}`, ...parameters);
    return rows.map((row) => row.uid);
  }
}
