import type { Label } from "./classifier.js";
import { type Familiarity, isKnownGood, isUnwelcome } from "./familiarity.js";

/**
 * What was seen of an example that has its label from a folder. `vanished` mail has left the server without going
 * through Trash, perhaps for a folder on the user's computer. `swept` is a sweep's own move that the user has left
 * in Junk, and `undone` one that they took back without a verdict.
 */
export const EVIDENCE = [
  "answered",
  "opened",
  "unopened",
  "deleted",
  "deleted-unopened",
  "vanished",
  "swept",
  "undone",
] as const;
export type Evidence = (typeof EVIDENCE)[number];

/** An example with one of these is stored for the audit to weigh, and is neither counted nor exported. */
export const WITHOUT_LABEL: readonly Evidence[] = ["deleted", "deleted-unopened", "swept", "undone"];

export function hasLabel(evidence: Evidence | null | undefined): boolean {
  return !evidence || !WITHOUT_LABEL.includes(evidence);
}

export function isDiscarded(evidence: Evidence | null | undefined): boolean {
  return evidence === "deleted" || evidence === "deleted-unopened" || evidence === "vanished";
}

export interface Testimony {
  label: Label;
  source: "folder" | "kept" | "user" | "file";
  /** Without it, ham counts as opened. */
  evidence?: Evidence | null;
  /** The address, where the mailbox shows it. */
  sender?: string;
  familiarity?: Familiarity;
}

/**
 * How far an example's label is believed.
 * - `given`: the user's verdict or file. `certain`: answered, or from a sender who is well known.
 * - `likely`: from a sender who is known on little. It is good unless it is blatant.
 * - `opened`, `unopened`, `vanished`, `deleted`: the audit weighs each such group by itself.
 * - `junk`: spam by its folder. `swept`: a guess, unless it is plainly good.
 * - `disputed`: in Junk, but from a known sender. `void`: says nothing.
 */
export type Credit =
  | "given"
  | "certain"
  | "likely"
  | "opened"
  | "unopened"
  | "vanished"
  | "deleted"
  | "junk"
  | "swept"
  | "disputed"
  | "void";

export function creditOf({ label, source, evidence, familiarity = "stranger" }: Testimony): Credit {
  if (source === "user" || source === "file") return "given";
  if (evidence === "undone") return "void";
  if (label === "spam")
    return isKnownGood(familiarity) ? "disputed" : evidence === "swept" ? "swept" : "junk";
  if (evidence === "answered") return "certain";
  if (isKnownGood(familiarity)) return familiarity === "regular" ? "likely" : "certain";
  if (isDiscarded(evidence)) return evidence === "vanished" ? "vanished" : "deleted";
  // A newsletter that is never opened and never junked is tolerated, which is as much as opening one message shows.
  return evidence === "unopened" && familiarity !== "recurring" ? "unopened" : "opened";
}

/** Only mail from someone whom the user has never shown any interest in may be guessed to be spam. */
export function mayBeGuessed({ evidence, familiarity = "stranger" }: Testimony): boolean {
  const isIgnored = evidence === "unopened" || (isDiscarded(evidence) && evidence !== "vanished");
  return isIgnored && isUnwelcome(familiarity);
}
