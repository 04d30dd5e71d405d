import type { Label } from "../../filter/classifier.js";
import type { Side } from "../../store/ledger/copies.js";
import type { PendingMove, UserVerdict } from "../../store/ledger/verdicts.js";

/** Whether a verdict that was made `at` this time, and has only now arrived, comes after all that is known. */
export function isLatest(
  label: Label,
  at: number,
  known: Pick<UserVerdict, "at" | "returnedAt"> | undefined,
): boolean {
  return !known || (at >= known.at && (label === "ham" || at >= known.returnedAt));
}

/**
 * A correction has waited for the server, and meanwhile the user has also moved the message, to the other side or
 * away and back. Tells whether that drag is the later word. IMAP does not say when a message was moved.
 */
export function isDragLater(
  pendingMove: PendingMove | null,
  { from, to }: { from: Side; to: Side },
): boolean {
  if (pendingMove === to) return false;
  // "Not spam" on a message that was dragged to Junk is how people mend a slip, and a wrong guess here loses no mail.
  return !(from === "inbox" && to === "junk");
}
