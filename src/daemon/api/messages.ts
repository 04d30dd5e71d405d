import type { Excerpt } from "../../message/excerpt.js";
import { fieldValue } from "../../message/fields.js";
import { printable } from "../../printable.js";
import type { Copy } from "../../store/ledger/copies.js";
import type { Latest } from "../../store/ledger/history.js";
import type { Account } from "../../sweep/account.js";
import { assess } from "../../sweep/assess.js";
import { storedMessage } from "../../sweep/corrections/recall.js";
import { recordedVerdict } from "../../sweep/current-verdict.js";
import { mapYielding } from "../../sweep/scan/yielding.js";
import type { Worker } from "../worker.js";
import { entryOf, shownVerdict } from "./mail.js";
import { findMessages } from "./message-search.js";
import type { MessageDetail, MessageRow, RequestOf, ResponseOf } from "./types.js";

const PREVIEW_LENGTH = 4000;
/** Where the user would look for a message that is in several folders. */
const SIDES: Copy["side"][] = ["inbox", "junk", "archive", "all", "sent"];

/** A place in the list of all accounts. */
interface Position {
  at: number;
  id: number;
  account: string;
}

type Found = Position & { worker: Worker; message: Latest };

function newestFirst(a: Position, b: Position): number {
  return b.at - a.at || b.id - a.id || Number(a.account > b.account) - Number(a.account < b.account);
}

function positionOf(next: string): Position {
  const [at, id, ...name] = next.split(".");
  return { at: Number(at), id: Number(id), account: name.join(".") };
}

export async function listMessages(
  workers: Worker[],
  { filter = "all", search = "", limit, after }: RequestOf<"GET /messages"> & { limit: number },
): Promise<ResponseOf<"GET /messages">> {
  const foundBy = (worker: Worker): Promise<Found[]> =>
    worker.account.use(async (account) =>
      (await findMessages(account, filter, search)).map((message) => {
        return { at: message.at, id: message.id, account: account.name, worker, message };
      }),
    );
  const found = (await Promise.all(workers.map(foundBy))).flat();
  const start = after === undefined ? undefined : positionOf(after);
  const rest = found.filter((each) => !start || newestFirst(start, each) < 0).sort(newestFirst);
  const messages: MessageRow[] = [];
  let taken = 0;
  while (messages.length < limit && taken < rest.length) {
    const page = rest.slice(taken, taken + limit - messages.length);
    taken += page.length;
    const rows = await mapYielding(page, ({ worker, message }) =>
      worker.account.use((account) => rowOf(worker, account, message)),
    );
    // Mail that has turned out good needs no review, even while its tag is still on.
    messages.push(...rows.flat().filter(({ verdict }) => filter !== "review" || verdict !== "ham"));
  }
  const last = taken < rest.length ? rest[taken - 1] : undefined;
  const total = found.length - (taken - messages.length);
  return { messages, total, next: last ? `${last.at}.${last.id}.${last.account}` : null };
}

/** Empty if the entry has just been pruned. */
async function rowOf(worker: Worker, account: Account, { id, action }: Latest): Promise<MessageRow[]> {
  const { history, copies } = account.ledger;
  const entry = history.get(id);
  if (!entry) return [];
  const { at, fingerprint, subject, sender } = entry;
  const known = storedMessage(account, fingerprint);
  // The history says more than a filter that has yet to be built, and a list does not wait for that.
  const fresh =
    known &&
    account.model.isBuilt &&
    shownVerdict(worker, account, await assess(account, known, { wait: false }));
  const { score, verdict, signal, ...rest } = fresh || recordedVerdict(account, entry);
  const present = fingerprint ? copies.anywhere(fingerprint).filter(({ gone }) => !gone) : [];
  const own = history.copyOf(id);
  const copy =
    present.find((each) => each.id === own && each.side !== "trash") ??
    SIDES.flatMap((side) => present.filter((each) => each.side === side))[0];
  return [
    {
      ...{ account: account.name, id, at, subject, sender, score, verdict, signal, action },
      senderName: known?.excerpt.from?.name ?? "",
      decidedBy: "decidedBy" in rest ? rest.decidedBy : rest.reason,
      folder: copy?.folder ?? (fingerprint ? null : entry.folder),
      isInJunk: copy?.side === "junk",
      messageId: known ? messageIdOf(known.excerpt) : null,
    },
  ];
}

export function messageDetail(worker: Worker, id: number): Promise<MessageDetail> {
  return detailOf(worker, entryOf(worker.account.current, id).fingerprint);
}

export function detailOf(worker: Worker, fingerprint: string): Promise<MessageDetail> {
  return worker.account.use(async (account) => {
    const known = storedMessage(account, fingerprint);
    if (!known) return { assessment: null, text: null, messageId: null };
    const assessed = await assess(account, known, { wait: !worker.isTraining });
    return {
      assessment: shownVerdict(worker, account, assessed),
      text: previewOf(known.excerpt),
      messageId: messageIdOf(known.excerpt),
    };
  });
}

function previewOf({ text }: Excerpt): string {
  const beginning = text
    .trim()
    .slice(0, PREVIEW_LENGTH)
    .replace(/[\ud800-\udbff]$/, "");
  return beginning
    .split("\n")
    .map((line) => printable(line))
    .join("\n");
}

function messageIdOf({ headers }: Excerpt): string | null {
  const value = fieldValue(headers, "message-id");
  return (/<([^<>]+)>/.exec(value)?.[1] ?? value.trim()) || null;
}
