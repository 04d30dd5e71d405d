import type { Label } from "../../filter/classifier.js";
import type { Copy } from "../../store/ledger/copies.js";
import type { PendingMove } from "../../store/ledger/verdicts.js";
import type { Account } from "../account.js";
import { type CorrectOptions, deliverCorrections, verdictsOf } from "../corrections/correct.js";
import type { Answered } from "./answers.js";

const SIDE_OF = { spam: "junk", ham: "inbox" } as const;

/** Numbers of messages. */
export type Counts = Record<Label, number>;

export interface Outcome {
  learned: Counts;
  /** Spam that went to Junk just now, and good mail that came out of it. */
  moved: Counts;
  /** Spam that is still in a swept folder, and good mail that is still in Junk. */
  misplaced: Counts;
  /** The server was busy or out of reach, and the next sweep does the rest. */
  pending: boolean;
}

/** Spam in a swept folder, and good mail in Junk. Mail that lies anywhere else is where the user wants it. */
export function countMisplaced(account: Account, answered: Answered[]): Counts {
  return count(answered.filter((message) => misplacedCopies(account, message).length > 0));
}

/** Takes the answers to the server. Without `move` it only takes a sweep's marks off good mail. */
export async function putRight(
  account: Account,
  answered: Answered[],
  { move, ...options }: CorrectOptions & { move: boolean },
): Promise<Outcome> {
  const { ledger } = account;
  const verdicts = verdictsOf(account);
  const due = ledger.transaction(() =>
    answered.flatMap((message) => {
      // The user may have said otherwise while the offer was open.
      if (ledger.verdicts.get(message.fingerprint)?.label !== message.label) return [];
      const copies = misplacedCopies(account, message);
      const pendingMove = copies.length > 0 ? move && SIDE_OF[message.label] : unmarking(account, message);
      if (!pendingMove) return [];
      verdicts.setPendingMove(message.fingerprint, pendingMove);
      return { ...message, copies };
    }),
  );
  const tasks = due.length > 0 && !options.defer ? await deliverCorrections(account, options) : [];
  const targets = new Map(tasks.map(({ copy, target }) => [copy, target]));
  const hasMoved = ({ id }: Copy): boolean =>
    targets.has(id) && ledger.copies.get(id)?.folder === targets.get(id);
  const isWaiting = ({ fingerprint }: Answered): boolean =>
    Boolean(ledger.verdicts.get(fingerprint)?.pendingMove) ||
    ledger.copies.of(fingerprint).some(({ id }) => ledger.tasks.of(id));
  return {
    learned: count(answered),
    moved: count(due.filter(({ copies }) => copies.some(hasMoved))),
    misplaced: countMisplaced(account, answered),
    pending: due.some(isWaiting),
  };
}

function misplacedCopies({ ledger }: Account, { fingerprint, label }: Answered): Copy[] {
  return ledger.copies.presentOf(fingerprint).filter((copy) => copy.side !== SIDE_OF[label]);
}

/** Good mail loses its flag. Nothing else is marked, since mail programs move mail by its junk keywords. */
function unmarking({ ledger }: Account, { fingerprint, label }: Answered): PendingMove | null {
  const marks = label === "ham" ? ledger.history.list({ fingerprint, actions: ["flagged", "unsure"] }) : [];
  return marks.length > 0 && ledger.copies.presentOf(fingerprint).length > 0 ? "marks" : null;
}

function count(messages: Answered[]): Counts {
  const spam = messages.filter(({ label }) => label === "spam").length;
  return { ham: messages.length - spam, spam };
}
