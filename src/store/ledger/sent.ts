import { createHash } from "node:crypto";
import type { Database } from "../database.js";

/** Hashes of the Message-IDs in the Sent folder, by which replies and bounces are known. */
export class Sent {
  constructor(private readonly db: Database) {}

  add(messageId: string): void {
    this.db.run("INSERT OR IGNORE INTO sent VALUES (?)", keyOf(messageId));
  }

  has(messageId: string): boolean {
    return this.db.get("SELECT 1 FROM sent WHERE key = ?", keyOf(messageId)) !== undefined;
  }

  clear(): void {
    this.db.run("DELETE FROM sent");
  }
}

function keyOf(messageId: string): string {
  return createHash("sha256").update(messageId.toLowerCase()).digest("hex").slice(0, 24);
}
