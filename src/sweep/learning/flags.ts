import type { Folder } from "../../imap/folder.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import { attentionOf } from "../scan/description.js";
import type { FolderWatch } from "../scan/folder-watch.js";
import type { Locations } from "../scan/locations.js";
import { rulesOutHam } from "./evidence.js";
import { forgetAssumedHam, type ForgetParts } from "./withdrawal.js";

/** Without CONDSTORE, the flags of this many of the newest messages are fetched whenever the folder has changed. */
const MOST_WATCHED = 1000;

export interface FlagParts extends ForgetParts {
  ledger: Ledger;
  locations: Locations;
  watch: FolderWatch;
}

/** Notes what the user has opened or answered, or has marked as junk or as deleted. */
export async function takeInFlags(parts: FlagParts, folder: Folder): Promise<void> {
  const { ledger, locations, watch } = parts;
  const { path, highestModseq } = folder;
  const since = ledger.folders.get(path)?.modseq;
  if (since && since === highestModseq) return;
  const changed =
    (since && (await folder.changesSince(since))) ||
    (await folder.flags({ among: ledger.copies.watchedForFlags(path, MOST_WATCHED) }));
  ledger.transaction(() => {
    for (const [uid, flags] of changed) {
      const copy = ledger.copies.at(path, uid);
      if (!copy || copy.learning === "excluded") continue;
      // Marking a message unread again does not undo having read it.
      if (attentionOf(flags) > copy.attention) locations.setAttention(copy.id, attentionOf(flags));
      if (!rulesOutHam(flags)) continue;
      locations.setLearning(copy.id, "excluded");
      forgetAssumedHam(parts, copy.fingerprint);
    }
    locations.advanceFlags(path, highestModseq, watch.countersOf(path)?.unseen);
  });
}
