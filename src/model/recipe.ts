import type { Calibration, Policy } from "../filter/calibration.js";
import type { Label } from "../filter/classifier.js";
import { FEATURE_VERSION, type ClassifierOptions } from "../filter/create.js";
import type { Recencies } from "./recency.js";

/** The settings that a model depends on. Both `Settings` and `AccountSettings` have them. */
export interface FilterSettings extends ClassifierOptions, Omit<Policy, "classifier"> {
  maxExamples: number;
}

/** Near-copies whose label one answer would settle. The first is the one to show. */
export interface Question {
  fingerprints: string[];
  /** What they may be, against their folder. */
  likely: Label;
}

/** What a checkpoint records besides its weights. */
export interface CheckpointDetails {
  recipe: string;
  /** The store's revision at the last rebuild. */
  revision: number;
  builtAt: string;
  /** How many examples the last rebuild read, and how many have been learned on top of them. */
  built: number;
  learnedSince: Record<Label, number>;
  /** The last example that it read. */
  builtUpTo: number;
  /** The last example that the weights hold. Later ones are replayed. */
  upTo: number;
  calibration: Calibration;
  suspects: string[];
  questions: Question[];
  recency: Recencies;
}

/** All that decides what weights mean. A checkpoint made by another recipe is never used. */
export function recipeOf({ classifier, tokens }: ClassifierOptions): string {
  return JSON.stringify([FEATURE_VERSION, classifier, classifier === "tokens" ? tokens : null]);
}
