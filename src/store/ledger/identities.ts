import type { Identity } from "../../message/identity.js";
import type { Database } from "../database.js";

/**
 * The fingerprint under which each message is stored. Format 1 could store one message under two, one for each
 * spelling of its headers, and then its key has both.
 */
export class Identities {
  constructor(private readonly db: Database) {}

  add({ key, sendingKey }: Identity, fingerprint: string): void {
    this.db.run("INSERT OR IGNORE INTO identities VALUES (?, ?, ?)", key, fingerprint, sendingKey);
  }

  /** One that has a verdict comes first. */
  fingerprintsOf(key: string): string[] {
    const found = this.fingerprints("key = ?", key);
    if (found.length < 2) return found;
    return this.fingerprints("key = ? ORDER BY fingerprint IN (SELECT fingerprint FROM verdicts) DESC", key);
  }

  sentAs(sendingKey: string): string[] {
    return this.fingerprints("sendingKey = ?", sendingKey);
  }

  /** Reads the whole table, so it is for rare cases. */
  has(fingerprint: string): boolean {
    return this.fingerprints("fingerprint = ?", fingerprint).length > 0;
  }

  /** Drops those that nothing else in the ledger refers to. */
  prune(): void {
    this.db.run(
      `DELETE FROM identities WHERE fingerprint NOT IN (SELECT fingerprint FROM copies)
       AND fingerprint NOT IN (SELECT fingerprint FROM verdicts)`,
    );
  }

  private fingerprints(condition: string, value: string): string[] {
    const rows = this.db.all<{ fingerprint: string }>(
      `SELECT fingerprint FROM identities WHERE ${condition}`,
      value,
    );
    return rows.map((row) => row.fingerprint);
  }
}
