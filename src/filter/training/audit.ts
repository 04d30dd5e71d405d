import type { Classifier, Label } from "../classifier.js";
import { type Credit, type Evidence, mayBeGuessed } from "../evidence.js";
import { guessThreshold, NEEDED, type Sample } from "../threshold.js";
import { barsFor, blatancyOf, type Group, GROUPS, PLAINLY_GOOD } from "./bars.js";
import { sampleOf } from "./sample.js";
import { crossValidate, FOLDS, type Trial } from "./trial.js";

const MOST_ROUNDS = 3;
export const MOST_FOLDS = FOLDS * MOST_ROUNDS;
/** A round that changes fewer labels than this is the last. */
const SETTLED = 5;

/** With this much good mail of better credit, a group has no say in the first round. */
const ENOUGH_GOOD = 100;
/** It takes this much more to guess that mail is spam if the user opened it before deleting it. */
const OPENED_MARGIN = 0.2;
/** Unfamiliar mail drifts towards the label that is learned more often, by this much of their log ratio. */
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
  const opensMail = isOpened(trials);
  // Then the senders who have long been put up with are the nearest thing to certain.
  for (const trial of opensMail ? [] : trials)
    if (trial.credit === "opened" && trial.testimony.familiarity === "recurring") trial.credit = "certain";
  const { takenAsRead, believedAtFirst } = groupsToBelieve(trials, opensMail);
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
    if (judge.hasFixedScale && opensMail && counts.spam >= NEEDED.spam)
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

/** Whether the user opens enough of their mail for the rest to stand out. */
function isOpened(trials: Trial[]): boolean {
  const good = trials.filter(({ learnedAs }) => learnedAs === "ham");
  const withEvidence = (...kinds: Evidence[]): number =>
    good.filter(({ testimony }) => kinds.includes(testimony.evidence ?? "opened")).length;
  return withEvidence("opened", "answered", "deleted") >= Math.min(ENOUGH_GOOD, withEvidence("unopened"));
}

/** A user may open next to nothing, or keep their mail on their computer. That is then all the good mail there is. */
function groupsToBelieve(
  trials: Trial[],
  opensMail: boolean,
): Record<"takenAsRead" | "believedAtFirst", Group[]> {
  const good = trials.filter(({ learnedAs }) => learnedAs === "ham");
  const sizeOf = (group: Group): number => good.filter(({ credit }) => credit === group).length;
  const sure = good.filter(({ credit }) => !isGroup(credit)).length;
  const takenAsRead: Group[] = opensMail ? ["opened"] : ["opened", "unopened"];
  if (sure + sizeOf("opened") < Math.min(ENOUGH_GOOD, sizeOf("vanished"))) takenAsRead.push("vanished");
  return { takenAsRead, believedAtFirst: sure >= ENOUGH_GOOD ? [] : takenAsRead };
}

function guessSpam(trials: Trial[], threshold: number): void {
  for (const trial of trials) {
    const isOpen = trial.learnedAs === null && isGroup(trial.credit);
    const margin = trial.testimony.evidence === "deleted" ? OPENED_MARGIN : 0;
    if (isOpen && trial.raw >= threshold + margin && mayBeGuessed(trial.testimony)) trial.learnedAs = "spam";
  }
}
