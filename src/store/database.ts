import type { RunResult, Statement } from "better-sqlite3";
import { existsSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { isInUse } from "../config/replace-file.js";
import {
  DamagedDatabaseError,
  DatabaseInUseError,
  describeStorageError,
  isBusy,
  isDamage,
  NewerDatabaseError,
} from "./errors.js";
import { tryLock } from "./lock.js";
import { createPrivateFile } from "./private-file.js";
import { connect, type Connection } from "./sqlite.js";

const BUSY_TIMEOUT_MS = 30_000;
const DAMAGED = ".damaged-";
/** A file with this ending asks every process to close the damaged database, since Windows renames none that is open. */
const LET_GO = ".let-go";

export interface DatabaseOptions {
  /** Told where a damaged file was kept, whether the damage showed on opening or later. */
  onDamaged?: (keptAs: string) => void;
}

/**
 * Opens or creates a private SQLite file that several processes may share.
 * `migrations[n]` is the SQL that takes format n to n + 1; released ones never change.
 */
export function openDatabase(file: string, migrations: string[], options: DatabaseOptions = {}): Database {
  return new Database(file, migrations, options);
}

/** The damaged files that were kept aside from this database, oldest first. */
export function damagedCopies(file: string): string[] {
  const folder = dirname(file);
  if (!existsSync(folder)) return [];
  return readdirSync(folder)
    .filter((name) => name.startsWith(basename(file) + DAMAGED) && !/-(wal|shm)$/.test(name))
    .sort()
    .map((name) => join(folder, name));
}

/**
 * Statements are cached by their text, and failures are worded for the user. A damaged file is kept
 * aside and an empty one takes its place; if that happens in the middle of a call, the call throws.
 */
export class Database {
  private connection!: Connection;
  private inode: bigint | undefined;
  private readonly statements = new Map<string, Statement>();
  private depth = 0;
  private closed = false;

  constructor(
    readonly file: string,
    private readonly migrations: string[],
    private readonly options: DatabaseOptions,
  ) {
    this.open();
  }

  get<Row>(sql: string, ...parameters: unknown[]): Row | undefined {
    return this.guarded(() => this.statement(sql).get(...parameters) as Row | undefined);
  }

  all<Row>(sql: string, ...parameters: unknown[]): Row[] {
    return this.guarded(() => this.statement(sql).all(...parameters) as Row[]);
  }

  run(sql: string, ...parameters: unknown[]): RunResult {
    return this.guarded(() => this.statement(sql).run(...parameters));
  }

  /** All or nothing, holding the write lock from the start. `work` is synchronous; calls may nest. */
  transaction<Result>(work: () => Result): Result {
    return this.guarded(() => this.connection.transaction(work).immediate());
  }

  /** Reads that see one moment, without holding up writers. */
  snapshot<Result>(work: () => Result): Result {
    return this.guarded(() => this.connection.transaction(work).deferred());
  }

  /** A snapshot that lasts across `await`. Nothing else may use this connection meanwhile. */
  async longSnapshot<Result>(work: () => Promise<Result>): Promise<Result> {
    this.run("BEGIN");
    try {
      return await work();
    } finally {
      if (this.connection.open && this.connection.inTransaction) this.connection.exec("ROLLBACK");
    }
  }

  pragma(text: string): unknown {
    return this.guarded(() => this.connection.pragma(text, { simple: true }));
  }

  /** Gives free pages back to the file system, and empties the write-ahead log of old content. */
  shrink(): void {
    this.guarded(() => this.connection.exec("PRAGMA incremental_vacuum; PRAGMA wal_checkpoint(TRUNCATE)"));
  }

  close(): void {
    this.closed = true;
    this.connection.close();
  }

  private statement(sql: string): Statement {
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.connection.prepare(sql)));
    return statement;
  }

  private guarded<Result>(work: () => Result): Result {
    // The outermost call handles the failure, once the transaction has been rolled back.
    if (this.depth > 0) return work();
    if (!this.closed && !this.connection.inTransaction) this.followReplacement();
    this.depth++;
    try {
      return work();
    } catch (error) {
      if (!isDamage(error)) throw describeStorageError(error, this.file);
      this.keepAside();
      this.open();
      throw new DamagedDatabaseError(this.file, error);
    } finally {
      this.depth--;
    }
  }

  /** Another process may have found the file damaged and started a new one. */
  private followReplacement(): void {
    const inode = inodeOf(this.file);
    const isSame = inode === undefined || inode === this.inode;
    if (this.connection.open && isSame && !this.mustLetGo()) return;
    this.connection.close();
    this.open();
  }

  private mustLetGo(): boolean {
    return existsSync(this.file + LET_GO);
  }

  private open(): void {
    if (this.mustLetGo()) this.keepAside(() => this.mustLetGo());
    const deadline = Date.now() + BUSY_TIMEOUT_MS;
    for (let keptAside = false; ;) {
      try {
        return this.connectAndMigrate();
      } catch (error) {
        this.connection?.close();
        // SQLite does not wait when two processes switch a new file to WAL together.
        if (isBusy(error) && Date.now() < deadline) continue;
        if (!isDamage(error) || keptAside) throw describeStorageError(error, this.file);
        this.keepAside();
        keptAside = true;
      }
    }
  }

  private connectAndMigrate(): void {
    createPrivateFile(this.file);
    this.statements.clear();
    this.inode = inodeOf(this.file);
    const connection = (this.connection = connect(this.file, BUSY_TIMEOUT_MS));
    const format = (): number => {
      const found = connection.pragma("user_version", { simple: true }) as number;
      if (found > this.migrations.length)
        throw new NewerDatabaseError(this.file, found, this.migrations.length);
      return found;
    };
    const found = format();
    if (found === 0) connection.pragma("auto_vacuum = INCREMENTAL");
    connection.exec(`
      PRAGMA journal_mode = WAL;
      PRAGMA synchronous = FULL;
      PRAGMA foreign_keys = ON;
      PRAGMA secure_delete = ON;
      PRAGMA journal_size_limit = 4194304;
      PRAGMA cache_size = -1024;
      SELECT count(*) FROM sqlite_schema`);
    if (found === this.migrations.length) return;
    connection
      .transaction(() => {
        // Read again under the write lock: another process may have migrated meanwhile.
        for (const migration of this.migrations.slice(format())) connection.exec(migration);
        connection.pragma(`user_version = ${this.migrations.length}`);
      })
      .immediate();
  }

  /** `isStillDamaged` is asked under the lock: whoever came first has already put a healthy file here. */
  private keepAside(isStillDamaged = (): boolean => inodeOf(this.file) === this.inode): void {
    this.connection?.close();
    const lock = tryLock(`${this.file}.lock`, BUSY_TIMEOUT_MS);
    try {
      if (!isStillDamaged()) return;
      const keptAs = renameDamaged(this.file);
      if (existsSync(keptAs)) this.options.onDamaged?.(keptAs);
    } catch (error) {
      throw describeStorageError(error, this.file);
    } finally {
      lock?.release();
    }
  }
}

function renameDamaged(file: string): string {
  const stem = file + DAMAGED + new Date().toISOString().replace(/[-:]|\.\d+/g, "");
  let keptAs = stem;
  for (let copy = 2; existsSync(keptAs); copy++) keptAs = `${stem}.${copy}`;
  try {
    for (const suffix of ["-wal", "-shm", ""]) {
      if (existsSync(file + suffix)) renameSync(file + suffix, keptAs + suffix);
    }
  } catch (error) {
    if (!isInUse(error)) throw error;
    writeFileSync(file + LET_GO, "", { mode: 0o600 });
    throw new DatabaseInUseError(file, error);
  }
  rmSync(file + LET_GO, { force: true });
  return keptAs;
}

function inodeOf(file: string): bigint | undefined {
  return statSync(file, { bigint: true, throwIfNoEntry: false })?.ino;
}
