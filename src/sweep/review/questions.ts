import type { Label } from "../../filter/classifier.js";
import { printable } from "../../printable.js";
import type { Progress } from "../../progress.js";
import type { Account } from "../account.js";
import { senderOf } from "../verdict/senders.js";
import { choose } from "./choose.js";
import { type Group, openGroups } from "./groups.js";
import { dropOldQuestions, saveQuestion } from "./question-ids.js";

const USUAL_COUNT = 12;
const TEXT_LENGTH = 160;

/** One message to show, which stands for its near-copies too. */
export interface Question {
  id: string;
  /** `spam` for mail outside Junk that may be spam, `ham` for mail in Junk that may be good. */
  likely: Label;
  sender: string;
  senderName: string;
  subject: string;
  /** ISO 8601. */
  receivedAt: string;
  /** Where it was last seen; null if that is neither a swept folder nor a junk folder. */
  folder: string | null;
  /** How its text begins, as one line. */
  text: string;
  /** How many more messages the answer covers. */
  alike: number;
  /** How many senders they have in all. */
  senders: number;
}

export interface QuestionOptions {
  limit?: number;
  /** False to ask from the model as it is, even if it has yet to be built. */
  wait?: boolean;
  onProgress?: (progress: Progress) => void;
}

/** The questions whose answers help most. Needs no server, and changes neither mail nor verdicts. */
export async function listQuestions(
  account: Account,
  { limit = USUAL_COUNT, wait = true, onProgress }: QuestionOptions = {},
): Promise<Question[]> {
  if (wait) await account.model.prepare({ onlyShown: true, onProgress });
  const groups = account.ledger.snapshot(() => openGroups(account));
  const questions = choose(groups, limit).map((group) => questionOf(account, group));
  if (questions.length > 0) dropOldQuestions(account.name);
  return questions;
}

function questionOf({ name, model }: Account, { members, likely }: Group): Question {
  const { fingerprint, excerpt, copy } = members[0]!;
  const receivedAt = copy?.receivedAt ?? model.exampleOf(fingerprint)?.receivedAt ?? Date.now();
  const fingerprints = members.map((member) => member.fingerprint);
  return {
    id: saveQuestion(name, fingerprints),
    likely,
    sender: senderOf(excerpt),
    senderName: excerpt.from?.name ?? "",
    subject: excerpt.subject,
    receivedAt: new Date(receivedAt).toISOString(),
    folder: copy?.folder ?? null,
    text: printable(excerpt.text.trim(), TEXT_LENGTH),
    alike: members.length - 1,
    senders: new Set(members.map((member) => senderOf(member.excerpt))).size,
  };
}
