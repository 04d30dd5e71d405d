import type { Database } from "../database.js";

/** How often something has failed, and when it is next tried. Null for never. */
export interface Retry {
  attempts: number;
  retryAt: number | null;
}

export interface UnreadableMessage extends Retry {
  id: number;
  /** Null after a change of UIDVALIDITY, until a message in the folder fails again. */
  uid: number | null;
}

/** Messages that the server lists and did not hand over. */
export class Unreadable {
  constructor(private readonly db: Database) {}

  in(folder: string): UnreadableMessage[] {
    return this.db.all<UnreadableMessage>("SELECT * FROM unreadable WHERE folder = ?", folder);
  }

  put(folder: string, { id, uid, attempts, retryAt }: Omit<UnreadableMessage, "id"> & { id?: number }): void {
    this.db.run(
      "INSERT OR REPLACE INTO unreadable VALUES (?, ?, ?, ?, ?)",
      id,
      folder,
      uid,
      attempts,
      retryAt,
    );
  }

  remove(id: number): void {
    this.db.run("DELETE FROM unreadable WHERE id = ?", id);
  }

  unplaceAll(folder: string): void {
    this.db.run("UPDATE unreadable SET uid = NULL WHERE folder = ?", folder);
  }

  prune(): void {
    this.db.run("DELETE FROM unreadable WHERE uid IS NULL");
  }
}
