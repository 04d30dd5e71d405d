import type { Database } from "../database.js";
import type { Side } from "./copies.js";

/** Times are epoch ms. */
export interface FolderState {
  path: string;
  uidValidity: number;
  /** When its UIDs were last started afresh. It rises each time, whatever the clock does. */
  numberedAt: number;
  /** Every message that the server listed up to this UID has been taken in. */
  lastUid: number;
  /** It has been read to its end under these UIDs, so that `lastUid` says which are new. */
  hasBeenRead: 0 | 1;
  /** The server may have left a message out, so that only a whole listing shows what is new. */
  mayLackMail: 0 | 1;
  /** Since when its listings have had fewer messages than it counts. */
  shortSince: number | null;
  /** Flag changes up to here have been taken in. */
  modseq: string | null;
  /** How many were unread then, which shows such changes where there is no `modseq`. */
  unseen: number | null;
  /** What its copies were entered as. Null until a session has compared that with its role. */
  side: Side | null;
  /** How many of its older messages are still to be read. */
  backlog: number;
  /** Its copies have been checked against the headers at their UIDs, which format 1 did not do. */
  verified: 0 | 1;
  /** When all that the folder held at first was noted. Null until then. */
  surveyedAt: number | null;
  /** A lower UID was given out before that. */
  firstNewUid: number;
  /** The latest arrival date among the messages taken in, by the server's clock. */
  newestArrival: number;
}

/** How far each folder has been read. */
export class Folders {
  constructor(private readonly db: Database) {}

  get(path: string): FolderState | undefined {
    return this.db.get<FolderState>("SELECT * FROM folders WHERE path = ?", path);
  }

  all(): FolderState[] {
    return this.db.all<FolderState>("SELECT * FROM folders");
  }

  isSurveyed(path: string): boolean {
    return (this.get(path)?.surveyedAt ?? null) !== null;
  }

  /** Starts a folder afresh under this UIDVALIDITY. */
  renumber(path: string, uidValidity: number): void {
    this.db.run(
      `INSERT INTO folders (path, uidValidity, numberedAt, verified) VALUES (?, ?, ?, 1) ON CONFLICT DO UPDATE
       SET uidValidity = excluded.uidValidity, numberedAt = max(numberedAt + 1, excluded.numberedAt),
         lastUid = 0, hasBeenRead = 0, firstNewUid = 0, backlog = 0, modseq = NULL, unseen = NULL`,
      ...[path, uidValidity, Date.now()],
    );
  }

  remove(path: string): void {
    this.db.run("DELETE FROM folders WHERE path = ?", path);
  }

  setSide(path: string, side: Side): void {
    this.db.run("UPDATE folders SET side = ? WHERE path = ?", side, path);
  }

  setBacklog(path: string, backlog: number): void {
    this.db.run("UPDATE folders SET backlog = @backlog WHERE path = @path AND backlog != @backlog", {
      path,
      backlog,
    });
  }

  setVerified(path: string): void {
    this.db.run("UPDATE folders SET verified = 1 WHERE path = ?", path);
  }

  setMayLackMail(path: string, mayLackMail: boolean): void {
    const sql = "UPDATE folders SET mayLackMail = @value WHERE path = @path AND mayLackMail != @value";
    this.db.run(sql, { path, value: Number(mayLackMail) });
  }

  setShortSince(path: string, shortSince: number | null): void {
    this.db.run("UPDATE folders SET shortSince = ? WHERE path = ?", shortSince, path);
  }

  /** The first time, that is its survey. */
  setRead(path: string, at: number, uidNext: number): void {
    this.db.run(
      `UPDATE folders SET hasBeenRead = 1, surveyedAt = coalesce(surveyedAt, ?),
         firstNewUid = iif(surveyedAt IS NULL, ?, firstNewUid)
       WHERE path = ? AND NOT hasBeenRead`,
      ...[at, uidNext, path],
    );
  }

  advance(path: string, lastUid: number): void {
    this.db.run(
      `UPDATE folders SET lastUid = @lastUid, newestArrival = max(newestArrival,
         coalesce((SELECT max(receivedAt) FROM copies WHERE folder = @path AND uid > lastUid), 0))
       WHERE path = @path AND lastUid < @lastUid`,
      { path, lastUid },
    );
  }

  setFlagsSeen(path: string, modseq: string | null, unseen: number | null): void {
    this.db.run(
      `UPDATE folders SET modseq = @modseq, unseen = @unseen
       WHERE path = @path AND (modseq IS NOT @modseq OR unseen IS NOT @unseen)`,
      { path, modseq, unseen },
    );
  }
}
