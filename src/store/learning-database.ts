import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { openDatabase, type Database, type DatabaseOptions } from "./database.js";

const MIGRATIONS = [
  `
  CREATE TABLE state (identity TEXT NOT NULL, version TEXT NOT NULL, revision INTEGER NOT NULL);
  INSERT INTO state VALUES (hex(randomblob(16)), hex(randomblob(16)), 0);

  -- AUTOINCREMENT, since a checkpoint names the last example it holds by a number that must never recur.
  CREATE TABLE examples (
    seq INTEGER PRIMARY KEY AUTOINCREMENT,
    fingerprint TEXT NOT NULL UNIQUE,
    label TEXT NOT NULL CHECK (label IN ('ham', 'spam')),
    source TEXT NOT NULL CHECK (source IN ('folder', 'kept', 'user', 'file')),
    received_at REAL NOT NULL,
    taught INTEGER NOT NULL
  );
  CREATE INDEX examples_by_worth ON examples (label, source = 'user', received_at);
  CREATE INDEX examples_taught ON examples (seq) WHERE taught;

  -- Apart, so that counting and sorting the examples reads few pages.
  CREATE TABLE excerpts (seq INTEGER PRIMARY KEY REFERENCES examples ON DELETE CASCADE, packed BLOB NOT NULL);

  CREATE TABLE checkpoints (classifier TEXT PRIMARY KEY, id TEXT NOT NULL, details TEXT NOT NULL);
  CREATE TABLE adjustments (classifier TEXT PRIMARY KEY, min_count INTEGER NOT NULL, dump TEXT);
  `,
  `
  ALTER TABLE examples ADD evidence TEXT;
  CREATE INDEX examples_by_evidence ON examples (evidence, label);
  `,
];

export interface StoreState {
  /** Changes when the store starts again from nothing. */
  identity: string;
  /** Changes with every write, so that one look tells whether anything happened. */
  version: string;
  /** Counts the changes that only a rebuild can take in. */
  revision: number;
}

/** The database of one model: its examples, its checkpoints and what was imported or purged. */
export function openLearningDatabase(folder: string, options?: DatabaseOptions): Database {
  return openDatabase(join(folder, "examples.db"), MIGRATIONS, options);
}

export function stateOf(database: Database): StoreState {
  return database.get<StoreState>("SELECT identity, version, revision FROM state")!;
}

/** Every transaction that writes ends with this. */
export function noteChange(database: Database, { needsRebuild }: { needsRebuild: boolean }): void {
  database.run("UPDATE state SET version = ?, revision = revision + ?", randomUUID(), Number(needsRebuild));
}

/** Empties the store. The weights of its checkpoints are files, which the caller removes. */
export function eraseLearning(database: Database): void {
  database.transaction(() => {
    for (const table of ["excerpts", "examples", "checkpoints", "adjustments"]) {
      database.run(`DELETE FROM ${table}`);
    }
    database.run("UPDATE state SET identity = ?", randomUUID());
    noteChange(database, { needsRebuild: true });
  });
}
