import type { Assessment, Signal } from "../../src/daemon/api/types.js";
import { text } from "./strings.js";

/** An older daemon sends neither `signal` nor `explanation`. */
export type Received = Omit<Assessment, "signal" | "explanation"> & Partial<Assessment>;

/** What the button and the popup say about a message. */
export interface Summary {
  signal: Signal;
  headline: string;
  /** The headline for the button, where a bare "Spam" would read as one of the commands beside it. */
  state: string;
  /** The score to put beside the headline; null where it would mislead. */
  score: number | null;
  /** Stands in for the score. */
  mark: string;
  /** The correction, list or trust that settled the verdict, or was overridden. */
  cause: string | null;
  /** In English, and with text from the mail. */
  sentences: string[];
  /** What the reader should make of it. */
  notes: string[];
}

const MARKS: Record<Signal, string> = { good: "✓", neutral: "?", warning: "!", spam: "!" };

function signalOf({ signal, verdict, decidedBy }: Received): Signal {
  if (signal && signal in MARKS) return signal;
  if (verdict !== "ham") return verdict === "spam" ? "spam" : "warning";
  // The verdict alone does not tell a friend from a good imitation.
  return decidedBy === "user" ? "good" : "neutral";
}

/** False while nothing that the filter knows bears on the message. */
export function hasScore({ ready, decidedBy, reasons }: Received): boolean {
  return ready || decidedBy !== "filter" || reasons.for.length + reasons.against.length > 0;
}

function causeOf({ overridden, decidedBy, senderList }: Received): string | null {
  if (overridden) return overridden;
  if (decidedBy === "filter") return null;
  const isIndirect = (decidedBy === "allow" || decidedBy === "block") && senderList === null;
  return text(isIndirect ? `decidedThrough_${decidedBy}` : `decidedBy_${decidedBy}`);
}

/** `isSwept` is false for mail of no Spambroom account, which is never shown in green. */
export function summaryOf(assessment: Received, isSwept = true): Summary {
  const { verdict, ready, decidedBy, explanation = [] } = assessment;
  const signal = signalOf(assessment);
  const isImitation = signal === "warning" && verdict === "ham";
  const isLearning = signal === "neutral" && !hasScore(assessment);
  // An imitation can score as low as the mail that it copies.
  const showsScore = hasScore(assessment) && !isImitation;
  const notes = [];
  if (isLearning) notes.push(text("learningHelp"));
  else if (signal === "neutral" || signal === "warning") notes.push(text(`meaning_${signal}`));
  if (showsScore && !ready && decidedBy === "filter") notes.push(text("meaning_rough"));
  const headline = text(isLearning ? "learning" : isImitation ? "warningSigns" : `verdict_${verdict}`);
  return {
    signal: signal === "good" && !isSwept ? "neutral" : signal,
    headline,
    state: isLearning || isImitation ? headline : text("buttonLabel", headline),
    score: showsScore ? Math.round(assessment.score) : null,
    mark: MARKS[signal],
    cause: causeOf(assessment),
    sentences: explanation,
    notes,
  };
}
