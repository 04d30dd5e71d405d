import { UserError } from "../../errors.js";
import type { Copy } from "../../store/ledger/copies.js";
import type { HistoryEntry } from "../../store/ledger/history.js";
import type { Task } from "../../store/ledger/tasks.js";
import type { Account } from "../account.js";
import { takeInJunk } from "../junk.js";
import { type Session, type SessionOptions, withSession } from "../session/session.js";
import { reverseCorrection } from "./correct.js";
import { homeOf } from "./destination.js";
import { entryOf, recallInSession } from "./recall.js";

export interface UndoOptions extends SessionOptions {
  /** History entries to take back. Each is also the user's verdict that the message is good, unless it is an answer in a review. */
  ids?: number[];
  /** Bring back all that was moved since then. Without this or `ids`, all that the last moving sweep moved. */
  since?: Date;
}

/** The entries that were to be undone, by how it went. */
export interface UndoResult {
  restored: HistoryEntry[];
  /** Those of `restored` that had never left their folder, and only lost their marks. */
  unmarked: HistoryEntry[];
  /** Moved once, and back in their folder before this undo. */
  alreadyBack: HistoryEntry[];
  /** No longer in Junk: the user has moved or deleted them. */
  missing: HistoryEntry[];
  /** Still in Junk, because the server would not move or show them. Later sweeps try again. */
  failed: HistoryEntry[];
  /** Answers in a review that no longer count. Their mail returns to the side where it was. */
  takenBack: HistoryEntry[];
  notices: string[];
}

/** Brings back what sweeps moved, and takes their marks off. No sweep moves those messages again. */
export async function undo(account: Account, options: UndoOptions = {}): Promise<UndoResult> {
  const named = [...new Set(options.ids)].map((id) => entryOf(account, id));
  for (const entry of named) {
    const { id, action } = entry;
    if (action === "moved" || action === "flagged" || action === "unsure" || isAnswer(entry)) continue;
    throw new UserError(
      `Entry ${id} is "${action}", and only what was moved, flagged, marked unsure or answered in a review can be undone.`,
    );
  }
  return withSession(account, options, async (session) => {
    const { ledger, scanner, recovery, actions, notices } = session;
    await recovery.recover();
    const takenBack = await takeBack(account, session, named.filter(isAnswer));
    const entries = options.ids ? named.filter((entry) => !isAnswer(entry)) : chosen(account, options);
    const copies = (): Copy[] =>
      ledger.snapshot(() => entries.flatMap((entry) => copyOf(account, entry) ?? []));
    let seen = await scanner.confirm(copies());
    if (copies().some(({ gone }) => gone)) {
      // It may lie in a junk folder under a UID that the ledger has yet to learn.
      await takeInJunk(session);
      seen = await scanner.confirm(copies());
    }
    const wasInJunk = new Set(entries.filter((entry) => copyOf(account, entry)?.side === "junk"));
    if (options.ids) for (const entry of entries) await learnAsHam(session, entry);
    const marks = options.ids ? "rescued" : "undone";
    await actions.finish(
      ledger.transaction(() => entries.flatMap((entry) => recordReturn(session, entry, marks, seen) ?? [])),
    );

    const result: UndoResult = {
      restored: [],
      unmarked: [],
      alreadyBack: [],
      missing: [],
      failed: [],
      takenBack,
      notices: [...notices],
    };
    ledger.snapshot(() => {
      for (const entry of entries) {
        const copy = copyOf(account, entry);
        const now = ledger.history.get(entry.id) ?? entry;
        if (!copy || copy.gone) result.missing.push(now);
        else if (copy.side !== "inbox" || ledger.verdicts.get(entry.fingerprint)?.pendingMove)
          result.failed.push(now);
        else if (wasInJunk.has(entry)) result.restored.push(now);
        else if (entry.action === "moved" && !entry.pending) result.alreadyBack.push(now);
        else for (const list of [result.restored, result.unmarked]) list.push(now);
      }
    });
    return result;
  });
}

function isAnswer({ action, reason }: HistoryEntry): boolean {
  return action === "corrected" && reason === "review";
}

/** Gives those that still stood. The newest goes first, since only a message's latest verdict can be reversed. */
async function takeBack(
  account: Account,
  session: Session,
  answers: HistoryEntry[],
): Promise<HistoryEntry[]> {
  const standing = answers.filter(({ undone }) => !undone).sort((a, b) => b.id - a.id);
  for (const { id } of standing) await reverseCorrection(account, id, { defer: true });
  if (standing.length > 0) await session.pendingMoves.deliver();
  return standing.map(({ id }) => entryOf(account, id)).filter(({ undone }) => undone);
}

function copyOf({ ledger }: Pick<Account, "ledger">, { id }: HistoryEntry): Copy | undefined {
  return ledger.copies.get(ledger.history.copyOf(id) ?? 0);
}

function chosen(account: Account, { since }: UndoOptions): HistoryEntry[] {
  const { history, verdicts } = account.ledger;
  const sweep = since ? undefined : history.lastSweepThatMoved();
  if (!since && sweep === undefined) return [];
  // An undo that the server refused can be asked for again.
  const isStillInJunk = (entry: HistoryEntry): boolean => {
    const copy = copyOf(account, entry);
    return copy?.side === "junk" && !copy.gone;
  };
  return history
    .list({ since, sweep, actions: ["moved"] })
    .filter(
      (entry) => (!entry.undone || isStillInJunk(entry)) && verdicts.get(entry.fingerprint)?.label !== "spam",
    )
    .reverse();
}

async function learnAsHam(session: Session, entry: HistoryEntry): Promise<void> {
  const known = await recallInSession(session, entry.fingerprint);
  if (!known) return;
  const verdict = { ...known, label: "ham", reason: "undo", receivedAt: Date.parse(entry.at) } as const;
  session.ledger.transaction(() => session.verdicts.record(verdict));
}

/** Records the way back, if the message is still there to take it. */
function recordReturn(
  session: Session,
  entry: HistoryEntry,
  marks: "rescued" | "undone",
  seen: Map<number, unknown>,
): Task | undefined {
  const { ledger, verdicts, recorder, queue } = session;
  const copy = copyOf(session, entry);
  // Also for one that has left Junk, since it may yet come to the Inbox.
  verdicts.keepReturned(entry.fingerprint, "undone");
  // A correction that is still waiting was made before this.
  verdicts.setPendingMove(entry.fingerprint, null);
  if (!copy || copy.gone) return undefined;
  const target = copy.side === "junk" ? homeOf(session, entry.fingerprint) : null;
  recorder.setUndone(entry.id);
  if (!seen.has(copy.id) || ledger.tasks.isBegun(copy.id)) {
    // The server does not show it, or its move has not ended. A later sweep brings it back.
    verdicts.setPendingMove(entry.fingerprint, "inbox");
    return undefined;
  }
  const restoring = target ? recorder.restoring(entry, copy) : null;
  return queue.add({ copy: copy.id, entry: restoring, marks, target }, "undo");
}
