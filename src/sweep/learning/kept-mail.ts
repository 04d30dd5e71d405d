import type { AccountSettings } from "../../config/settings.js";
import { creditOf } from "../../filter/evidence.js";
import type { Folder } from "../../imap/folder.js";
import { evidenceIn } from "../../model/ledger-evidence.js";
import type { Model, NewExample } from "../../model/model.js";
import { Senders } from "../../model/senders.js";
import { ATTENTION, type Copy, type LearningState, type PlacedCopy } from "../../store/ledger/copies.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Teacher } from "../account.js";
import { isExempt } from "../scan/arrivals.js";
import type { Locations } from "../scan/locations.js";
import type { Reader } from "../scan/reader.js";
import type { Mail } from "../scan/sighting.js";
import type { UnreadableMail } from "../scan/unreadable.js";
import { mapYielding } from "../scan/yielding.js";
import { exampleOf, rulesOutHam } from "./evidence.js";

const DAY_MS = 86_400_000;
/** More than this is left to a rebuild, which mixes it with the spam, rather than learned in one run. */
const MOST_TAUGHT_AT_ONCE = 500;

export interface KeptParts {
  /** The account's. */
  name: string;
  ledger: Ledger;
  settings: Pick<AccountSettings, "sweep">;
  model: Pick<Model, "labelOf">;
  teacher: Teacher;
  unreadable: UnreadableMail;
  reader: Reader;
  locations: Locations;
}

/** The UIDs of the folder's waiting mail that is due to be learned, the newest first. It settles those that need no reading. */
export async function dueIn(parts: KeptParts, path: string, unjudged?: Set<string>): Promise<number[]> {
  const { ledger, locations, unreadable } = parts;
  const isRetryDue = unreadable.in(path);
  const waiting = ledger.copies.waiting(path).filter(({ fingerprint }) => !unjudged?.has(fingerprint));
  const steps = await mapYielding(waiting, (copy) => nextStep(parts, copy));
  const settled = steps.flatMap((step, at) =>
    step === "due" || step === "waiting" ? [] : { ...waiting[at]!, step },
  );
  if (settled.length > 0)
    ledger.transaction(() => settled.forEach(({ id, step }) => locations.setLearning(id, step)));
  return waiting.flatMap(({ uid }, at) => (steps[at] === "due" && (isRetryDue.get(uid) ?? true) ? uid : []));
}

function nextStep({ ledger, model, settings }: KeptParts, copy: PlacedCopy): LearningState | "due" {
  const { id, side, fingerprint, attention, notedAt } = copy;
  if (side === "inbox") {
    const isKept = notedAt <= Date.now() - settings.sweep.keptDays * DAY_MS;
    return isKept || attention === ATTENTION.answered ? "due" : "waiting";
  }
  // A message in two folders counts once, and the Inbox, Junk and Sent say more about it than this one.
  const others = ledger.copies.anywhere(fingerprint).filter((other) => other.id !== id);
  const said = ledger.verdicts.get(fingerprint)?.label;
  if (!said && others.some((other) => other.side === "junk" || other.side === "sent")) return "excluded";
  if (model.labelOf(fingerprint)) return "learned";
  const inInbox = others.find((other) => other.side === "inbox" && !other.gone)?.learning;
  return inInbox === "waiting" || inInbox === "excluded" ? inInbox : "due";
}

/** Stores these messages as examples. Plainly good mail counts at once, and the next rebuild weighs the rest. */
export async function learnKeptMail(parts: KeptParts, folder: Folder, uids: number[]): Promise<void> {
  const { name, ledger, teacher, unreadable, reader, locations } = parts;
  const { path } = folder;
  const advance = reader.progress(`Learning from ${path}`, uids.length);
  for await (const batch of reader.read(folder, uids, { store: true })) {
    ledger.transaction(() => {
      unreadable.note(path, batch);
      const senders = new Senders(ledger);
      const [taught, noted]: [NewExample[], NewExample[]] = [[], []];
      for (const mail of batch.messages) {
        const copy = ledger.copies.at(path, mail.uid);
        if (!copy) continue;
        const isFit = !rulesOutHam(mail.flags) && !isExempt(name, mail) && !isByUser(ledger, copy);
        locations.setLearning(copy.id, isFit ? "learned" : "excluded");
        if (!isFit) continue;
        const example = keptExample(ledger, mail);
        const familiarity = senders.familiarityOf({ sender: copy.sender ?? "", list: "" });
        const isPlain = example.source === "kept" && creditOf({ ...example, familiarity }) === "certain";
        (isPlain && uids.length <= MOST_TAUGHT_AT_ONCE ? taught : noted).push(example);
      }
      if (taught.length > 0) teacher.teach(...taught.reverse());
      if (noted.length > 0) teacher.note(noted);
    });
    advance(batch);
  }
}

/** What the user wrote is unlike the mail that they get, and spam that bears their address is no better. */
function isByUser({ addresses }: Ledger, { side, sender }: Copy): boolean {
  return side !== "inbox" && addresses.kindOf(sender ?? "") === "own";
}

function keptExample(ledger: Ledger, mail: Mail): NewExample {
  const said = ledger.verdicts.get(mail.fingerprint)?.label;
  if (said) return exampleOf(mail, said, "user");
  return {
    ...exampleOf(mail, "ham", "kept"),
    evidence: evidenceIn(ledger.copies.anywhere(mail.fingerprint)),
  };
}
