import type { Database } from "../database.js";

export interface FolderState {
  path: string;
  uidValidity: number;
  /** Every message up to this UID has been taken in. */
  lastUid: number;
  /** Flag changes up to here have been taken in. */
  modseq: string | null;
  /** All that the folder held when it was first seen has been noted, so anything else is new. */
  surveyed: 0 | 1;
}

/** How far each folder has been read. */
export class Folders {
  constructor(private readonly db: Database) {}

  get(path: string): FolderState | undefined {
    return this.db.get<FolderState>("SELECT * FROM folders WHERE path = ?", path);
  }

  /** Starts a folder afresh under this UIDVALIDITY. */
  renumber(path: string, uidValidity: number): void {
    this.db.run(
      `INSERT INTO folders (path, uidValidity) VALUES (?, ?) ON CONFLICT DO UPDATE
       SET uidValidity = excluded.uidValidity, lastUid = 0, modseq = NULL, numbering = numbering + 1`,
      path,
      uidValidity,
    );
  }

  /** Its UIDs do not carry over, so the folder is renumbered when it is next opened. */
  rename(from: string, to: string): void {
    this.db.run("UPDATE OR REPLACE folders SET path = ?, uidValidity = -1 WHERE path = ?", to, from);
  }

  advance(path: string, lastUid: number): void {
    this.db.run(
      "UPDATE folders SET lastUid = max(lastUid, @lastUid), surveyed = 1 WHERE path = @path AND (lastUid < @lastUid OR NOT surveyed)",
      { path, lastUid },
    );
  }

  setModseq(path: string, modseq: string | null): void {
    this.db.run("UPDATE folders SET modseq = @modseq WHERE path = @path AND modseq IS NOT @modseq", {
      path,
      modseq,
    });
  }
}
