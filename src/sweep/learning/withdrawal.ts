import { isDiscarded } from "../../filter/evidence.js";
import { isKnownGood } from "../../filter/familiarity.js";
import { evidenceIn, isAssumed } from "../../model/ledger-evidence.js";
import type { Model } from "../../model/model.js";
import { Senders } from "../../model/senders.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Teacher } from "../account.js";

const MANY = 5;

export interface ForgetParts {
  model: Pick<Model, "labelOf">;
  teacher: Teacher;
}

function isAssumedHam({ model }: ForgetParts, fingerprint: string): boolean {
  const example = model.labelOf(fingerprint);
  return example?.label === "ham" && isAssumed(example);
}

/** Forgets a message that was taken for ham only because of where it lay. */
export function forgetAssumedHam(parts: ForgetParts, fingerprint: string): void {
  if (isAssumedHam(parts, fingerprint)) parts.teacher.forget(fingerprint);
}

/** Has the model think again about those of these messages that it took for good, and that have been deleted. */
export function withdrawDeleted(
  parts: ForgetParts & { ledger: Ledger; model: Pick<Model, "questions"> },
  fingerprints: Iterable<string>,
): void {
  const { ledger, teacher } = parts;
  const senders = new Senders(ledger);
  const deleted = ledger.snapshot(() =>
    [...fingerprints].flatMap((fingerprint) => {
      if (!isAssumedHam(parts, fingerprint)) return [];
      const copies = ledger.copies.anywhere(fingerprint);
      const evidence = evidenceIn(copies);
      if (!evidence || !isDiscarded(evidence)) return [];
      // A known sender's mail stays good, so deleting it is no reason to rebuild.
      const sender = copies.find((copy) => copy.sender)?.sender ?? "";
      return isKnownGood(senders.familiarityOf({ sender, list: "" })) ? [] : { fingerprint, evidence };
    }),
  );
  if (deleted.length === 0) return;
  // People delete good mail all day, and the daily rebuild is soon enough for that.
  const doubted = new Set(parts.model.questions().flatMap((question) => question.fingerprints));
  const isUrgent = deleted.length >= MANY || deleted.some(({ fingerprint }) => doubted.has(fingerprint));
  teacher.setEvidence(deleted);
  if (isUrgent) teacher.reconsider();
}
