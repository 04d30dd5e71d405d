import type { Folder } from "../../imap/folder.js";
import type { Ledger } from "../../store/ledger/ledger.js";

/**
 * UIDs that a junk folder gave out and that are not there now were messages that came and went, perhaps to the
 * Inbox. Call this once the folder's new mail has been entered, and before its last UID is advanced.
 */
export function noteJunkGaps({ folders, copies, facts }: Ledger, { path, uidNext }: Folder): void {
  const state = folders.get(path);
  if (!state?.surveyed) return;
  const unseen = uidNext - 1 - state.lastUid - copies.uidsAbove(path, state.lastUid).length;
  if (unseen > 0) facts.set("passedThroughJunk", unseen + (facts.get("passedThroughJunk") ?? 0));
}

/** Once a sweep has judged all new mail, whatever went through Junk has been dealt with. */
export function clearJunkGaps({ facts }: Ledger): void {
  facts.clear("passedThroughJunk");
}
