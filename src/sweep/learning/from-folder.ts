import type { AccountSettings } from "../../config/settings.js";
import type { Label } from "../../filter/classifier.js";
import type { Folder } from "../../imap/folder.js";
import type { Model } from "../../model/model.js";
import { ATTENTION, type Copy } from "../../store/ledger/copies.js";
import { isExempt, trailOf } from "../scan/arrivals.js";
import { attentionOf } from "../scan/description.js";
import { originInInbox } from "../scan/origin.js";
import type { Mail } from "../scan/sighting.js";
import { mapYielding } from "../scan/yielding.js";
import type { Roles } from "../session/roles.js";
import { exampleOf, rulesOutHam } from "./evidence.js";
import { noteExisting, survey, type SurveyParts } from "./existing-mail.js";

interface Parts extends SurveyParts {
  /** The account's. */
  name: string;
  settings: Pick<AccountSettings, "train">;
  model: Model;
  roles: Pick<Roles, "sideOf">;
  options: Parameters<Model["prepare"]>[0];
}

const EVIDENCE_OF = ["unopened", "opened", "answered"] as const;

export interface Training {
  /** The model could already tell spam from ham when this training began. */
  ready: boolean;
  /** Also read what was learned once and is no longer among the examples. */
  relearn: boolean;
}

export function isBeingSwept({ ledger, roles }: Pick<Parts, "ledger" | "roles">, path: string): boolean {
  return roles.sideOf(path) === "inbox" && ledger.folders.isSurveyed(path);
}

/** Stores as examples those of the folder's newest messages that are not examples yet. */
export async function learnFromFolder(
  parts: Parts,
  folder: Folder,
  label: Label,
  newUids: number[],
  training: Training,
): Promise<void> {
  const { name, ledger, settings, model, unreadable, reader, locations } = parts;
  const { path } = folder;
  // New mail in a folder that is being swept stays new, so that the next sweep still judges it.
  const leavesNewMail = isBeingSwept(parts, path);
  const newest = [...ledger.copies.uidsAbove(path, 0), ...newUids]
    .sort((a, b) => b - a)
    .slice(0, settings.train.maxPerFolder);
  // Mail that a sweep has judged is learned in its own time, so that retraining teaches nothing that sweeps would not.
  const isDue = (copy: Copy | undefined): boolean =>
    copy?.learning === "learned"
      ? training.relearn && !model.labelOf(copy.fingerprint)
      : !copy || copy.learning === "awaits-training" || (copy.learning === "waiting" && !training.ready);
  const due = await mapYielding(newest, (uid) => isDue(ledger.copies.at(path, uid)));
  const uids = newest.filter((_, index) => due[index]);

  const advance = reader.progress(`Reading ${path}`, uids.length);
  for await (const batch of reader.read(folder, uids, { store: true })) {
    const { messages } = batch;
    const copies = ledger.snapshot(() => messages.map(({ uid }) => ledger.copies.at(path, uid)));
    const fit = await mapYielding([...messages.entries()], async ([index, mail]) => {
      if (isExempt(name, mail) || (label === "ham" && rulesOutHam(mail.flags))) return false;
      return !leavesNewMail || copies[index] !== undefined || looksWanted(parts, mail, training);
    });
    const examples = ledger.snapshot(() =>
      messages.flatMap((mail, index) => {
        if (!fit[index]) return [];
        const said = ledger.verdicts.get(mail.fingerprint)?.label;
        if (said) return exampleOf(mail, said, "user");
        const evidence = label === "ham" ? EVIDENCE_OF[attentionOf(mail.flags)] : undefined;
        return { ...exampleOf(mail, label, "folder"), evidence };
      }),
    );
    model.store(examples);
    ledger.transaction(() => {
      unreadable.note(path, batch);
      copies.forEach((copy, index) => {
        if (!copy) return;
        locations.setLearning(copy.id, fit[index] ? "learned" : "excluded");
        locations.describe(path, messages[index]!);
      });
      if (leavesNewMail) return;
      const unknown = (isFit: boolean): Mail[] =>
        messages.filter((_, at) => !copies[at] && fit[at] === isFit);
      noteExisting(parts, path, unknown(true), "learned");
      noteExisting(parts, path, unknown(false), "excluded");
    });
    advance(batch);
  }
  if (label === "spam" || leavesNewMail) return;
  const withinCap = new Set(newest);
  const older = newUids.filter((uid) => !withinCap.has(uid));
  await survey(parts, folder, older);
}

/** Whether mail that no sweep has judged yet may be learned as ham. Corrections are left to the sweep. */
async function looksWanted(
  { ledger, model, options }: Parts,
  mail: Mail,
  { ready }: Training,
): Promise<boolean> {
  const trail = { ...trailOf(ledger, mail), verdict: undefined };
  if (trail.copies.length > 0 || originInInbox(trail).kind !== "delivered") return false;
  if (!ready) return true;
  // The spam that the filter misses is just what it would find wanted here.
  if (attentionOf(mail.flags) === ATTENTION.none) return false;
  await model.prepare(options);
  return model.judge(mail.excerpt).verdict === "ham";
}
