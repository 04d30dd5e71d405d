import type { Retry } from "../store/ledger/unreadable.js";

/**
 * The wait after each failure with one message. The first retries come with the next sweeps, and the later ones are
 * spread out, since a daemon sweeps often enough to use them all up during one short outage.
 */
const WAIT_MINUTES = [0, 0, 10, 60, 6 * 60, 24 * 60];

export function afterFailure({ attempts }: Pick<Retry, "attempts"> = { attempts: 0 }): Retry {
  const minutes = WAIT_MINUTES[attempts];
  return { attempts: attempts + 1, retryAt: minutes === undefined ? null : Date.now() + minutes * 60_000 };
}

export function isDue({ retryAt }: Retry): boolean {
  return retryAt !== null && retryAt <= Date.now();
}
