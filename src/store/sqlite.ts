import type BetterSqlite from "better-sqlite3";
import { createRequire } from "node:module";
import { dirname } from "node:path";

export type Connection = BetterSqlite.Database;

const require = createRequire(import.meta.url);

// Version 12 can abort the process on Node 24 when a statement is collected. Version 13 needs Node-API 10.
const library = (): unknown =>
  Number(process.versions.napi) >= 10 ? require("better-sqlite3-13") : require("better-sqlite3");

/** Of version 12, which has to be built for each major version of Node. */
export function builtLibraryFolder(): string {
  return dirname(require.resolve("better-sqlite3/package.json"));
}

/** Loads the native library on first use, so that code which only imports the store starts quickly. */
export function connect(file: string, busyTimeoutMs: number): Connection {
  const Sqlite = library() as typeof BetterSqlite;
  return new Sqlite(file, { timeout: busyTimeoutMs, fileMustExist: true });
}
