import { messageOf } from "../../errors.js";
import type { Label } from "../../filter/classifier.js";
import type { Earlier } from "../../store/ledger/history.js";
import type { Task } from "../../store/ledger/tasks.js";
import type { PendingMove } from "../../store/ledger/verdicts.js";
import { type Lock, waitForLock } from "../../store/lock.js";
import { isOwnMail } from "../../store/own-mail.js";
import type { Account } from "../account.js";
import { assess, type Assessment, type AssessOptions, type Known, readKnown } from "../assess.js";
import { Recorder } from "../recorder.js";
import { remember } from "../scan/identities.js";
import { lockFileOf } from "../session/lock.js";
import { type SessionOptions, withSessionUnderLock } from "../session/session.js";
import { isLatest } from "./latest.js";
import { entryOf, recall } from "./recall.js";
import { UserVerdicts } from "./user-verdicts.js";

/** Long enough for an ordinary sweep to end. A training is not waited for; it does the move when it ends. */
export const LOCK_PATIENCE_MS = 2000;
/** A verdict that is older than this has been queued, and the user may have moved the message since. */
const FRESH_MS = 5000;

export interface CorrectionRequest {
  /** The message's bytes, or its history entry. */
  message: Buffer | { id: number };
  label: Label;
  /** False to learn and mark only, where a mail client does the moving. */
  move?: boolean;
  /** When the user decided. A verdict older than one already known is ignored. */
  at?: Date;
  /** The client's own name for this correction. A repeat is applied once, and it can be reversed by this name. */
  request?: string;
}

export interface CorrectOptions extends SessionOptions, AssessOptions {
  /** Leave the server to the next sweep. */
  defer?: boolean;
}

export interface Delivery {
  /** The message was moved just now. */
  moved: boolean;
  /** The server was busy or out of reach. The next sweep makes the move. */
  pending: boolean;
}

export const NOT_DELIVERED: Delivery = { moved: false, pending: false };

/** A verdict that has been recorded, with what it leaves to do on the server. */
export interface Said {
  fingerprint: string;
  /** It is known to be later than any drag. */
  isFresh: boolean;
  pendingMove: PendingMove | null;
  /** The ids of the copies that were on the wrong side. */
  misplaced: number[];
}

export interface Correction extends Delivery {
  /** Its history entry; null if the verdict was known already, or came too late. */
  id: number | null;
  assessment: Assessment;
}

/** Takes a verdict of the user's: learns it at once, and moves the message to Junk or back to the Inbox. */
export async function correct(
  account: Account,
  correction: CorrectionRequest,
  options: CorrectOptions = {},
): Promise<Correction> {
  const { message } = correction;
  const known = Buffer.isBuffer(message)
    ? await readKnown(account, message)
    : await recall(account, entryOf(account, message.id).fingerprint, options);
  const id = account.ledger.transaction(() => recordVerdict(account, known, correction));
  const isJustSaid = id !== undefined && isFresh(correction.at);
  const [delivery] = await deliver(account, [said(account, known.fingerprint, isJustSaid)], options);
  return { id: id ?? null, ...delivery!, assessment: await assess(account, known, options) };
}

export function isFresh(decidedAt: Date | undefined): boolean {
  return Date.now() - (decidedAt?.getTime() ?? Infinity) < FRESH_MS;
}

/** A verdict is recorded without the account's lock, and so outside any session. */
export function verdictsOf(account: Account): UserVerdicts {
  return new UserVerdicts({
    ledger: account.ledger,
    model: account.model,
    teacher: account.model,
    recorder: new Recorder(account),
  });
}

/** Gives the history id: null for a verdict that was known already, and undefined for one that is ignored. */
export function recordVerdict(
  account: Account,
  known: Known,
  {
    label,
    move = true,
    at,
    request,
    reason = "user",
  }: Omit<CorrectionRequest, "message"> & { reason?: "user" | "review" },
): number | null | undefined {
  const { ledger, model } = account;
  const { fingerprint, excerpt } = known;
  const repeat = request === undefined ? undefined : ledger.history.ofRequest(request);
  if (repeat) return repeat.id;
  const before = ledger.verdicts.get(fingerprint);
  const decidedAt = Math.min(at?.getTime() ?? Infinity, Date.now());
  if (!isLatest(label, decidedAt, before) || isOwnMail(account.name, fingerprint, excerpt)) return undefined;
  if (known.identity) remember(ledger, known.identity, fingerprint);

  const copy = ledger.copies.presentOf(fingerprint)[0];
  const [side, opposite] = label === "spam" ? (["junk", "inbox"] as const) : (["inbox", "junk"] as const);
  const example = model.exampleOf(fingerprint);
  const earlier: Earlier = {
    label: before?.label ?? null,
    stay: before?.stay ?? null,
    pendingMove: (copy?.side as PendingMove | undefined) ?? (move ? opposite : "marks"),
    example: example
      ? {
          label: example.label,
          source: example.source,
          receivedAt: example.receivedAt,
          evidence: example.evidence,
        }
      : null,
  };
  const receivedAt = example?.receivedAt ?? copy?.receivedAt ?? decidedAt;
  const entry = { copy: copy?.id, folder: copy?.folder, request, earlier };
  const verdicts = verdictsOf(account);
  const id = verdicts.record({ ...known, label, reason, receivedAt, at: decidedAt, entry });
  // A review asks afterwards whether the server is to be touched.
  if (reason === "user")
    verdicts.setPendingMove(fingerprint, move || before?.pendingMove === side ? side : "marks");
  return id;
}

/**
 * Takes back a correction, named by its history id or by the client's name for it: the earlier label and folder
 * return. Does nothing if it is unknown, reversed already, or followed by another verdict.
 */
export async function reverseCorrection(
  account: Account,
  which: number | string,
  options: CorrectOptions = {},
): Promise<Delivery> {
  const reversal = recordReversal(account, which);
  const [delivery = NOT_DELIVERED] = await deliver(account, reversal ? [reversal] : [], options);
  return delivery;
}

/** Gives nothing for a correction that is unknown. */
export function recordReversal(account: Account, which: number | string): Said | undefined {
  const { ledger, model } = account;
  const { history } = ledger;
  const entry = typeof which === "number" ? history.get(which) : history.ofRequest(which);
  const earlier = entry && history.earlierOf(entry.id);
  if (!entry || !earlier) return undefined;
  const { fingerprint } = entry;
  ledger.transaction(() => {
    const standing = history.list({ fingerprint, actions: ["corrected"] }).filter(({ undone }) => !undone);
    if (standing[0]?.id !== entry.id) return;
    verdictsOf(account).reverse(entry, earlier, model.exampleOf(fingerprint)?.excerpt);
    account.log.info(`Took back the correction #${entry.id}`, {
      subject: entry.subject,
      sender: entry.sender,
    });
  });
  return said(account, fingerprint, true);
}

/** Call it as soon as the verdict is recorded, before a sweep can have acted on it. */
export function said({ ledger }: Account, fingerprint: string, isFresh: boolean): Said {
  const pendingMove = ledger.verdicts.get(fingerprint)?.pendingMove ?? null;
  const misplaced = ledger.copies.presentOf(fingerprint).filter(({ side }) => side !== pendingMove);
  return { fingerprint, isFresh, pendingMove, misplaced: misplaced.map(({ id }) => id) };
}

/** Takes verdicts to the server together, and tells for each how that went. `held` is the account's lock. */
export async function deliver(
  account: Account,
  verdicts: Said[],
  options: CorrectOptions,
  held?: Lock,
): Promise<Delivery[]> {
  const { ledger } = account;
  const justSaid = new Set(verdicts.filter((each) => each.isFresh).map(({ fingerprint }) => fingerprint));
  const isDue = !options.defer && verdicts.some(({ pendingMove }) => pendingMove);
  const tasks = isDue ? await deliverCorrections(account, options, { justSaid, held }) : [];
  const deliveryOf = ({ fingerprint, pendingMove, misplaced }: Said): Delivery => {
    if (!pendingMove) return NOT_DELIVERED;
    const waiting =
      ledger.verdicts.get(fingerprint)?.pendingMove ||
      ledger.copies.of(fingerprint).some(({ id }) => ledger.tasks.of(id));
    const moved =
      // A sweep that was under way may have made the move.
      misplaced.some((id) => ledger.copies.get(id)?.side === pendingMove) ||
      tasks.some(
        (task) => task.fingerprint === fingerprint && ledger.copies.get(task.copy)?.folder === task.target,
      );
    return { moved, pending: Boolean(waiting) };
  };
  return ledger.snapshot(() => verdicts.map(deliveryOf));
}

/** Takes all pending moves to the server if that is possible now, and gives their tasks. A failure only puts them off. */
export async function deliverCorrections(
  account: Account,
  options: SessionOptions,
  { justSaid, held }: { justSaid?: ReadonlySet<string>; held?: Lock } = {},
): Promise<Task[]> {
  let tasks: Task[] = [];
  let lock = held;
  try {
    lock ??= await waitForLock(lockFileOf(account), { signal: AbortSignal.timeout(LOCK_PATIENCE_MS) });
    await withSessionUnderLock(account, options, async ({ recovery, pendingMoves }) => {
      await recovery.recover();
      tasks = await pendingMoves.deliver({ justSaid });
    });
  } catch (error) {
    account.log[lock ? "warn" : "debug"](
      `A correction was learned, and waits for the next sweep to reach the server: ${messageOf(error)}`,
    );
  } finally {
    if (!held) lock?.release();
  }
  return tasks;
}
