import type { Classifier } from "../classifier.js";
import type { Credit } from "../evidence.js";
import { fromOwnTail, hasCertain, NEEDED, type Sample } from "../threshold.js";
import type { Trial } from "./trial.js";

/** The groups whose label is in doubt, the most credible first. */
export const GROUPS = ["opened", "unopened", "vanished", "deleted"] as const;
export type Group = (typeof GROUPS)[number];

/** Fewer blatant messages than this in a group may be mere oddities, and are no sign of more. */
const FEW = 3;

// In units of the mix's raw score, above `neutral`: the score of mail that the model knows nothing about.
const BLATANT = 0.35;
const KNOWN_SENDER_MARGIN = 0.25;
const INNOCENT = { opened: 0.15, withoutCertain: 0.25 };
/** Mail that the user has not looked at must be this plainly good; the more so where spam lies among it. */
export const PLAINLY_GOOD = { clean: -0.3, mixed: -0.8 };

/** Mail that scores `at` least this is blatant, and for each such message there are `hidden` in all that are spam. */
interface Blatancy {
  at: number;
  hidden: number;
  /** No opened message below this is left out for being among the highest. */
  innocent: number;
}

/** Blatant mail scores higher than the account's certain mail ever does. Where that is unknown, as high as typical spam. */
export function blatancyOf(
  { boundary, hasFixedScale }: Pick<Classifier, "boundary" | "hasFixedScale">,
  sample: Sample,
  neutral: number,
): Blatancy {
  if (sample.spam.length < NEEDED.spam) return { at: Infinity, hidden: 0, innocent: Infinity };
  if (hasFixedScale && hasCertain(sample))
    return {
      at: Math.max(neutral + BLATANT, fromOwnTail(sample)),
      hidden: 3,
      innocent: neutral + INNOCENT.opened,
    };
  const typical = sample.spam.toSorted((a, b) => a - b)[sample.spam.length >> 1]!;
  const innocent = boundary + INNOCENT.withoutCertain;
  return { at: Math.max(innocent, typical), hidden: 2, innocent };
}

/** For each credit that can be doubted, the raw score from which its mail is not learned as good. */
export function barsFor(
  trials: Trial[],
  { neutral, blatancy, takenAsRead }: { neutral: number; blatancy: Blatancy; takenAsRead: Group[] },
): { bars: Partial<Record<Credit, number>>; weeded: boolean } {
  const bars: Partial<Record<Credit, number>> = { likely: blatancy.at + KNOWN_SENDER_MARGIN };
  let weeded = false;
  for (const group of GROUPS) {
    const raws = trials.flatMap(({ credit, raw }) => (credit === group ? raw : [])).sort((a, b) => b - a);
    const countFrom = (least: number): number => raws.filter((raw) => raw >= least).length;
    if (!takenAsRead.includes(group)) {
      bars[group] = neutral + PLAINLY_GOOD[countFrom(neutral + BLATANT) >= FEW ? "mixed" : "clean"];
      continue;
    }
    const blatant = countFrom(blatancy.at);
    weeded ||= blatant >= FEW;
    // Taking no more than is likely to be spam spares a clean Inbox its hardest ham, which is most worth learning.
    const lowest = raws[blatancy.hidden * blatant - 1] ?? -Infinity;
    bars[group] = blatant >= FEW ? Math.max(blatancy.innocent, lowest) : blatancy.at;
  }
  return { bars, weeded };
}
