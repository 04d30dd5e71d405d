import type { Action, Latest } from "../../store/ledger/history.js";
import type { Account } from "../../sweep/account.js";
import { storedMessage } from "../../sweep/corrections/recall.js";
import { mapYielding } from "../../sweep/scan/yielding.js";
import type { MessageFilter } from "./types.js";

/** The history is read in steps, between which the daemon does its other work. */
const ENTRIES_PER_STEP = 250;
/** A sender's name is only in the message's excerpt, which is slow to unpack. So only the newest are searched by it. */
const STEPS_WITH_NAMES = 8;

const ACTIONS: Partial<Record<MessageFilter, Action[]>> = {
  moved: ["moved"],
  left: ["flagged", "unsure"],
  corrected: ["corrected", "restored"],
};

/** Without case or accents. Upper case comes last, which makes "ß" equal "ss" and has only one sigma. */
function folded(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase()
    .toUpperCase();
}

/** The account's messages that pass the filter and have all the words, each by its latest entry. */
export async function findMessages(
  account: Account,
  filter: MessageFilter,
  search: string,
): Promise<Latest[]> {
  const { history } = account.ledger;
  const words = folded(search).match(/\S+/g) ?? [];
  const hasWords = ({ fingerprint, sender, subject }: Latest, withName: boolean): boolean => {
    const text = folded(`${sender} ${subject}`);
    const missing = words.filter((word) => !text.includes(word));
    if (missing.length === 0 || !withName) return missing.length === 0;
    const name = folded(storedMessage(account, fingerprint)?.excerpt.from?.name ?? "");
    return missing.every((word) => name.includes(word));
  };
  const steps = await mapYielding([...history.ranges(ENTRIES_PER_STEP).entries()], ([step, range]) =>
    account.ledger.snapshot(() =>
      history
        .latest(range, { awaitingVerdict: filter === "review" })
        .filter(({ action }) => ACTIONS[filter]?.includes(action) ?? true)
        .filter((message) => words.length === 0 || hasWords(message, step < STEPS_WITH_NAMES)),
    ),
  );
  return steps.flat();
}
