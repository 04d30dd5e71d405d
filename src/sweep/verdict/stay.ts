import { hasFlag } from "../../imap/keywords.js";
import type { Cause } from "../../store/ledger/history.js";
import type { Stay } from "../../store/ledger/verdicts.js";
import { KEYWORD } from "../keywords.js";

// A message that must stay has a `Stay` among the user's verdicts, and no sweep moves it. Every sign that the
// user wants a message in the Inbox ends up there.

/** The user is known to have brought the message back, where the other reasons only make that possible. */
export function isBroughtBack(stay: Stay | null | undefined): boolean {
  return stay === "rescued" || stay === "undone";
}

/** Somebody put the message in the Inbox, so there is no point in judging it again. */
export function wasPutInInbox(stay: Stay | null | undefined): boolean {
  return stay === "returned" || isBroughtBack(stay);
}

/** Of two reasons, the one that says more about what the user did; in a tie, the earlier. */
export function weightier(earlier: Stay | null, later: Stay): Stay {
  const weight = (stay: Stay): number => ["returned", "undone", "rescued"].indexOf(stay);
  return earlier && weight(earlier) >= weight(later) ? earlier : later;
}

/** The reason that a message's own flags give. A keyword may have been set by a Spambroom on another machine. */
export function stayFromFlags(flags: string[]): Stay | null {
  if (hasFlag(flags, KEYWORD.rescued) || hasFlag(flags, KEYWORD.undone)) return "returned";
  return hasFlag(flags, "\\Answered") ? "answered" : null;
}

/** How the history names a reason. */
export function causeOfStay(stay: Stay): Cause {
  return stay === "maybe-rescued" || stay === "answered" ? stay : "held";
}
