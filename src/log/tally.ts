import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { replaceFile } from "../config/replace-file.js";
import { whileLocked } from "../config/file-lock.js";
import { paths } from "../config/paths.js";
import { codeOf, UserError } from "../errors.js";

export interface TalliedError {
  at: string;
  account: string | null;
  message: string;
}

export interface ErrorCount {
  since: string;
  count: number;
  /** The newest first, up to `log.errorsKept`. */
  recent: TalliedError[];
}

/** Errors of all processes since the daemon started or the tally was cleared. */
export interface Tally extends ErrorCount {
  /** For each account whose latest sweep had errors, those errors. */
  sweeps: Record<string, ErrorCount>;
}

type Change = (tally: Tally) => void;

const VERSION = 1;

const tallyPath = (): string => join(paths().data, "errors.json");
const none = (since = new Date().toISOString()): ErrorCount => ({ since, count: 0, recent: [] });

/** When each account's latest sweep in this process began. */
const sweepStarts = new Map<string, string>();
let unsaved: Change[] = [];
let saving: Promise<void> | undefined;

export function readTally(): Tally {
  const tally = readStored();
  for (const change of unsaved) change(tally);
  return tally;
}

export async function clearTally(): Promise<void> {
  await saving;
  unsaved = [(tally) => Object.assign(tally, none(), { sweeps: {} })];
  await save();
}

export function countError(error: TalliedError, kept: number): void {
  const sweepStart = error.account === null ? undefined : sweepStarts.get(error.account);
  queue((tally) => {
    const counts: ErrorCount[] = [tally];
    if (sweepStart) counts.push((tally.sweeps[error.account!] ??= none(sweepStart)));
    for (const count of counts) {
      count.count++;
      count.recent = [error, ...count.recent].slice(0, kept);
      if (error.at < count.since) count.since = error.at;
    }
  });
}

export function restartTally(): void {
  const fresh = none();
  queue((tally) => Object.assign(tally, fresh, { sweeps: {} }));
}

export function restartSweepTally(account: string): void {
  sweepStarts.set(account, new Date().toISOString());
  try {
    // Most sweeps follow one without errors, and write nothing.
    if (readTally().sweeps[account]) queue((tally) => delete tally.sweeps[account]);
  } catch {
    // Reported to whoever reads the tally; it must not stop a sweep.
  }
}

export async function flushTally(): Promise<void> {
  await saving;
}

function queue(change: Change): void {
  unsaved.push(change);
  saving ??= new Promise((resolve) => setImmediate(resolve))
    .then(save)
    .catch(() => {
      // On a full disk the newest errors are still there to be read from memory, and for an alert.
      unsaved = unsaved.slice(-1000);
    })
    .finally(() => (saving = undefined));
}

async function save(): Promise<void> {
  const path = tallyPath();
  while (unsaved.length > 0) {
    await whileLocked(`${path}.lock`, () => {
      writeFileSync(`${path}.new`, JSON.stringify({ version: VERSION, ...readTally() }), { mode: 0o600 });
      replaceFile(`${path}.new`, path);
      unsaved = [];
    });
  }
}

function readStored(): Tally {
  let stored: Partial<Tally & { version: number }> | null = null;
  try {
    stored = JSON.parse(readFileSync(tallyPath(), "utf8"));
  } catch (error) {
    // The log has the same errors, so a damaged tally starts afresh.
    if (!(error instanceof SyntaxError) && codeOf(error) !== "ENOENT") throw error;
  }
  const { version = VERSION, ...tally } = stored ?? {};
  if (version > VERSION) {
    throw new UserError(`${tallyPath()} was written by a newer Spambroom.\nUpgrade, or delete that file.`);
  }
  return { ...none(), sweeps: {}, ...tally };
}
