import { accountSettings, type AccountSettings, type Settings } from "../config/settings.js";
import { messageOf } from "../errors.js";
import { log } from "../log/log.js";
import type { ProcessLock } from "./process-lock.js";
import { type Outage, Worker } from "./worker.js";

/** An account whose files could not be opened. */
export interface UnopenedAccount extends Outage {
  settings: AccountSettings;
}

/** A worker for each account that this daemon serves, kept in step with the settings. */
export class AccountWorkers {
  /** In the order of the settings. */
  byAccount = new Map<string, Worker>();
  unopened = new Map<string, UnopenedAccount>();
  /** Resolves once every worker that was told to stop has stopped. */
  stopped: Promise<unknown> = Promise.resolve();
  private readonly servedElsewhere = new Set<string>();

  constructor(
    private readonly processLock: ProcessLock,
    private readonly only: string[],
  ) {}

  /** Starts and stops workers. An account that could not be opened, or that another daemon had, is tried again. */
  applySettings(settings: Settings): void {
    const names = Object.keys(settings.accounts).filter(
      (name) => this.only.length === 0 || this.only.includes(name),
    );
    const { byAccount: earlier, unopened } = this;
    this.byAccount = new Map();
    this.unopened = new Map();
    for (const name of names) {
      const own = accountSettings(settings, name);
      try {
        const worker = earlier.get(name) ?? this.startWorker(own);
        worker?.applySettings(own);
        if (worker) this.byAccount.set(name, worker);
      } catch (cause) {
        const error = messageOf(cause);
        const { since = new Date().toISOString(), error: known } = unopened.get(name) ?? {};
        if (error !== known) log.forAccount(name).error(error);
        this.unopened.set(name, { settings: own, since, error });
      }
    }
    for (const [name, worker] of earlier) {
      if (this.byAccount.has(name)) continue;
      log.forAccount(name).info("No longer served.");
      this.stopWorker(name, worker);
    }
  }

  outages(): Map<string, Outage> {
    const outages = new Map<string, Outage>(this.unopened);
    for (const [name, { outage }] of this.byAccount) if (outage) outages.set(name, outage);
    return outages;
  }

  async stop(): Promise<void> {
    for (const [name, worker] of this.byAccount) this.stopWorker(name, worker);
    this.byAccount.clear();
    await this.stopped;
  }

  private startWorker(settings: AccountSettings): Worker | undefined {
    const { name } = settings;
    if (this.processLock.lockAccount(name)) {
      this.servedElsewhere.delete(name);
      return new Worker(settings);
    }
    if (!this.servedElsewhere.has(name))
      log.forAccount(name).info("Left to the daemon that already serves it.");
    this.servedElsewhere.add(name);
    return undefined;
  }

  private stopWorker(name: string, worker: Worker): void {
    this.processLock.unlockAccount(name);
    this.stopped = Promise.all([this.stopped, worker.stop()]);
  }
}
