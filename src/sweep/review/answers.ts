import { UsageError, UserError } from "../../errors.js";
import type { Label } from "../../filter/classifier.js";
import { printable } from "../../printable.js";
import type { Account } from "../account.js";
import { recordVerdict } from "../corrections/correct.js";
import { storedMessage } from "../corrections/recall.js";
import { fingerprintsOf } from "./question-ids.js";

export interface Answer {
  id: string;
  label: Label;
}

/** A message that an answer has covered. */
export interface Answered {
  fingerprint: string;
  label: Label;
}

export class UnknownQuestionError extends UserError {}

/** Learns each answer as the user's verdict on all its messages: every answer, or none. Touches no server. */
export function recordAnswers(account: Account, answers: Answer[]): Answered[] {
  const covered = messagesOf(account, answers);
  return account.ledger.transaction(() =>
    [...covered].flatMap(([fingerprint, { label, wasShown }]) => {
      if (!wasShown && wasRuledOtherwise(account, fingerprint, label)) return [];
      const known = storedMessage(account, fingerprint);
      if (!known) return [];
      const id = recordVerdict(account, known, { label, reason: "review", move: false });
      return id === undefined ? [] : { fingerprint, label };
    }),
  );
}

function messagesOf({ name }: Account, answers: Answer[]): Map<string, { label: Label; wasShown: boolean }> {
  const groups = answers.map((answer) => ({ ...answer, fingerprints: fingerprintsOf(name, answer.id) }));
  const unknown = groups
    .filter(({ fingerprints }) => !fingerprints)
    .map(({ id }) => `"${printable(id, 40)}"`);
  if (unknown.length > 0) {
    throw new UnknownQuestionError(
      `The account ${name} has no question ${unknown.join(", ")}, so nothing was changed.\n` +
        'An id lasts for 30 days. "spambroom review --json" lists the present ones.',
    );
  }
  const covered = new Map<string, { id: string; label: Label; wasShown: boolean }>();
  for (const { id, label, fingerprints = [] } of groups) {
    for (const [index, fingerprint] of fingerprints.entries()) {
      const other = covered.get(fingerprint);
      if (other && other.label !== label) {
        const which = other.id === id ? id : `${other.id} and ${id}`;
        throw new UsageError(
          `The same mail is called both spam and good (${which}), so nothing was changed.\nGive it one answer.`,
        );
      }
      covered.set(fingerprint, { id, label, wasShown: index === 0 || other?.wasShown === true });
    }
  }
  return covered;
}

/** Since the question was listed, the user may have judged this very message, which counts for more than a likeness. */
function wasRuledOtherwise({ ledger }: Account, fingerprint: string, label: Label): boolean {
  const said = ledger.verdicts.get(fingerprint)?.label;
  if (!said || said === label) return false;
  const corrections = ledger.history.list({ fingerprint, actions: ["corrected"] });
  return corrections.find(({ undone }) => !undone)?.reason !== "review";
}
