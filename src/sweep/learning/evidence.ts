import type { Label } from "../../filter/classifier.js";
import { hasFlag, junkKeyword } from "../../imap/keywords.js";
import type { NewExample, Source } from "../../model/model.js";
import type { LearningState } from "../../store/ledger/copies.js";
import { isDeleted, KEYWORD } from "../keywords.js";
import { arrivalTime, type Mail } from "../scan/sighting.js";
import type { Judged } from "../verdict/judge.js";

/** Flags that rule out learning a message as ham, without making it spam. Our own marks are no such thing. */
export function rulesOutHam(flags: string[]): boolean {
  return (
    (junkKeyword(flags) === "junk" && !hasFlag(flags, KEYWORD.spam)) ||
    isDeleted(flags) ||
    hasFlag(flags, KEYWORD.undone)
  );
}

/**
 * Spam that stays for the sake of a list, trust or the mode must not become an example of good mail. But a filter that
 * is not fit to move mail has to learn from what it has flagged, or it would never become so.
 */
export function learningStateAfter(
  { mail, verdict, judgement }: Judged,
  { isBraked }: { isBraked: boolean },
): LearningState {
  const isSpam = judgement.verdict === "spam" ? judgement.canMove && !isBraked : verdict === "spam";
  return isSpam || rulesOutHam(mail.flags) ? "excluded" : "waiting";
}

/** A message as an example that its folder or its flags vouch for. */
export function exampleOf(mail: Mail, label: Label, source: Source): NewExample {
  const { fingerprint, packed, excerpt } = mail;
  return { fingerprint, excerpt: packed ?? excerpt, label, source, receivedAt: arrivalTime(mail) };
}
