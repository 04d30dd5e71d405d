import type { Label } from "../filter/classifier.js";
import type { ClassifierOptions } from "../filter/create.js";
import type { Labelled } from "../store/examples.js";
import type { CheckpointDetails } from "./recipe.js";

/** How far a classifier has moved from what a rebuild would give: one is then due, or must come first. */
export type Drift = "slight" | "due" | "unsafe";

/** A rebuild also looks for suspects and drops evicted examples, so it is due after this much growth. */
const GROWTH = { share: 0.1, least: 10 };
/** Or after this long, however little is new: it also takes in what has been opened, filed or deleted. */
const LONGEST_LAG_MS = 20 * 3_600_000;

/**
 * The mix leans to whatever it learned last, so a run of spam makes good mail look like spam. The smaller
 * the model, the shorter the run that it can take. A rebuild spreads the run among the good mail.
 */
const SAFE_SPAM = { share: 1 / 60, least: 5, most: 40 };

export function learnedSinceBuild(details: CheckpointDetails, newer: Labelled[]): Record<Label, number> {
  const learned = { ...details.learnedSince };
  for (const { label } of newer) learned[label]++;
  return learned;
}

/** `newer` are the examples taught since the checkpoint was saved, and `waiting` counts those that only a rebuild takes in. */
export function driftOf(
  details: CheckpointDetails,
  { newer, waiting }: { newer: Labelled[]; waiting: number },
  options: ClassifierOptions,
): Drift {
  const { ham, spam } = learnedSinceBuild(details, newer);
  // The classic classifiers only count, in any order.
  if (options.classifier === "mix") {
    const safe = Math.min(SAFE_SPAM.most, Math.max(SAFE_SPAM.least, details.built * SAFE_SPAM.share));
    if (spam > safe) return "unsafe";
    // Early, so that the daemon has rebuilt in the background before a sweep would have to wait.
    if (spam > safe / 2) return "due";
  }
  const added = ham + spam + waiting;
  if (added > 0 && Date.now() - Date.parse(details.builtAt) > LONGEST_LAG_MS) return "due";
  return added >= Math.max(GROWTH.least, details.built * GROWTH.share) ? "due" : "slight";
}
