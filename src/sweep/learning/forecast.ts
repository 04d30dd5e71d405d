import type { Summary } from "../../model/model.js";
import type { Report } from "../../store/ledger/history.js";

const DAY_MS = 86_400_000;
const SAMPLE = 100;
const SMALLEST_SAMPLE = 50;
/** The misses of a user who deletes spam leave no trace, and the filter would seem to catch everything. */
const FEWEST_REPORTS = 5;
const REPORTS_WITHIN_MS = 30 * DAY_MS;
/** A filter that catches less is still learning, or at the mercy of the next wave, and its record foretells little. */
const LEAST_STEADY_RATE = 0.85;
const TIME_TO_REPORT_MS = 3 * DAY_MS;

/** How every reason for not moving spam begins. */
export const ONLY_FLAGGED = "Spam is only flagged for now";

/** The spam that has reached a swept folder, as far as it is known. */
export interface KnownSpam {
  /** When each that a sweep moved had arrived. */
  caught: number[];
  reports: Report[];
}

export interface Forecast {
  /** The share, 0 to 1, of the spam in the Inbox that sweeps are expected to move; null unless the record is long and steady enough. */
  catchRate: number | null;
  /** Always null: a loss near 1 in 1,000 cannot be told from one account's record. */
  lossRate: null;
  /** There is no forecast, or it rests on less than a full sample. */
  thin: boolean;
}

export const NO_FORECAST: Forecast = { catchRate: null, lossRate: null, thin: true };

/** From the record alone. Tests on the examples promise too much, since Junk holds the provider's easy spam. */
export function forecast({ caught, reports }: KnownSpam, now: number): Forecast {
  const recent = reports.filter(({ at }) => at >= now - REPORTS_WITHIN_MS);
  if (recent.length < FEWEST_REPORTS) return NO_FORECAST;
  // A catch is known at once and a miss only when the user has looked, so the newest mail would flatter.
  const lookedAt = recent.reduce((latest, { at }) => Math.max(latest, at), now - TIME_TO_REPORT_MS);
  // What was only flagged says nothing about sweeps that move.
  const missed = reports.filter(({ wasFlagged }) => !wasFlagged);
  const spam = [
    ...caught.map((receivedAt) => ({ receivedAt, isCaught: true })),
    ...missed.map(({ receivedAt }) => ({ receivedAt, isCaught: false })),
  ]
    .filter(({ receivedAt }) => receivedAt <= lookedAt)
    .sort((a, b) => b.receivedAt - a.receivedAt);
  if (spam.length < SMALLEST_SAMPLE) return NO_FORECAST;
  // Mail of the same second is taken whole, or the order of the list would choose between catches and misses.
  const start = spam[SAMPLE - 1]?.receivedAt ?? -Infinity;
  const sample = spam.filter(({ receivedAt }) => receivedAt >= start);
  const catchRate = sample.filter(({ isCaught }) => isCaught).length / sample.length;
  if (catchRate < LEAST_STEADY_RATE) return NO_FORECAST;
  return { catchRate, lossRate: null, thin: sample.length < SAMPLE };
}

/** What is missing before spam is moved, as a sentence; null once nothing is. */
export function whatIsNeeded({
  ready,
  needed,
  awaitsBuild,
}: Pick<Summary, "ready" | "needed" | "awaitsBuild">): string | null {
  if (ready) return null;
  if (awaitsBuild) return "The model has yet to be built from what was learned. The next sweep does that.";
  const missing = [
    ...(needed.spam > 0 ? [`${needed.spam} more spam in Junk`] : []),
    ...(needed.ham > 0 ? [`${needed.ham} more good ${needed.ham === 1 ? "message" : "messages"}`] : []),
  ];
  const advice = [
    ...(needed.spam > 0 ? ["Drag spam to Junk instead of deleting it."] : []),
    ...(needed.ham > 0
      ? ["Good mail that you read and keep is learned, in the Inbox or in your folders."]
      : []),
  ];
  const takes = missing.join(" and ") || "more mail to learn from";
  return [`${ONLY_FLAGGED}. Moving it takes ${takes}.`, ...advice].join(" ");
}

export function describeForecast({ catchRate }: Forecast): string | null {
  if (catchRate === null) return null;
  // A sample of this size is good to five points at best, and never proves 100%.
  const percent = Math.min(95, Math.round(catchRate * 20) * 5);
  return (
    `Expect it to move about ${percent}% of the spam that reaches your Inbox. ` +
    "Of the spam that it missed, this counts only what you reported."
  );
}
