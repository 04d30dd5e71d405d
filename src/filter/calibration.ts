import { classicScore } from "./classic/rule.js";
import type { Label, Reason, Verdict } from "./classifier.js";
import { type Familiarity, SENDER_WEIGHTS } from "./familiarity.js";
import { NEEDED, spamThreshold, type Sample } from "./threshold.js";

export type Strictness = "careful" | "normal" | "eager";

/** On the 0-100 scale: a score at or above a threshold earns its verdict. */
export interface Thresholds {
  unsure: number;
  spam: number;
}

export interface Policy {
  strictness: Strictness;
  /** Fixed thresholds, which override the strictness. */
  thresholds?: Partial<Thresholds>;
  /** The classic classifiers keep their own rule. Only "mix", the default, has a calibrated one. */
  classifier?: "mix" | "tokens" | "unigram";
}

/** Plain JSON, saved with the weights. */
export interface Calibration extends Sample {
  boundary: number;
  /** The raw score that is shown as 90. */
  threshold: number;
}

export interface Judgement {
  score: number;
  verdict: Verdict;
  /** False while there is too little evidence to move mail: flag it instead. */
  canMove: boolean;
}

export interface Readiness {
  /** Enough has been learned to move mail. */
  ready: boolean;
  /** How many more of each are needed to be ready. */
  needed: Record<Label, number>;
}

const SCORES_KEPT = 3000;

const SPAM_AT: Record<Strictness, number> = { careful: 95, normal: 90, eager: 80 };
const UNSURE_AT = 50;
/** The raw distance from a score of 50 to one of 90. */
const UNSURE_WIDTH = 0.4;

function rounded(raw: number): number {
  return Math.round(raw * 1e4) / 1e4;
}

export function calibrate(
  boundary: number,
  { ham, spam, certain, weeded }: Sample = { ham: [], spam: [], certain: [], weeded: false },
): Calibration {
  const recent = (raws: number[]): number[] => raws.slice(-SCORES_KEPT).map(rounded);
  const sample = { ham: recent(ham), spam: recent(spam), certain: recent(certain), weeded };
  return { ...sample, boundary, threshold: spamThreshold(sample) };
}

/** Takes in the raw score that a message got just before it was learned. */
export function observe(calibration: Calibration, raw: number, label: Label): void {
  const raws = calibration[label];
  if (raws.push(rounded(raw)) > SCORES_KEPT) raws.shift();
  calibration.threshold = spamThreshold(calibration);
}

function thresholdsOf({ strictness, thresholds }: Policy): Thresholds {
  const spam = thresholds?.spam ?? SPAM_AT[strictness];
  return { spam, unsure: Math.min(spam, thresholds?.unsure ?? UNSURE_AT) };
}

/** A logistic curve through the account's threshold, so that 90 means the same on every account. */
function scoreOf({ boundary, threshold }: Calibration, raw: number, { classifier = "mix" }: Policy): number {
  if (classifier !== "mix") return classicScore(raw, boundary);
  return Math.floor(100 / (1 + 9 ** ((threshold - raw) / UNSURE_WIDTH - 1)));
}

/** What is known of the sender, as an addition to the raw score. The classic classifiers have other scales, and go without. */
export function senderWeight(
  familiarity: Familiarity,
  { classifier = "mix" }: Pick<Policy, "classifier">,
): Reason | undefined {
  const known = classifier === "mix" ? SENDER_WEIGHTS[familiarity] : undefined;
  return known && { kind: "header", ...known };
}

/** Where the learners' score and the knowledge of the sender meet. */
export function judge(
  calibration: Calibration,
  raw: number,
  policy: Policy,
  familiarity: Familiarity = "stranger",
): Judgement {
  const score = scoreOf(calibration, raw + (senderWeight(familiarity, policy)?.weight ?? 0), policy);
  const limits = thresholdsOf(policy);
  const verdict = score >= limits.spam ? "spam" : score >= limits.unsure ? "unsure" : "ham";
  return { score, verdict, canMove: readinessOf(calibration).ready };
}

export function readinessOf({ ham, spam }: Sample): Readiness {
  const needed = { ham: Math.max(0, NEEDED.ham - ham.length), spam: Math.max(0, NEEDED.spam - spam.length) };
  return { ready: needed.ham + needed.spam === 0, needed };
}
