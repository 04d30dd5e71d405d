import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import type { AccountSettings } from "../config/settings.js";
import { messageOf, UserError } from "../errors.js";
import type { Connection } from "../imap/connection.js";
import { ConnectionError, FolderResetError } from "../imap/errors.js";
import type { Progress } from "../progress.js";
import type { Account } from "../sweep/account.js";
import { retag } from "../sweep/retag.js";
import { accountHealth, recordFailure } from "../sweep/session/health.js";
import { findFolders } from "../sweep/session/roles.js";
import { signIn, SignInHeldError } from "../sweep/session/sign-in.js";
import { sweepAccount } from "../sweep/sweep.js";
import { lockFileOf } from "../sweep/session/lock.js";
import type { Job } from "./api/types.js";
import { backOffMs } from "./back-off.js";
import { trainInBackground } from "./background-training.js";
import { IdleWait } from "./idle-wait.js";
import { InterruptibleWait } from "./interruptible-wait.js";
import { ServedAccount } from "./served-account.js";
import { SlotRunner } from "./slot-runner.js";
import { Slots } from "./slots.js";
import { TagWatch } from "./tag-watch.js";

// Counted separately, so that no training holds up another account's sweep.
const sweepSlots = new Slots(4);
const trainingSlots = new Slots(2);

/** Time for a move that is under way to finish. One that is cut off is finished by the next sweep. */
const STOP_GRACE_MS = 1000;

/** Settings that have no bearing on the connection. */
const OFFLINE_SETTINGS =
  "mode classifier strictness thresholds tokens maxExamples allow allowTo block train sweep".split(" ");

function connectionSettings(settings: AccountSettings): unknown {
  return Object.entries(settings).filter(([key]) => !OFFLINE_SETTINGS.includes(key));
}

export interface Outage {
  since: string;
  error: string;
}

/** The loop that serves one account: connect, sweep, wait for mail, and start over after any failure. */
export class Worker {
  readonly account: ServedAccount;
  /** The latest job that was asked for. */
  job: Job | null = null;
  readonly tags: TagWatch;
  isTraining = false;
  /** Of the training that is under way, whether or not a job asked for it. */
  trainingProgress: Progress | null = null;
  /** The ledger records an outage too, but cannot when the cause is a full disk. */
  outage: Outage | undefined;
  private currentConnection: Connection | undefined;
  /** Aborted to give up the present connection on purpose. */
  private disconnect = new AbortController();
  private isSweepDue = false;
  private isStopping = false;
  private failures = 0;
  private lastSweepMs = 0;
  private readonly wait = new InterruptibleWait();
  private readonly sweeps = new SlotRunner(sweepSlots);
  private readonly trainings = new SlotRunner(trainingSlots);
  private readonly ended: Promise<void>;

  constructor(settings: AccountSettings) {
    this.account = new ServedAccount(settings, () => this.tags.check());
    this.tags = new TagWatch(this.account, () => this.sweepSoon());
    this.ended = this.run();
  }

  /** The account's connection while there is one. Others may send commands on it. */
  get connection(): Connection | undefined {
    return this.currentConnection?.usable ? this.currentConnection : undefined;
  }

  /** Does not cut a back-off short, since the sweep follows the reconnection anyway. */
  sweepSoon(): void {
    this.isSweepDue = true;
    if (this.currentConnection) this.wait.interrupt();
  }

  startJob(kind: Job["kind"]): void {
    this.job = { kind, state: "running", progress: null, error: null };
    this.isSweepDue = true;
    this.wait.interrupt();
  }

  applySettings(settings: AccountSettings): void {
    const earlier = this.account.current.settings;
    if (!this.account.applySettings(settings)) return;
    this.account.current.log.info("The account's settings changed.");
    if (isDeepStrictEqual(connectionSettings(earlier), connectionSettings(settings))) this.sweepSoon();
    else this.reconnect();
  }

  /** Starts over with a new connection, at once. */
  reconnect(): void {
    this.failures = 0;
    this.disconnect.abort();
    this.currentConnection?.destroy();
    this.wait.interrupt();
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    this.tags.stop();
    this.disconnect.abort();
    this.wait.interrupt();
    await Promise.race([this.ended, sleep(STOP_GRACE_MS, undefined, { ref: false })]);
    this.currentConnection?.destroy();
    await this.ended;
    await this.account.close();
  }

  private async run(): Promise<void> {
    while (!this.isStopping) {
      const { signal } = (this.disconnect = new AbortController());
      try {
        await this.connectAndWatch(signal);
      } catch (error) {
        if (signal.aborted) continue;
        this.handleFailure(error);
        await this.wait.sleep(backOffMs(this.failures, error));
      }
    }
  }

  private async connectAndWatch(signal: AbortSignal): Promise<void> {
    const connection = (this.currentConnection = await this.account.use((account) =>
      signIn(account, { signal }),
    ));
    try {
      const { log, settings } = this.account.current;
      log.info(`Connected to ${settings.host}.`);
      const idleWait = new IdleWait(connection, this.wait, () =>
        findFolders(this.account.current.ledger, connection),
      );
      while (!signal.aborted) {
        this.isSweepDue = false;
        await this.account.use((account) => this.trainAndSweep(account, connection, signal));
        await idleWait.untilSweepIsDue({
          pollSeconds: this.account.current.settings.sweep.pollSeconds,
          lastSweepMs: this.lastSweepMs,
          isCancelled: () => this.isSweepDue || signal.aborted,
        });
        // A server may allow the sweep and then hang up in IDLE. So the back-off ends only after a wait has worked.
        this.failures = 0;
      }
    } finally {
      await connection.close();
      this.currentConnection = undefined;
    }
  }

  private async trainAndSweep(account: Account, connection: Connection, signal: AbortSignal): Promise<void> {
    const job = this.job?.state === "running" ? this.job : undefined;
    const run = {
      signal,
      lockFile: lockFileOf(account),
      onProgress: (progress: Progress): void => void (job && (job.progress = progress)),
      onStall: (stall: UserError): void => this.recordOutage(stall),
    };
    const rebuild = job?.kind === "retrain";
    const needsTraining = (): boolean => rebuild || accountHealth(account).trainedAt === null;
    if (needsTraining()) {
      await this.trainings.run(run, async (options) => {
        // A command may have trained the account during the wait.
        if (!needsTraining()) return;
        account.log.info("Training from the folders.");
        this.isTraining = true;
        const onProgress = (progress: Progress): void =>
          options.onProgress((this.trainingProgress = progress));
        await trainInBackground(account, { ...options, onProgress, rebuild }).finally(() => {
          this.isTraining = false;
          this.trainingProgress = null;
        });
        account.log.info("The training has ended.");
      });
    }
    await this.sweeps.run(run, async (options) => {
      const startedAt = performance.now();
      const { scanned, hasMoreToRead } = await sweepAccount(account, { ...options, connection });
      // Only a sweep without new mail shows what checking for changes costs.
      if (scanned === 0 && !hasMoreToRead) this.lastSweepMs = performance.now() - startedAt;
      this.isSweepDue ||= hasMoreToRead;
      await this.tags.mend((fingerprints) => retag(account, fingerprints, { ...options, connection }));
    });
    if (job) job.state = "done";
    if (this.outage) account.log.info("The account works again.");
    this.outage = undefined;
  }

  private handleFailure(error: unknown): void {
    const account = this.account.current;
    const message = messageOf(error);
    // Servers hang up and renumber now and then. It is an outage only if the next attempt fails as well.
    const isRoutine = error instanceof ConnectionError || error instanceof FolderResetError;
    if (++this.failures === 1 && isRoutine) return account.log.info(`Trying again: ${message}`);
    if (this.job?.state === "running") this.job = { ...this.job, state: "failed", error: message };
    this.recordOutage(error);
  }

  private recordOutage(error: unknown): void {
    const account = this.account.current;
    const message = messageOf(error);
    recordFailure(account, error);
    const known = this.outage;
    this.outage = { since: known?.since ?? new Date().toISOString(), error: message };
    const isRepeat = known && (known.error === message || error instanceof SignInHeldError);
    if (isRepeat) return account.log.debug(`Still failing: ${message}`);
    if (error instanceof UserError) account.log.error(message);
    else account.log.error("The sweep failed", { error });
  }
}
