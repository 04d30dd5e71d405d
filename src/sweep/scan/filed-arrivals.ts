import { hasFlag } from "../../imap/keywords.js";
import type { Copy, LearningState, Side } from "../../store/ledger/copies.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import { isDeleted } from "../keywords.js";
import { hasJustLeft } from "./arrivals.js";
import { isUndoneElsewhere } from "./origin.js";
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
  const copies = ledger.copies.anywhere(fingerprint);
  const binned = copies.filter((copy) => copy.side === "junk" || copy.side === "trash");
  const junked = binned.find((copy) => copy.side === "junk");
  // A server's rule may copy all mail into a folder, and a folder of all mail may show Junk and Trash.
  if (!junked || binned.some(({ gone }) => !gone)) return undefined;
  const leftAt = Math.max(...binned.map(({ notedAt }) => notedAt));
  // Such a copy outlasts the emptying of Junk, so only a departure since the last sweep counts.
  if (leftAt < (ledger.facts.get("lastSweepAt") ?? 0)) return undefined;
  const said = ledger.verdicts.get(fingerprint);
  if (said?.label === "ham" || (said?.label && said.at > leftAt)) return undefined;
  // A server with labels shows what another machine has put back in the Inbox here too.
  if (isUndoneElsewhere({ flags, verdict: said })) return undefined;
  const sinceVerdict = copies.filter(({ notedAt }) => !said?.label || notedAt > said.at);
  return isRefiled(ledger, side, sinceVerdict) ? undefined : junked;
}

/** Whether it is a copy that lay outside Junk all along, and has only changed its folder or its UID. */
function isRefiled(ledger: Ledger, side: Side, copies: Copy[]): boolean {
  // In a folder of all mail, that may be the only sign of a move to a Trash that is not read.
  if (side === "all" && ledger.facts.get("folderUse")?.trash.length) return false;
  return copies.some((copy) => copy.side === side && hasJustLeft(ledger, copy));
}

/** The known copies of an arrival whose presence says how it came, and so has to be confirmed first. */
export function tellingTwins(ledger: Ledger, side: Side, age: Age, { fingerprint }: Sighting): Copy[] {
  if (age === "older") return [];
  const copies = ledger.copies.anywhere(fingerprint);
  const hasBeenInJunk = copies.some((copy) => copy.side === "junk");
  return copies.filter((copy) => {
    // A client may file mail by copying it, and only mark the original as deleted. So does a move of ours.
    if (copy.side === "inbox") return side === "archive" && age === "added" && !ledger.tasks.of(copy.id);
    return copy.side === "junk" || (hasBeenInJunk && copy.side === side);
  });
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
