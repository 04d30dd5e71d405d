import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { replaceFile } from "../config/replace-file.js";
import { isRunning } from "../config/file-lock.js";
import { paths } from "../config/paths.js";
import { UserError } from "../errors.js";
import { tryLock } from "../store/lock.js";

const VERSION = 1;

/** What a daemon tells other commands about itself. It is kept in `STEM.json`, beside its lock `STEM.lock`. */
export interface DaemonState {
  pid: number;
  startedAt: string;
  /** The accounts that it serves. */
  accounts: string[];
  /** `null` when the API is off or could not start. */
  apiPort: number | null;
  apiError: string | null;
  /** Where other devices find its page. Absent from a version that has no page. */
  publicOrigin?: string | null;
}

export function daemonsFolder(): string {
  return join(paths().data, "daemons");
}

export function writeState(stem: string, state: Omit<DaemonState, "pid">): void {
  const text = JSON.stringify({ version: VERSION, pid: process.pid, ...state });
  writeFileSync(`${stem}.tmp`, text, { mode: 0o600 });
  replaceFile(`${stem}.tmp`, `${stem}.json`);
}

export function removeState(stem: string): void {
  rmSync(`${stem}.json`, { force: true });
}

/** Gives nothing unless that daemon is still running. */
export function readState(stem: string): DaemonState | undefined {
  let stored: DaemonState & { version?: number };
  try {
    stored = { ...JSON.parse(readFileSync(`${stem}.json`, "utf8")) };
  } catch {
    // The daemon has just ended, or a power cut left the file empty.
    return undefined;
  }
  const { version = 0, ...state } = stored;
  if (!(state.pid > 0) || !isRunning(state.pid)) return undefined;
  // A killed daemon leaves its file behind, and its process id is used again. Only its lock ends with it.
  const free = tryLock(`${stem}.lock`);
  free?.release();
  if (free) return undefined;
  if (version <= VERSION) return state;
  throw new UserError(`A newer Spambroom is running as process ${state.pid}.\nUse that version, or stop it.`);
}

/** The daemons of this home: one, or several if each was given its own accounts. */
export function runningDaemons(): DaemonState[] {
  if (!existsSync(daemonsFolder())) return [];
  return readdirSync(daemonsFolder())
    .filter((name) => name.endsWith(".json"))
    .flatMap((name) => readState(join(daemonsFolder(), name.slice(0, -".json".length))) ?? []);
}
