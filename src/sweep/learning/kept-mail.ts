import type { AccountSettings } from "../../config/settings.js";
import { ignoreRefusal } from "../../imap/errors.js";
import type { Folder } from "../../imap/folder.js";
import { junkKeyword } from "../../imap/keywords.js";
import type { Model, NewExample } from "../../model/model.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Teacher } from "../account.js";
import type { Locations } from "../scan/locations.js";
import type { Reader } from "../scan/reader.js";
import type { UnreadableMail } from "../scan/unreadable.js";
import { exampleOf, learningStateOf, rulesOutHam } from "./evidence.js";

/** Without CONDSTORE, the flags of this many of the newest messages are fetched on every sweep. */
const MOST_WATCHED = 1000;
const MOST_LEARNED_PER_SWEEP = 500;

interface Parts {
  ledger: Ledger;
  settings: Pick<AccountSettings, "sweep">;
  model: Pick<Model, "labelOf">;
  teacher: Teacher;
  unreadable: UnreadableMail;
  reader: Reader;
  locations: Locations;
}

/** Learns as ham what the user has answered, or has read and kept. */
export async function learnFromKeptMail(parts: Parts, folder: Folder): Promise<void> {
  const { ledger, settings, teacher, unreadable, reader, locations } = parts;
  // One message can fail the whole command. The flags are asked for again by the next sweep.
  await takeInFlags(parts, folder).catch(ignoreRefusal);
  const keptSince = Date.now() - settings.sweep.keptDays * 86_400_000;
  const isDue = unreadable.in(folder.path);
  const uids = ledger.copies
    .keptLongEnough(folder.path, keptSince, MOST_LEARNED_PER_SWEEP + isDue.size)
    .filter((uid) => isDue.get(uid) ?? true);
  for await (const batch of reader.read(folder, uids)) {
    ledger.transaction(() => {
      unreadable.note(folder.path, batch);
      const examples: NewExample[] = [];
      for (const mail of batch.messages) {
        const copy = ledger.copies.at(folder.path, mail.uid);
        if (!copy) continue;
        const isHam = !rulesOutHam(mail.flags);
        locations.setLearning(copy.id, isHam ? "learned" : "excluded");
        if (isHam) examples.push(exampleOf(mail, "ham", "kept"));
      }
      if (examples.length > 0) teacher.teach(...examples);
    });
  }
}

async function takeInFlags(parts: Parts, folder: Folder): Promise<void> {
  const { ledger, locations } = parts;
  const { path, highestModseq } = folder;
  const since = ledger.folders.get(path)?.modseq;
  if (since && since === highestModseq) return;
  const changed =
    (since && (await folder.changesSince(since))) ||
    (await folder.flags({ among: ledger.copies.watchedForFlags(path, MOST_WATCHED) }));
  ledger.transaction(() => {
    for (const [uid, flags] of changed) {
      const copy = ledger.copies.at(path, uid);
      if (!copy || copy.learning === "awaits-training" || copy.learning === "excluded") continue;
      if (copy.learning !== "learned") {
        if (copy.learning !== learningStateOf(flags)) locations.setLearning(copy.id, learningStateOf(flags));
      } else if (junkKeyword(flags) === "junk") {
        locations.setLearning(copy.id, "excluded");
        forgetAssumedHam(parts, copy.fingerprint);
      }
    }
    locations.advanceFlags(path, highestModseq);
  });
}

/** Forgets a message that was taken for ham only because it sat in the Inbox. */
export function forgetAssumedHam(
  { model, teacher }: Pick<Parts, "model" | "teacher">,
  fingerprint: string,
): void {
  const { label, source } = model.labelOf(fingerprint) ?? {};
  if (label === "ham" && (source === "folder" || source === "kept")) teacher.forget(fingerprint);
}
