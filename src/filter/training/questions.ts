import type { Label } from "../classifier.js";
import { isNearCopy, type Sketch } from "../near-copies.js";
import type { Trial } from "./trial.js";

/** Near-copies whose label the user could settle with one answer. The first is the one to show. */
export interface Doubt<Member> {
  members: Member[];
  /** What they may be, against their folder. */
  likely: Label;
}

const MOST_CANDIDATES = 800;
const MOST_DOUBTS = 100;

// In units of the mix's raw score, from that of mail which the model knows nothing about.
/** Below this, mail outside Junk is not worth asking about. */
const PLAINLY_GOOD = -0.5;
/** Below this, mail in Junk may be good. */
const UNLIKE_SPAM = -0.2;
/** Spam about here slips through now, and good mail here is in danger. */
const MOST_TELLING = { at: 0, spread: 0.5 };
/** Blatant spam teaches little, but is worth clearing out. */
const LEAST_WORTH = 0.05;

/** What is worth asking, the most telling first. An answer is worth more the more near-copies it covers. */
export function doubtsAmong<Features, Member extends Trial<Features>>(
  trials: Member[],
  neutral: number,
  sketchOf: (features: Features) => Sketch | undefined,
): Doubt<Member>[] {
  const candidates = trials
    .map((trial) => ({ trial, worth: worthOf(trial, trial.raw - neutral) }))
    .filter(({ worth }) => worth > 0)
    .sort((a, b) => b.worth - a.worth)
    .slice(0, MOST_CANDIDATES);
  const groups: (Doubt<Member> & { worth: number; sketch: Sketch | undefined })[] = [];
  for (const { trial, worth } of candidates) {
    const likely = trial.testimony.label === "ham" ? "spam" : "ham";
    const sketch = sketchOf(trial.features);
    const group =
      sketch &&
      groups.find((each) => each.likely === likely && each.sketch && isNearCopy(each.sketch, sketch));
    if (group) group.members.push(trial);
    else groups.push({ members: [trial], likely, worth, sketch });
  }
  const value = ({ worth, members }: (typeof groups)[number]): number => worth * Math.sqrt(members.length);
  return groups
    .sort((a, b) => value(b) - value(a))
    .slice(0, MOST_DOUBTS)
    .map(({ members, likely }) => ({ members, likely }));
}

/** From 0 to 1. */
function worthOf({ credit, learnedAs }: Trial, lean: number): number {
  if (credit === "disputed") return 1;
  if (credit === "junk" || credit === "swept") return lean < UNLIKE_SPAM ? Math.min(1, -lean) : 0;
  if (credit === "given" || credit === "certain" || credit === "void" || lean < PLAINLY_GOOD) return 0;
  const nearness = Math.exp(-(((lean - MOST_TELLING.at) / MOST_TELLING.spread) ** 2));
  // Most of what the audit let in is good, and hearing so changes nothing.
  if (learnedAs === "ham") return credit === "likely" ? 0 : nearness / 4;
  return Math.max(LEAST_WORTH, learnedAs === "spam" ? nearness / 2 : nearness);
}
