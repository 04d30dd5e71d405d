import type { Label } from "../../filter/classifier.js";
import { hasFlag, junkKeyword } from "../../imap/keywords.js";
import type { NewExample, Source } from "../../model/model.js";
import type { LearningState } from "../../store/ledger/copies.js";
import { isDeleted, KEYWORD } from "../keywords.js";
import type { JunkArrival } from "../scan/arrivals.js";
import { arrivalTime, type Mail } from "../scan/sighting.js";
import type { Judged } from "../verdict/judge.js";

/** Flags that rule out learning a message as ham, without making it spam. */
export function rulesOutHam(flags: string[]): boolean {
  return (
    junkKeyword(flags) === "junk" ||
    isDeleted(flags) ||
    hasFlag(flags, KEYWORD.unsure) ||
    hasFlag(flags, KEYWORD.undone)
  );
}

/** How far a message that was judged ham is on its way to being learned. */
export function learningStateOf(flags: string[]): LearningState {
  if (rulesOutHam(flags)) return "excluded";
  if (hasFlag(flags, "\\Answered")) return "answered";
  return hasFlag(flags, "\\Seen") ? "read" : "unread";
}

export function learningStateAfter({ mail, verdict, judgement }: Judged): LearningState {
  // Spam that the allow list lets through must not become an example of good mail.
  return verdict === "ham" && judgement.verdict !== "spam" ? learningStateOf(mail.flags) : "excluded";
}

/** A message as an example that its folder or its flags vouch for. */
export function exampleOf(mail: Mail, label: Label, source: Source): NewExample {
  const { fingerprint, packed, excerpt } = mail;
  return { fingerprint, excerpt: packed ?? excerpt, label, source, receivedAt: arrivalTime(mail) };
}

/** The spam that the provider caught. What the user dragged there is learned as a verdict. */
export function examplesInJunk(arrivals: JunkArrival[]): NewExample[] {
  return arrivals
    .filter(({ kind, mail }) => kind === "delivered" && mail.excerpt)
    .map(({ mail }) => exampleOf(mail as Mail, "spam", "folder"));
}
