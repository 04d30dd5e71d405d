import type { Sample } from "../threshold.js";
import type { Trial } from "./trial.js";

const MOST_OF_A_SENDER = 12;

/** The scores from which the threshold is set. */
export function sampleOf(trials: Trial[], weeded: boolean): Sample {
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
