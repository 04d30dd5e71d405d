import type { Folder } from "../../imap/folder.js";
import type { LearningState } from "../../store/ledger/copies.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { UserVerdicts } from "../corrections/user-verdicts.js";
import { trailOf } from "../scan/arrivals.js";
import type { FolderWatch } from "../scan/folder-watch.js";
import type { Locations } from "../scan/locations.js";
import { originInInbox } from "../scan/origin.js";
import type { Reader } from "../scan/reader.js";
import type { Sighting } from "../scan/sighting.js";
import type { UnreadableMail } from "../scan/unreadable.js";
import { rulesOutHam } from "./evidence.js";

export interface SurveyParts {
  ledger: Ledger;
  unreadable: UnreadableMail;
  reader: Reader;
  locations: Locations;
  watch: FolderWatch;
  verdicts: Pick<UserVerdicts, "keep">;
}

/** Enters mail that a folder held before Spambroom knew it. Being in the ledger, it is never taken for new. */
export function noteExisting(
  { ledger, locations, verdicts }: SurveyParts,
  path: string,
  messages: Sighting[],
  learning: LearningState,
): void {
  const rescuesAreForgotten = ledger.facts.get("trainedAt") === undefined && ledger.replacesDamaged;
  for (const message of messages) {
    const { kind } = originInInbox(trailOf(ledger, message));
    if (kind !== "delivered") verdicts.keep(message.fingerprint, kind);
    if (rescuesAreForgotten) verdicts.keep(message.fingerprint, "unrecorded");
    locations.enter(path, message, rulesOutHam(message.flags) ? "excluded" : learning);
  }
}

/** Enters these messages from their headers alone, and ends the first look at the folder. */
export async function survey(parts: SurveyParts, folder: Folder, uids: number[]): Promise<void> {
  const { ledger, unreadable, reader, locations } = parts;
  const advance = reader.progress(`Noting older mail in ${folder.path}`, uids.length);
  for await (const batch of reader.headers(folder, uids)) {
    ledger.transaction(() => {
      noteExisting(parts, folder.path, batch.messages, "awaits-training");
      unreadable.note(folder.path, batch);
    });
    advance(batch);
  }
  ledger.transaction(() => {
    locations.finishLook(folder);
    locations.advanceFlags(folder.path, folder.highestModseq, parts.watch.countersOf(folder.path)?.unseen);
  });
}
