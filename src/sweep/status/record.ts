import type { Ledger } from "../../store/ledger/ledger.js";
import type { KnownSpam } from "../learning/forecast.js";

const DAY_MS = 86_400_000;
/** Older spam says little about the filter as it is now. */
const FORECAST_DAYS = 90;

/** What really happened within some days. */
export interface Tally {
  /** Spam that sweeps moved, less what was brought back. */
  moved: number;
  /** Spam that a sweep left in place, and that the user then called spam. */
  reported: number;
  /** Good mail that a sweep had moved to Junk. */
  rescued: number;
  /** Good mail that was in Junk by another hand. */
  rescuedFromProvider: number;
}

export interface TrackRecord {
  last7Days: Tally;
  last30Days: Tally;
}

export function recordOf(ledger: Ledger): TrackRecord {
  return ledger.snapshot(() => ({ last7Days: tally(ledger, 7), last30Days: tally(ledger, 30) }));
}

export function knownSpam(ledger: Ledger): KnownSpam {
  const since = Date.now() - FORECAST_DAYS * DAY_MS;
  const arrivedSince = Math.max(since, sweepingSince(ledger));
  return ledger.snapshot(() => ({
    caught: ledger.history.arrivalsOfCaught(arrivedSince),
    reports: ledger.history.reports(since, arrivedSince),
  }));
}

function tally(ledger: Ledger, days: number): Tally {
  const since = Date.now() - days * DAY_MS;
  const { ours, others } = ledger.history.countRescues(since);
  return {
    moved: ledger.history.countCaught(since),
    reported: ledger.history.reports(since, sweepingSince(ledger)).length,
    rescued: ours,
    rescuedFromProvider: others,
  };
}

/** No sweep has missed the mail that came before this. Arrival dates are in whole seconds. */
function sweepingSince({ facts }: Ledger): number {
  const trainedAt = facts.get("trainedAt") ?? Date.now();
  return trainedAt - (trainedAt % 1000);
}
