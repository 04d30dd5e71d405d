import { hasFlag } from "../../imap/keywords.js";
import type { Copy, LearningState, Side } from "../../store/ledger/copies.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import { isDeleted, KEYWORD } from "../keywords.js";
import type { Sighting } from "./sighting.js";

const MOST_WITHOUT_QUESTION = 5;

/**
 * How a message stands to the last look at its folder: it has been `added` since, is `older`, or is in a folder that
 * is seen for the first time.
 */
export type Age = "added" | "older" | "first-look";

/** The copy that a message has left Junk as, if the user has dragged it from there into this folder. */
export function rescuedFrom(
  ledger: Ledger,
  side: Side,
  age: Age,
  { fingerprint, flags }: Sighting,
): Copy | undefined {
  if ((side !== "archive" && side !== "all") || age === "older" || isDeleted(flags)) return undefined;
  // Another machine has undone a sweep, which is no verdict.
  if (hasFlag(flags, KEYWORD.undone) && !ledger.verdicts.get(fingerprint)) return undefined;
  const copies = ledger.copies.anywhere(fingerprint);
  const binned = copies.filter((copy) => copy.side === "junk" || copy.side === "trash");
  const junked = binned.find((copy) => copy.side === "junk");
  // A server's rule may copy all mail into a folder, and a folder of all mail may show Junk and Trash.
  if (!junked || binned.some(({ gone }) => !gone)) return undefined;
  const leftAt = Math.max(...binned.map(({ notedAt }) => notedAt));
  // Such a copy outlasts the emptying of Junk, so only a departure since the last sweep counts.
  if (leftAt < (ledger.facts.get("lastSweepAt") ?? 0)) return undefined;
  const said = ledger.verdicts.get(fingerprint);
  return said?.label === "ham" || (said?.label && said.at > leftAt) ? undefined : junked;
}

/** Junk has been renamed, or emptied into a bin that is not known for one. Nobody rescues most of their spam. */
export function isTooManyToBeRescues(ledger: Ledger, count: number, junkFolders: string[]): boolean {
  return (
    count > MOST_WITHOUT_QUESTION &&
    count > junkFolders.reduce((sum, path) => sum + ledger.copies.count(path), 0)
  );
}

export function learningStateIn(side: Side, age: Age, { flags }: Sighting): LearningState {
  if (side === "sent" || isDeleted(flags) || hasFlag(flags, "\\Draft")) return "excluded";
  return age === "added" ? "waiting" : "awaits-training";
}
