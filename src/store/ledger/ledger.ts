import { rmSync } from "node:fs";
import { join } from "node:path";
import { damagedCopies, type Database, type DatabaseOptions, openDatabase } from "../database.js";
import { createPrivateFile } from "../private-file.js";
import { Addresses } from "./addresses.js";
import { Copies } from "./copies.js";
import { Excerpts } from "./excerpts.js";
import { Facts } from "./facts.js";
import { Folders } from "./folders.js";
import { History } from "./history.js";
import { Identities } from "./identities.js";
import { MIGRATIONS } from "./schema.js";
import { Sent } from "./sent.js";
import { Tasks } from "./tasks.js";
import { Unreadable } from "./unreadable.js";
import { Verdicts } from "./verdicts.js";

export function ledgerFileIn(accountFolder: string): string {
  return join(accountFolder, "ledger.db");
}

/** One account's record of where its mail is, what was done to it and what the user said. Nothing is cached. */
export class Ledger {
  readonly addresses: Addresses;
  readonly copies: Copies;
  readonly excerpts: Excerpts;
  readonly facts: Facts;
  readonly folders: Folders;
  readonly history: History;
  readonly identities: Identities;
  readonly sent: Sent;
  readonly tasks: Tasks;
  readonly unreadable: Unreadable;
  readonly verdicts: Verdicts;
  private readonly db: Database;

  constructor(
    readonly file: string,
    options?: DatabaseOptions,
  ) {
    const db = (this.db = openDatabase(file, MIGRATIONS, options));
    this.addresses = new Addresses(db);
    this.copies = new Copies(db);
    this.excerpts = new Excerpts(db);
    this.facts = new Facts(db);
    this.folders = new Folders(db);
    this.history = new History(db);
    this.identities = new Identities(db);
    this.sent = new Sent(db);
    this.tasks = new Tasks(db);
    this.unreadable = new Unreadable(db);
    this.verdicts = new Verdicts(db);
  }

  transaction<Result>(work: () => Result): Result {
    return this.db.transaction(work);
  }

  /** Many reads as one, which is quicker. */
  snapshot<Result>(work: () => Result): Result {
    return this.db.snapshot(work);
  }

  /** Whether this ledger took the place of a damaged one. */
  get replacesDamaged(): boolean {
    return damagedCopies(this.file).length > 0;
  }

  /** Runs `work` on a copy that is thrown away afterwards. The caller holds the account's lock. */
  async rehearse<Result>(work: (scratch: Ledger) => Promise<Result>): Promise<Result> {
    const file = `${this.file}.dry-run`;
    const erase = (): void =>
      ["", "-wal", "-shm"].forEach((suffix) => rmSync(file + suffix, { force: true }));
    erase();
    let scratch: Ledger | undefined;
    try {
      createPrivateFile(file);
      this.db.run("VACUUM INTO ?", file);
      return await work((scratch = new Ledger(file)));
    } finally {
      scratch?.close();
      erase();
    }
  }

  close(): void {
    this.db.close();
  }
}
