import type { Label } from "../../src/daemon/api/types.js";
import { text } from "./strings.js";

/** What a correction did. */
export interface Outcome {
  label: Label;
  corrected: number;
  moved: number;
  /** Thunderbird's names for the junk folders that messages went to, or left. */
  junk: string[];
  /** Whether some of the moves wait for the next sweep. */
  delayed: boolean;
  /** How many wait for the daemon. */
  queued: number;
  /** Why, for each message that could not be corrected. */
  failures: string[];
}

export function describeOutcome({
  label,
  corrected,
  moved,
  junk,
  delayed,
  queued,
  failures,
}: Outcome): string {
  const sentences = [];
  const folder = junk.join(", ") || text("someJunkFolder");
  if (corrected === 1) sentences.push(text(moved ? `markedAndMoved_${label}` : `marked_${label}`, folder));
  if (corrected > 1) sentences.push(text(`markedMany_${label}`, corrected));
  if (corrected > 1 && moved) sentences.push(text(`movedMany_${label}`, moved, folder));
  if (delayed) sentences.push(text("movedLater"));
  if (queued) sentences.push(text("learnedLater"));
  if (failures[0]) sentences.push(text("notCorrected", failures.length, failures[0]));
  return sentences.join(" ");
}
