import type { Ledger } from "../../store/ledger/ledger.js";

// A crontab or a timer of the user's own cannot be looked up. It shows in "spambroom sweep" being run at even intervals.

const MINUTE_MS = 60_000;
/** Enough for two even intervals to be left around a night's sleep and a sweep by hand. */
const TIMES_KEPT = 6;
/** No schedule is tighter than a minute. */
const SHORTEST_INTERVAL_MS = 45_000;
const LONGEST_INTERVAL_MS = 25 * 60 * MINUTE_MS;
const UNEVENNESS = 0.1;
const GRACE_MS = 5 * MINUTE_MS;

export function noteSweepCommand({ facts }: Ledger, now = Date.now()): void {
  // A time in the future was taken from a clock that has since been put right.
  const times = (facts.get("sweepCommandTimes") ?? []).filter((time) => time <= now);
  if (now - (times.at(-1) ?? 0) < SHORTEST_INTERVAL_MS) return;
  facts.set("sweepCommandTimes", [...times, now].slice(-TIMES_KEPT));
}

/** Whether sweeps have come at even intervals, and no more than one has since been left out. */
export function isSweptOnSchedule({ facts }: Ledger, now = Date.now()): boolean {
  const times = facts.get("sweepCommandTimes") ?? [];
  const intervals = times.slice(1).map((time, index) => time - times[index]!);
  const recurs = (interval: number): boolean =>
    intervals.filter((other) => Math.abs(other - interval) <= interval * UNEVENNESS).length >= 2;
  return intervals.some(
    (interval) =>
      interval <= LONGEST_INTERVAL_MS && recurs(interval) && now - times.at(-1)! <= 2 * interval + GRACE_MS,
  );
}
