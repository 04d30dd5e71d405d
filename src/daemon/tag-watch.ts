import { messageOf } from "../errors.js";
import { stateOf } from "../store/learning-database.js";
import type { Account } from "../sweep/account.js";
import { findStaleTags } from "../sweep/retag.js";
import type { ServedAccount } from "./served-account.js";

/** Corrections come in bursts, and one look serves them all. */
const DELAY_MS = 500;
/** However much mail is tagged, looking takes at most a tenth of the time. */
const REST_FACTOR = 10;

/** Looks for tags that a change of the model, the settings or a verdict has put out of date. No sweep waits for it. */
export class TagWatch {
  /** Set from the moment a look is planned until it has ended. */
  private timer: NodeJS.Timeout | undefined;
  private lookedAt: { account: Account; version: string } | undefined;
  private restsUntil = 0;
  private stale: string[] = [];
  private readonly stopping = new AbortController();

  constructor(
    private readonly served: ServedAccount,
    private readonly onStale: () => void,
  ) {}

  /** Call after anything that may have changed a verdict. */
  check(): void {
    if (this.stopping.signal.aborted) return;
    this.timer ??= setTimeout(
      () => void this.lookIfDue(),
      Math.max(DELAY_MS, this.restsUntil - performance.now()),
    );
  }

  /** Looks even if the model is the same, as it is when only more is known of a sender. */
  ask(): void {
    this.lookedAt = undefined;
    this.check();
  }

  /** Hands over the fingerprints of what was found, if anything. Only once, so that a failure cannot hold up sweeps. */
  async mend(retag: (fingerprints: string[]) => Promise<void>): Promise<void> {
    const { stale } = this;
    this.stale = [];
    if (stale.length > 0) await retag(stale);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.stopping.abort();
  }

  private async lookIfDue(): Promise<void> {
    const account = this.served.current;
    const { signal } = this.stopping;
    const startedAt = performance.now();
    let hasLooked = false;
    try {
      // Every verdict of the user's changes the model, and new settings open the account anew.
      const { version } = stateOf(account.model.database);
      if (this.lookedAt?.account !== account || this.lookedAt.version !== version) {
        this.lookedAt = { account, version };
        this.stale = await this.served.use(() => findStaleTags(account, signal));
        if (this.stale.length > 0) this.onStale();
        hasLooked = true;
      }
    } catch (error) {
      if (!signal.aborted) account.log.debug(`The tags could not be checked: ${messageOf(error)}`);
    }
    this.timer = undefined;
    this.restsUntil = performance.now() + (performance.now() - startedAt) * REST_FACTOR;
    // More may have changed meanwhile.
    if (hasLooked) this.check();
  }
}
