import type { Folder } from "../../imap/folder.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Changes } from "./changes.js";

// UIDs that a junk folder gave out and that are not there now were messages that came and went, perhaps to the Inbox.

export interface JunkGaps {
  /** How many messages went through unseen. */
  passed: number;
  /** More may have, and the UIDs cannot tell. */
  isUncertain: boolean;
}

export function gapsIn({ gaps, endsInGap, leftUnread }: Changes, skipsUids: boolean): JunkGaps {
  if (gaps === null) return { passed: leftUnread, isUncertain: true };
  if (!skipsUids) return { passed: leftUnread + gaps, isUncertain: false };
  // Zimbra numbers all folders from one counter. Only UIDNEXT, which follows the folder's last arrival, means anything.
  return { passed: leftUnread + Number(endsInGap), isUncertain: gaps > 0 };
}

/** What has been found since the last sweep that came to its end. */
export function knownGaps({ facts }: Ledger): JunkGaps {
  return { passed: facts.get("passedThroughJunk") ?? 0, isUncertain: facts.get("junkIsUncertain") ?? false };
}

export function anyGaps({ passed, isUncertain }: JunkGaps): boolean {
  return passed > 0 || isUncertain;
}

/** Call it in the transaction that advances the folder's last UID, so that each gap counts once. */
export function noteJunkGaps(ledger: Ledger, changes: Changes): void {
  addGaps(ledger, gapsIn(changes, ledger.facts.get("skipsUids") ?? false));
}

/** A junk folder could not be read, so anything may have gone through it. */
export function noteJunkUnread(ledger: Ledger): void {
  addGaps(ledger, { passed: 0, isUncertain: true });
}

function addGaps(ledger: Ledger, found: JunkGaps): void {
  const { facts } = ledger;
  // Before the first training there is no new mail to mistake a rescue for.
  if (!anyGaps(found) || facts.get("trainedAt") === undefined) return;
  facts.set("passedThroughJunk", found.passed + knownGaps(ledger).passed);
  facts.set("passedThroughJunkAt", Date.now());
  if (found.isUncertain) facts.set("junkIsUncertain", true);
}

/** Once a sweep has judged all new mail, whatever went through Junk has been dealt with. */
export function clearJunkGaps({ facts }: Ledger): void {
  facts.clear("passedThroughJunk");
  facts.clear("junkIsUncertain");
}

/**
 * Our own move shows how a server numbers, since nothing passes through a folder in so short a time. `before` is the
 * target as it was just before, and `uids` are those that it has beside the known ones.
 */
export function noteNumbering({ facts }: Ledger, before: Folder, uids: number[]): void {
  const { uidNext, uidNextIsGuess } = before;
  const skipsUids = uids.filter((uid) => uid >= uidNext).some((uid, index) => uid !== uidNext + index);
  if (!uidNextIsGuess && skipsUids !== (facts.get("skipsUids") ?? false)) facts.set("skipsUids", skipsUids);
}
