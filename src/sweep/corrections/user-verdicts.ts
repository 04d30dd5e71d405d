import type { Label } from "../../filter/classifier.js";
import type { Excerpt } from "../../message/excerpt.js";
import type { Model } from "../../model/model.js";
import type { Action, Cause, Earlier, HistoryEntry, NewEntry } from "../../store/ledger/history.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { PendingMove, Stay } from "../../store/ledger/verdicts.js";
import type { Teacher } from "../account.js";
import type { Recorder } from "../recorder.js";
import { senderOf, trueSenderOf } from "../verdict/senders.js";
import { isBroughtBack, weightier } from "../verdict/stay.js";

export interface NewVerdict {
  fingerprint: string;
  excerpt: Excerpt;
  label: Label;
  reason: Extract<Cause, "user" | "dragged" | "review" | "undo">;
  receivedAt: number;
  /** When the user decided, if not just now. */
  at?: number;
  entry?: Pick<NewEntry, "copy" | "request" | "earlier"> & { folder?: string };
}

/** The actions of a sweep that each verdict overrules. */
const OVERRULES: Record<Label, Action[]> = { ham: ["moved", "flagged", "unsure"], spam: ["unsure"] };

interface Parts {
  ledger: Ledger;
  model: Pick<Model, "exampleOf">;
  teacher: Teacher;
  recorder: Recorder;
}

/** The only writer of the user's verdicts, of why a message must stay, and of the moves that corrections await. */
export class UserVerdicts {
  constructor(private readonly parts: Parts) {}

  /**
   * Learns and records a verdict, and gives its history id. One action may be reported twice, by the add-on and by
   * a sweep; the second time nothing is learned and there is no id. Call it within a transaction.
   */
  record({
    fingerprint,
    excerpt,
    label,
    reason,
    receivedAt,
    at = Date.now(),
    entry,
  }: NewVerdict): number | null {
    const { ledger, teacher, recorder } = this.parts;
    // The model is a second database. It is taught before the ledger commits, so a crash at worst teaches it twice.
    teacher.teach({ fingerprint, excerpt, label, source: "user", receivedAt });
    const before = ledger.verdicts.get(fingerprint);
    if (before?.label === label) {
      // Or a queued verdict from between the two would pass for the latest.
      ledger.verdicts.set(fingerprint, { at: Math.max(at, before.at) });
      return null;
    }
    const sender = senderOf(excerpt);
    ledger.verdicts.set(fingerprint, {
      // Forged spam says nothing against the one whose name it took.
      sender: label === "spam" ? trueSenderOf(excerpt) : sender,
      label,
      at,
      pendingMove: null,
      ...(label === "ham" && { stay: "rescued" }),
    });
    for (const { id } of ledger.history.list({ fingerprint, actions: OVERRULES[label] }))
      recorder.setUndone(id);
    const about = { fingerprint, subject: excerpt.subject, sender };
    return recorder.corrected({ folder: null, ...entry, ...about, verdict: label, reason });
  }

  /** Puts back what a correction replaced. `excerpt` is the message's, if it is still stored. */
  reverse({ id, fingerprint }: HistoryEntry, earlier: Earlier, excerpt: Excerpt | undefined): void {
    const { ledger, teacher, recorder } = this.parts;
    const { label, stay, pendingMove, example } = earlier;
    teacher.forget(fingerprint);
    // Where its label was only assumed, the rebuild that follows weighs it afresh.
    if (excerpt && example) teacher.store([{ fingerprint, excerpt, ...example }]);
    ledger.verdicts.set(fingerprint, { label, stay, pendingMove });
    recorder.setUndone(id);
    // What the correction overruled stands again.
    const [overruled] = ledger.history.list({ fingerprint, actions: OVERRULES.ham, limit: 1 });
    if (!overruled || (label && OVERRULES[label].includes(overruled.action))) return;
    if (overruled.action !== "moved" || label || !isBroughtBack(stay))
      recorder.setUndone(overruled.id, false);
  }

  /** Keeps every sweep from moving the message. */
  keep(fingerprint: string, reason: Stay): void {
    const { verdicts } = this.parts.ledger;
    const earlier = verdicts.get(fingerprint)?.stay ?? null;
    const stay = weightier(earlier, reason);
    if (stay !== earlier) verdicts.set(fingerprint, { stay });
  }

  /** The same, for a message that has just been put back in the Inbox. That overrules any earlier call of spam. */
  keepReturned(fingerprint: string, reason: Stay): void {
    const { ledger, model, teacher } = this.parts;
    this.keep(fingerprint, reason);
    ledger.verdicts.set(fingerprint, { returnedAt: Date.now() });
    // A guess that it is spam rested on the user having left it in Junk.
    if (model.exampleOf(fingerprint)?.evidence !== "swept") return;
    teacher.setEvidence([{ fingerprint, evidence: "undone" }]);
    teacher.reconsider();
  }

  setPendingMove(fingerprint: string, pendingMove: PendingMove | null): void {
    this.parts.ledger.verdicts.set(fingerprint, { pendingMove });
  }
}
