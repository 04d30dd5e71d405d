import { createHash } from "node:crypto";
import { join } from "node:path";
import { UserError } from "../errors.js";
import { type Lock, tryLock } from "../store/lock.js";
import {
  daemonsFolder,
  type DaemonState,
  readState,
  removeState,
  runningDaemons,
  writeState,
} from "./running-daemons.js";

/** A command such as `status` takes the lock for a moment to see whether it is held. A start waits that out. */
const LOCK_WAIT_MS = 500;

// Short and safe on any file system, whatever the account is called.
function fileNameOf(account: string): string {
  return createHash("sha256").update(account).digest("hex").slice(0, 16);
}

function alreadyRunning(what: string, other: DaemonState | undefined): UserError {
  return new UserError(
    `${what}${other ? ` (process ${other.pid})` : ""}.\n` +
      'It takes up changed settings by itself. Stop it before you start another; "spambroom service uninstall" stops the service.',
  );
}

/** Keeps a second daemon from starting, and two daemons from serving the same account. */
export class ProcessLock {
  private readonly stem: string;
  private readonly lock: Lock;
  private readonly accountLocks = new Map<string, Lock>();

  /** `only` names the accounts of a daemon that does not serve them all. */
  constructor(only: string[] = []) {
    const [first] = only;
    this.stem = join(daemonsFolder(), first === undefined ? "all" : `only-${fileNameOf(first)}`);
    const lock = tryLock(`${this.stem}.lock`, LOCK_WAIT_MS);
    if (!lock) throw alreadyRunning("The daemon is already running", readState(this.stem));
    this.lock = lock;
    const taken = only.find((name) => !this.lockAccount(name));
    if (taken === undefined) return;
    this.release();
    const other = runningDaemons().find(({ accounts }) => accounts.includes(taken));
    throw alreadyRunning(`A daemon is already running for the account "${taken}"`, other);
  }

  /** False if another daemon serves the account. */
  lockAccount(account: string): boolean {
    const lock =
      this.accountLocks.get(account) ?? tryLock(join(daemonsFolder(), `serving-${fileNameOf(account)}.lock`));
    if (lock) this.accountLocks.set(account, lock);
    return lock !== null;
  }

  unlockAccount(account: string): void {
    this.accountLocks.get(account)?.release();
    this.accountLocks.delete(account);
  }

  /** Shows the state to other commands for as long as the lock is held. */
  publishState(state: Omit<DaemonState, "pid">): void {
    writeState(this.stem, state);
  }

  release(): void {
    removeState(this.stem);
    for (const account of this.accountLocks.keys()) this.unlockAccount(account);
    this.lock.release();
  }
}
