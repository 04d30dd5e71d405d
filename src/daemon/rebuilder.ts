import { messageOf } from "../errors.js";
import type { Account } from "../sweep/account.js";

/** Corrections come in bursts. A rebuild waits this long, so that one serves them all. */
const DELAY_MS = 10_000;
const RETRY_MS = 15 * 60_000;

/** Rebuilds an account's model in the background once it has fallen behind its examples. */
export class Rebuilder {
  /** Set from the moment a rebuild is planned until it has ended. */
  private timer: NodeJS.Timeout | undefined;
  private isAskedFor = false;
  private readonly stopping = new AbortController();

  /** While `isBusy`, examples may still be pouring in. Whoever is busy calls `check` afterwards. */
  constructor(
    private readonly account: Account,
    private readonly isBusy: () => boolean,
    private readonly onRebuilt?: () => void,
  ) {}

  /** Call after anything that may have taught the model. */
  check(delayMs = DELAY_MS): void {
    if (!this.stopping.signal.aborted) this.timer ??= setTimeout(() => void this.rebuildIfDue(), delayMs);
  }

  /** Has the model rebuilt even if it has not fallen behind. */
  ask(): void {
    this.isAskedFor = true;
    this.check();
  }

  stop(): void {
    clearTimeout(this.timer);
    this.stopping.abort();
  }

  private async rebuildIfDue(): Promise<void> {
    const { model, log } = this.account;
    const { signal } = this.stopping;
    let checkAgainIn: number | undefined;
    try {
      if (!this.isBusy() && (this.isAskedFor || model.needsRebuild)) {
        this.isAskedFor = false;
        await model.rebuild({ signal });
        log.info("Rebuilt the model.");
        this.onRebuilt?.();
        checkAgainIn = DELAY_MS;
      }
    } catch (error) {
      if (!signal.aborted) log.error(`The model could not be rebuilt: ${messageOf(error)}`);
      checkAgainIn = RETRY_MS;
    }
    this.timer = undefined;
    if (checkAgainIn) this.check(checkAgainIn);
  }
}
