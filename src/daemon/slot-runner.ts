import type { UserError } from "../errors.js";
import type { Progress } from "../progress.js";
import { waitForLock } from "../store/lock.js";
import { WAITING_FOR_LOCK } from "../sweep/session/lock.js";
import type { Slots } from "./slots.js";
import { watchForStall } from "./stall.js";

export interface WorkOptions {
  signal: AbortSignal;
  onProgress(progress: Progress): void;
}

interface RunOptions extends WorkOptions {
  /** The account's lock, which the work takes itself. */
  lockFile: string;
  onStall(error: UserError): void;
}

type Work<T> = (options: WorkOptions) => Promise<T>;

/** Why work was stopped to free its slot. `lockWait` is its report that the account is locked. */
type Interruption = { lockWait?: Progress };

/**
 * Runs one account's sweeps, or its trainings, in a slot. Work can be held up for good by another process, such
 * as a suspended command. It never goes on without its slot: it is stopped, and later queues again and resumes.
 */
export class SlotRunner {
  private didLastRunFail = false;

  constructor(private readonly slots: Slots) {}

  async run<T>(options: RunOptions, work: Work<T>): Promise<T> {
    const { signal, lockFile, onProgress, onStall } = options;
    for (;;) {
      const isRetry = this.didLastRunFail;
      const outcome = await this.slots.use({ signal, isRetry }, () => this.attempt(options, work));
      if ("result" in outcome) return outcome.result;
      const { lockWait } = outcome;
      if (!lockWait) continue;
      await watchForStall(onStall, async (noteProgress) => {
        noteProgress(lockWait);
        onProgress(lockWait);
        (await waitForLock(lockFile, { signal })).release();
      });
    }
  }

  private async attempt<T>(options: RunOptions, work: Work<T>): Promise<{ result: T } | Interruption> {
    options.signal.throwIfAborted();
    const stopping = new AbortController();
    let interruption: Interruption | undefined;
    const interrupt = (why: Interruption): void => {
      interruption = why;
      stopping.abort();
    };
    const onStall = (error: UserError): void => {
      options.onStall(error);
      if (this.slots.isAnyoneWaiting) interrupt({});
    };
    // Not `AbortSignal.any`, which in Node 20 leaves a little memory on the long-lived signal at every sweep.
    const passOnAbort = (): void => stopping.abort(options.signal.reason);
    options.signal.addEventListener("abort", passOnAbort);
    try {
      const result = await watchForStall(onStall, (noteProgress) => {
        const onProgress = (progress: Progress): void => {
          if (progress.step === WAITING_FOR_LOCK) return interrupt({ lockWait: progress });
          noteProgress(progress);
          options.onProgress(progress);
        };
        return work({ signal: stopping.signal, onProgress });
      });
      this.didLastRunFail = false;
      return { result };
    } catch (error) {
      if (options.signal.aborted) throw error;
      if (interruption) return interruption;
      this.didLastRunFail = true;
      throw error;
    } finally {
      options.signal.removeEventListener("abort", passOnAbort);
    }
  }
}
