import { waitForLock } from "../../store/lock.js";
import type { Account } from "../account.js";
import type { Known } from "../assess.js";
import { mapYielding } from "../scan/yielding.js";
import { lockFileOf } from "../session/lock.js";
import {
  type CorrectionRequest,
  type CorrectOptions,
  deliver,
  type Delivery,
  isFresh,
  LOCK_PATIENCE_MS,
  NOT_DELIVERED,
  recordReversal,
  recordVerdict,
  type Said,
  said,
} from "./correct.js";

/** One verdict on many messages. Each has its own `request`, by which it can be repeated and reversed. */
export interface BulkCorrection extends Omit<CorrectionRequest, "message" | "request"> {
  messages: { known: Known; request: string }[];
}

/** Like `correct`, but the messages of a folder are moved by one command. Tells for each how that went. */
export function correctAll(
  account: Account,
  { messages, ...verdict }: BulkCorrection,
  options: CorrectOptions = {},
): Promise<Delivery[]> {
  const isJustSaid = isFresh(verdict.at);
  return recordAndDeliver(account, messages, options, ({ known, request }) =>
    account.ledger.transaction(() => {
      const id = recordVerdict(account, known, { ...verdict, request });
      return said(account, known.fingerprint, isJustSaid && id !== undefined);
    }),
  );
}

/** Like `reverseCorrection`, for many. */
export async function reverseAll(
  account: Account,
  requests: string[],
  options: CorrectOptions = {},
): Promise<Delivery[]> {
  // The last goes first, since only a message's latest verdict can be reversed.
  const reverse = (request: string): Said | undefined => recordReversal(account, request);
  return (await recordAndDeliver(account, requests.toReversed(), options, reverse)).reverse();
}

async function recordAndDeliver<Item>(
  account: Account,
  items: Item[],
  options: CorrectOptions,
  record: (item: Item) => Said | undefined,
): Promise<Delivery[]> {
  // Learning takes a while, and a sweep that ran meanwhile would move the messages a few at a time.
  const signal = AbortSignal.timeout(LOCK_PATIENCE_MS);
  // Without the lock they are learned all the same, and `deliver` asks for it again.
  const lock = options.defer
    ? undefined
    : await waitForLock(lockFileOf(account), { signal }).catch(() => undefined);
  try {
    const recorded = await mapYielding(items, record);
    const verdicts = recorded.filter((each) => each !== undefined);
    const deliveries = await deliver(account, verdicts, options, lock);
    return recorded.map((each) => (each ? deliveries.shift()! : NOT_DELIVERED));
  } finally {
    lock?.release();
  }
}
