import { existsSync } from "node:fs";
import { accountFolder } from "../../config/paths.js";
import type { Excerpt } from "../../message/excerpt.js";
import { identityOf } from "../../message/identity.js";
import { readExcerpt } from "../../message/read.js";
import { type Model, openModel } from "../../model/model.js";
import { Ledger, ledgerFileIn } from "../../store/ledger/ledger.js";
import { recognise } from "../../sweep/scan/identities.js";
import { decide, type Decision } from "../../sweep/verdict/decide.js";
import type { SenderLists } from "../../sweep/verdict/lists.js";
import { type Standing, standingByLists, standings } from "../../sweep/verdict/senders.js";
import type { Task } from "../../threads/task.js";
import { type Batch, onEachMessage, type Results } from "./batches.js";

export interface Scored extends Decision {
  file: string;
  position?: number;
  score: number;
  /** The classifier's own score, which ranks messages that share a score of 0 or 100. */
  raw: number;
  subject: string;
}

let model: Model | undefined;

/** Each thread opens the model once, and whatever else runs in that thread shares it. */
export function threadModel(choice: Parameters<typeof openModel>): Model {
  return (model ??= openModel(...choice));
}

/** An account's senders count in the score as they do in a sweep. Its ledger stays open until the process ends. */
function sendersOf(account: string | null, lists: SenderLists): (excerpt: Excerpt, raw: Buffer) => Standing {
  const file = ledgerFileIn(accountFolder(account));
  if (!existsSync(file)) return (excerpt) => standingByLists(excerpt, lists);
  const ledger = new Ledger(file);
  const standingOf = standings(lists, ledger);
  // A message that is in the mailbox must not vouch for itself.
  return (excerpt, raw) =>
    standingOf({ excerpt, fingerprint: recognise(ledger, identityOf(raw)).fingerprint });
}

export default {
  url: import.meta.url,
  start({ choice, lists }) {
    const standingOf = sendersOf(choice[0], lists);
    return onEachMessage(async ({ file, position, raw: bytes }) => {
      const excerpt = await readExcerpt(bytes);
      const sender = standingOf(excerpt, bytes);
      const { verdict: filterVerdict, score, raw } = threadModel(choice).judge(excerpt, sender.familiarity);
      // Only the lists overrule the score here, so that `reason` names nothing else.
      const { verdict, reason } = decide({
        filterVerdict,
        userVerdict: null,
        sender: { ...sender, trusted: false },
      });
      return { file, position, verdict, score, raw, reason, subject: excerpt.subject };
    });
  },
} satisfies Task<{ choice: Parameters<typeof openModel>; lists: SenderLists }, Batch, Results<Scored>>;
