import { randomUUID } from "node:crypto";
import type { HistoryEntry } from "../../store/ledger/history.js";
import type { Account } from "../../sweep/account.js";
import { readKnown } from "../../sweep/assess.js";
import { correctAll, reverseAll } from "../../sweep/corrections/bulk.js";
import type { Delivery } from "../../sweep/corrections/correct.js";
import { recallAll } from "../../sweep/corrections/recall.js";
import { mapYielding } from "../../sweep/scan/yielding.js";
import type { Worker } from "../worker.js";
import { ApiError } from "./error.js";
import { decodeMail, delivering, entryOf } from "./mail.js";
import type { BulkResult, Label, RequestOf, ResponseOf } from "./types.js";

const RECALL_PATIENCE_MS = 20_000;

const isPending = (deliveries: Delivery[]): boolean => deliveries.some(({ pending }) => pending);

export async function correctMessages(
  worker: Worker,
  { messages, label, madeAt, move }: RequestOf<"POST /corrections/batch">,
): Promise<ResponseOf<"POST /corrections/batch">> {
  const { results } = await delivering(worker, async (account, options) => {
    const read = await mapYielding(messages, async ({ id, raw }) => {
      try {
        return { id, known: await readKnown(account, decodeMail(raw)), error: null };
      } catch (error) {
        if (error instanceof ApiError) return { id, known: null, error: error.message };
        throw error;
      }
    });
    const mail = read.flatMap(({ id, known }) => (known ? [{ known, request: id }] : []));
    const deliveries = await correctAll(
      account,
      { messages: mail, label, move, at: new Date(madeAt) },
      options,
    );
    return {
      pending: isPending(deliveries),
      results: read.map(({ id, known, error }) => ({
        id,
        ...(known ? deliveries.shift()! : { moved: false, pending: false }),
        error,
      })),
    };
  });
  return { results };
}

export async function takeBackCorrections(worker: Worker, ids: string[]): Promise<{ moved: string[] }> {
  const { deliveries } = await delivering(worker, async (account, options) => {
    const deliveries = await reverseAll(account, ids, options);
    return { deliveries, pending: isPending(deliveries) };
  });
  return { moved: ids.filter((_, index) => deliveries[index]!.moved) };
}

export function correctEntries(worker: Worker, ids: number[], label: Label): Promise<BulkResult> {
  return delivering(worker, async (account, options) => {
    const { history, verdicts } = account.ledger;
    const entries = new Map(ids.map((id) => entryOf(account, id)).map((entry) => [entry.fingerprint, entry]));
    const signal = AbortSignal.timeout(RECALL_PATIENCE_MS);
    const recalled = await recallAll(account, [...entries.keys()], { ...options, signal }).catch(
      (error: unknown) => {
        throw signal.aborted
          ? new ApiError("unavailable", "The account is busy. Try again in a moment.")
          : error;
      },
    );
    if (recalled.size === 0)
      throw new ApiError("not-found", "That mail is no longer where it was, and its text is no longer kept.");
    const messages = [...recalled].map(([fingerprint, known]) => ({
      known,
      request: requestFor(account, entries.get(fingerprint)!, label),
    }));
    const deliveries = await correctAll(account, { messages, label }, options);
    return account.ledger.snapshot(() => ({
      learned: messages.filter(({ known }) => verdicts.get(known.fingerprint)?.label === label).length,
      moved: deliveries.filter(({ moved }) => moved).length,
      pending: isPending(deliveries),
      // A verdict that the user had given before is not this request's to take back.
      corrections: messages.map(({ request }) => request).filter((request) => history.ofRequest(request)),
    }));
  });
}

/** The same for a request that is repeated, and a new one once the user has taken that back or said otherwise. */
function requestFor({ ledger }: Account, { id, fingerprint }: HistoryEntry, label: Label): string {
  const prefix = `entry-${id}-${label}-`;
  const standing = ledger.history.list({ fingerprint, actions: ["corrected"] }).find(({ undone }) => !undone);
  const request = standing && ledger.history.requestOf(standing.id);
  return request?.startsWith(prefix) ? request : prefix + randomUUID();
}
