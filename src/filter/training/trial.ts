import type { Classifier, Label } from "../classifier.js";
import type { Credit, Testimony } from "../evidence.js";

/** An example under audit. */
export interface Trial<Features = unknown> {
  testimony: Testimony;
  credit: Credit;
  features: Features;
  fold: number;
  /** Its raw score from a model that had learned neither it nor its sender. */
  raw: number;
  /** What it is learned as; null to leave it out. */
  learnedAs: Label | null;
}

export const FOLDS = 3;

/**
 * All of a sender's mail shares a fold, so that it is scored as a stranger's would be. Without a sender, folds are
 * stretches of time, since spam comes in runs that a random split would find on both sides.
 */
export function foldOf(sender: string | undefined, place: number): number {
  if (!sender) return Math.floor(place * FOLDS);
  let hash = 2166136261;
  for (let at = 0; at < sender.length; at++) hash = Math.imul(hash ^ sender.charCodeAt(at), 16777619);
  return (hash >>> 8) % FOLDS;
}

/**
 * Those of `items` that have a label, with each label spread evenly over the whole run: an online learner leans to
 * whatever it saw last. `place` is from 0 for the first of a label to 1 for its last.
 */
export function interleave<Item>(
  items: readonly Item[],
  labelOf: (item: Item) => Label | null,
): { item: Item; label: Label; place: number }[] {
  return (["ham", "spam"] as const)
    .flatMap((label) => {
      const some = items.filter((item) => labelOf(item) === label);
      return some.map((item, nth) => ({ item, label, place: (nth + 0.5) / some.length }));
    })
    .sort((a, b) => a.place - b.place);
}

/** Gives each trial its `raw`. Returns the last of the models, for mail that was not among the trials. */
export function crossValidate<Features>(
  create: () => Classifier<Features>,
  trials: Trial<Features>[],
  onFold: () => void,
): Classifier<Features> {
  const lessons = interleave(trials, ({ learnedAs }) => learnedAs);
  for (let fold = 0; ; fold++) {
    const classifier = create();
    for (const { item, label } of lessons) if (item.fold !== fold) classifier.learn(item.features, label);
    for (const trial of trials) if (trial.fold === fold) trial.raw = classifier.score(trial.features);
    onFold();
    if (fold + 1 === FOLDS) return classifier;
  }
}
