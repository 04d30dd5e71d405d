import type { Database } from "../database.js";

/** The addresses in the Sent folder, in lower case: those written from, and those written to. */
export class Addresses {
  constructor(private readonly db: Database) {}

  add(address: string, kind: "own" | "correspondent"): void {
    this.db.run(
      "INSERT INTO addresses VALUES (?, ?) ON CONFLICT DO UPDATE SET own = 1 WHERE excluded.own AND NOT own",
      address,
      kind === "own" ? 1 : 0,
    );
  }

  clear(): void {
    this.db.run("DELETE FROM addresses");
  }

  kindOf(address: string): "own" | "correspondent" | undefined {
    const row = this.db.get<{ own: number }>("SELECT own FROM addresses WHERE address = ?", address);
    return row && (row.own ? "own" : "correspondent");
  }
}
