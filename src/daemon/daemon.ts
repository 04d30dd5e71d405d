import { type Settings, watchSettings } from "../config/settings.js";
import { messageOf } from "../errors.js";
import { log } from "../log/log.js";
import { startNotifier } from "../notify/notifier.js";
import { AccountWorkers } from "./account-workers.js";
import { ApiListener } from "./api/listener.js";
import type { Doctor } from "./page/doctor.js";
import type { ProcessLock } from "./process-lock.js";
import { startSchedule } from "./schedule.js";
import { watchForSleep } from "./system-sleep.js";

/** How soon a port or an account that another process held is taken over. */
const RETRY_MS = 30_000;

export interface DaemonOptions {
  version: string;
  /** Serve only these accounts; all if empty. */
  only: string[];
  doctor: Doctor;
  api: boolean;
  /** These three take the place of the settings. */
  apiPort?: number;
  apiListen?: string;
  apiHosts?: string[];
}

/** Serves accounts, the API and notifications, from its creation until `stop`. */
export class Daemon {
  readonly startedAt = new Date().toISOString();
  readonly version: string;
  readonly workers: AccountWorkers;
  readonly doctor: Doctor;
  private readonly api = new ApiListener(this);
  private readonly notifier;
  private readonly stoppers: (() => void)[];
  private stopSchedule: () => void;
  private publishedState = "";
  private isStopping = false;

  constructor(
    public settings: Settings,
    private readonly processLock: ProcessLock,
    private readonly options: DaemonOptions,
  ) {
    this.version = options.version;
    this.doctor = options.doctor;
    this.workers = new AccountWorkers(processLock, options.only);
    log.info(`Spambroom ${options.version} started.`);
    this.notifier = startNotifier({
      settings: () => this.settings,
      accounts: () => [...this.workers.byAccount.values()].map(({ account }) => account.current),
      unrecordedOutages: () => this.workers.outages(),
    });
    this.stopSchedule = this.schedule();
    const retry = setInterval(() => this.applySettings(this.settings), RETRY_MS);
    this.stoppers = [
      () => clearInterval(retry),
      watchSettings((changed) => this.applySettings(changed)),
      watchForSleep(() => this.reconnectAll()),
    ];
    this.applySettings(settings);
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    for (const stop of [...this.stoppers, this.stopSchedule]) stop();
    await Promise.all([this.api.listenOn(null), this.notifier.stop(), this.workers.stop()]);
  }

  private applySettings(settings: Settings): void {
    const isRescheduled = settings.sweep.schedule !== this.settings.sweep.schedule;
    this.settings = settings;
    if (isRescheduled) {
      this.stopSchedule();
      this.stopSchedule = this.schedule();
    }
    this.workers.applySettings(settings);
    const { enabled, port, listen, hosts } = settings.api;
    const { api, apiPort = port, apiListen = listen, apiHosts = hosts } = this.options;
    const wanted = { port: apiPort, address: apiListen, hosts: apiHosts };
    void this.api.listenOn(api && enabled ? wanted : null).then(() => this.publishState());
  }

  private schedule(): () => void {
    return startSchedule(this.settings.sweep.schedule, () => {
      for (const worker of this.workers.byAccount.values()) worker.sweepSoon();
    });
  }

  /** While the machine sleeps, servers drop its connections, which still look open. So all are replaced. */
  private reconnectAll(): void {
    log.info("The machine slept or its clock jumped. Catching up.");
    for (const worker of this.workers.byAccount.values()) worker.reconnect();
  }

  private publishState(): void {
    const { startedAt, workers, api } = this;
    const state = {
      startedAt,
      accounts: [...workers.byAccount.keys()],
      apiPort: api.port,
      apiError: api.error,
      publicOrigin: api.publicOrigin,
    };
    if (this.isStopping || JSON.stringify(state) === this.publishedState) return;
    try {
      this.processLock.publishState(state);
      this.publishedState = JSON.stringify(state);
    } catch (error) {
      log.warn(`"status" and "doctor" cannot see this daemon: ${messageOf(error)}`);
    }
  }
}
