import type { Classifier, Label } from "../classifier.js";
import { type Credit, mayBeGuessed } from "../evidence.js";
import { fromOwnTail, guessThreshold, hasCertain, NEEDED, type Sample } from "../threshold.js";
import { crossValidate, FOLDS, type Trial } from "./trial.js";

const MOST_ROUNDS = 3;
export const MOST_FOLDS = FOLDS * MOST_ROUNDS;
/** A round that changes fewer labels than this is the last. */
const SETTLED = 5;

/** The groups whose label is in doubt, the most credible first. */
const GROUPS = ["opened", "unopened", "vanished", "deleted"] as const;
type Group = (typeof GROUPS)[number];

/** With this much good mail of better credit, a group has no say in the first round. */
const ENOUGH_GOOD = 100;
/** Fewer blatant messages than this in a group may be mere oddities, and are no sign of more. */
const FEW = 3;
const MOST_OF_A_SENDER = 12;

// How far a score lies above that of mail which the model knows nothing about, in units of the mix's raw score.
const BLATANT = 0.35;
const KNOWN_SENDER_MARGIN = 0.25;
const INNOCENT = { opened: 0.15, withoutCertain: 0.25 };
/** Mail that the user has not looked at must be this plainly good; the more so where spam lies among it. */
const PLAINLY_GOOD = { clean: -0.3, mixed: -0.8 };
/** It takes this much more to guess that mail is spam if the user opened it before deleting it. */
const OPENED_MARGIN = 0.2;
const NEUTRAL_PER_BALANCE = 0.11;

export interface Findings<Features> {
  sample: Sample;
  /** The raw score of mail that the model knows nothing about. */
  neutral: number;
  /** Whether ham that was not among the trials is to be left out. */
  rejects(credit: Credit, features: Features): boolean;
}

/**
 * Decides what each trial is learned as. The first round trusts only the most credible good mail, and each later one
 * what the round before has let in. Doubtful mail is left out, which is safe. It is guessed to be spam only where
 * nothing speaks for it and it all but reaches the threshold.
 */
export function audit<Features>(
  create: () => Classifier<Features>,
  trials: Trial<Features>[],
  onFold: () => void,
): Findings<Features> {
  const { takenAsRead, believedAtFirst } = groupsToBelieve(trials);
  for (const trial of trials)
    if (isGroup(trial.credit) && !believedAtFirst.includes(trial.credit)) trial.learnedAs = null;
  for (let round = 1; ; round++) {
    const judge = crossValidate(create, trials, onFold);
    const before = trials.map(({ learnedAs }) => learnedAs);
    const counts = { ham: count(trials, "ham"), spam: count(trials, "spam") };
    const neutral = judge.boundary + NEUTRAL_PER_BALANCE * Math.log((counts.spam + 10) / (counts.ham + 10));
    const blatancy = blatancyOf(judge, sampleOf(trials, false), neutral);
    const { bars, weeded } = barsFor(trials, { neutral, blatancy, takenAsRead });
    for (const trial of trials) {
      const bar = bars[trial.credit];
      if (bar !== undefined) trial.learnedAs = trial.raw < bar ? "ham" : null;
      if (trial.credit === "swept")
        trial.learnedAs = trial.raw < neutral + PLAINLY_GOOD.clean ? null : "spam";
    }
    if (judge.hasFixedScale && !takenAsRead.includes("unopened") && counts.spam >= NEEDED.spam)
      guessSpam(trials, guessThreshold(sampleOf(trials, weeded), neutral));
    const changes = trials.filter(({ learnedAs }, at) => learnedAs !== before[at]).length;
    if (changes >= SETTLED && round < MOST_ROUNDS) continue;
    return {
      sample: sampleOf(trials, weeded),
      neutral,
      rejects: (credit, features) => credit in bars && judge.score(features) >= bars[credit]!,
    };
  }
}

function isGroup(credit: Credit): credit is Group {
  return (GROUPS as readonly Credit[]).includes(credit);
}

function count(trials: Trial[], label: Label): number {
  return trials.filter(({ learnedAs }) => learnedAs === label).length;
}

/** A user may open next to nothing, or keep their mail on their computer. That is then all the good mail there is. */
function groupsToBelieve(trials: Trial[]): Record<"takenAsRead" | "believedAtFirst", Group[]> {
  const good = trials.filter(({ learnedAs }) => learnedAs === "ham");
  const sizeOf = (group: Group): number => good.filter(({ credit }) => credit === group).length;
  const sure = good.filter(({ credit }) => !isGroup(credit)).length;
  const isNeeded = (group: Group): boolean => sure + sizeOf("opened") < Math.min(ENOUGH_GOOD, sizeOf(group));
  const takenAsRead: Group[] = ["opened", ...(["unopened", "vanished"] as const).filter(isNeeded)];
  return { takenAsRead, believedAtFirst: sure >= ENOUGH_GOOD ? [] : takenAsRead };
}

/** Mail that scores `at` least this is blatant, and for each such message there are `hidden` in all that are spam. */
interface Blatancy {
  at: number;
  hidden: number;
  /** No opened message below this is left out for being among the highest. */
  innocent: number;
}

/** Blatant mail scores higher than the account's certain mail ever does. Where that is unknown, as high as typical spam. */
function blatancyOf(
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
function barsFor(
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

function guessSpam(trials: Trial[], threshold: number): void {
  for (const trial of trials) {
    const isOpen = trial.learnedAs === null && isGroup(trial.credit);
    const margin = trial.testimony.evidence === "deleted" ? OPENED_MARGIN : 0;
    if (isOpen && trial.raw >= threshold + margin && mayBeGuessed(trial.testimony)) trial.learnedAs = "spam";
  }
}

function sampleOf(trials: Trial[], weeded: boolean): Sample {
  const rawsOf = (isWanted: (trial: Trial) => boolean): number[] =>
    trials.filter(isWanted).map(({ raw }) => raw);
  return {
    ham: rawsOf(({ learnedAs }) => learnedAs === "ham"),
    spam: rawsOf(({ learnedAs }) => learnedAs === "spam"),
    certain: certainAmong(trials).map(({ raw }) => raw),
    weeded,
  };
}

/**
 * The newest few of each sender, so that one busy newsletter does not stand for all good mail. Senders whom the user has
 * had to rescue are left out: they are here for being hard, and are protected now.
 */
function certainAmong(trials: Trial[]): Trial[] {
  const taken = new Map<string | undefined, number>();
  for (const { testimony } of trials)
    if (testimony.source === "user" && testimony.label === "ham") taken.set(testimony.sender, Infinity);
  return trials
    .filter(({ credit }) => credit === "certain")
    .reverse()
    .filter(({ testimony: { sender } }) => {
      taken.set(sender, (taken.get(sender) ?? 0) + 1);
      return taken.get(sender)! <= MOST_OF_A_SENDER;
    })
    .reverse();
}
