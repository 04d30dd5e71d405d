import type { Connection } from "../imap/connection.js";
import { FolderMissingError } from "../imap/errors.js";
import type { Folders } from "../imap/folder-roles.js";
import { Roles } from "../sweep/session/roles.js";
import type { InterruptibleWait } from "./interruptible-wait.js";

/** IDLE reports on the Inbox only, so the other folders are asked for their STATUS this often. */
const STATUS_SECONDS = { usual: 60, least: 3 };
/**
 * Reading mail changes flags all the time. A sweep for a change that is not new mail is therefore put off, so
 * that such sweeps take a tenth of the time at most.
 */
const CHANGE_DELAY = { leastMs: 1000, mostMs: 60_000, timesLastSweep: 10 };

interface IdleOptions {
  pollSeconds: number | undefined;
  lastSweepMs: number;
  /** Whether the wait should end although the server has reported nothing. */
  isCancelled(): boolean;
}

/** Waits on one connection, in IDLE or by polling, until there is something to sweep. */
export class IdleWait {
  /** UIDVALIDITY and UIDNEXT of the other folders, when they were last asked. */
  private lastStatus = "";

  constructor(
    private readonly connection: Connection,
    private readonly wait: InterruptibleWait,
    private readonly findFolders: () => Promise<Folders>,
  ) {}

  async untilSweepIsDue({ pollSeconds, lastSweepMs, isCancelled }: IdleOptions): Promise<void> {
    const { leastMs, mostMs, timesLastSweep } = CHANGE_DELAY;
    const changeDelayMs = Math.min(Math.max(lastSweepMs * timesLastSweep, leastMs), mostMs);
    // A second longer than a poll, which it would otherwise always cut short.
    const statusMs = (Math.max(pollSeconds ?? STATUS_SECONDS.usual, STATUS_SECONDS.least) + 1) * 1000;
    let others: string[] | undefined;
    let sweepAt: number | undefined;
    while (!isCancelled()) {
      const ms = sweepAt === undefined ? statusMs : sweepAt - performance.now();
      const change = await this.wait.atMost(ms, (signal) =>
        this.connection.waitForChange({ signal, pollSeconds }),
      );
      if (change === "arrived") return;
      if (change === "changed") sweepAt ??= performance.now() + changeDelayMs;
      else if (sweepAt !== undefined || isCancelled()) return;
      else if (await this.hasStatusChanged((others ??= await this.otherFolders()))) return;
    }
  }

  /** A drag to or from Junk shows in the Inbox. Mail that is delivered straight to these folders does not. */
  private async otherFolders(): Promise<string[]> {
    const { junkFolders, swept } = new Roles(await this.findFolders());
    return [...junkFolders, ...swept.slice(1)];
  }

  private async hasStatusChanged(folders: string[]): Promise<boolean> {
    const earlier = this.lastStatus;
    try {
      const counters = await Promise.all(folders.map((path) => this.connection.status(path)));
      this.lastStatus = counters.map(({ uidValidity, uidNext }) => `${uidValidity}:${uidNext}`).join();
    } catch (error) {
      if (error instanceof FolderMissingError) return true;
      throw error;
    }
    return this.lastStatus !== earlier;
  }
}
