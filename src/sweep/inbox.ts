import { setImmediate as nextTurn } from "node:timers/promises";
import { UserError } from "../errors.js";
import type { Folder } from "../imap/folder.js";
import { hasFlag } from "../imap/keywords.js";
import { printable } from "../printable.js";
import type { Task } from "../store/ledger/tasks.js";
import { recordPlan } from "./actions/record.js";
import { takeInReturn } from "./corrections/drags.js";
import { KEYWORD } from "./keywords.js";
import { learningStateAfter } from "./learning/evidence.js";
import { forgetAssumedHam } from "./learning/withdrawal.js";
import { isExempt, isUsersPlace, sortInboxArrivals } from "./scan/arrivals.js";
import { horizonOf } from "./scan/old-mail.js";
import type { Batch, Mail } from "./scan/sighting.js";
import { mapYielding } from "./scan/yielding.js";
import type { Session } from "./session/session.js";
import { type Brake, brakeOf } from "./verdict/brake.js";
import { judge, type Judged, type Scored } from "./verdict/judge.js";
import { standings } from "./verdict/senders.js";
import { stayFromFlags, wasPutInInbox } from "./verdict/stay.js";
import type { UnseenRescues } from "./verdict/unseen-rescues.js";

/** After each change a Maildir server reads the whole directory again, so a large folder is changed in few steps. */
const SHARE_PER_STEP = 0.15;
/** Confirming moves takes several commands, however few they are, and memory for each. */
const MOST_UNCONFIRMED = 1000;

/** What is to be taken in from a swept folder. `lastUid` is how far the folder had been read before. */
export interface NewMail {
  folder: Folder;
  uids: number[];
  lastUid: number;
}

/** The path of new mail: take in corrections, score, judge, record, act. Gives how many messages were scored. */
export async function sweepNewMail(
  session: Session,
  { folder, uids, lastUid }: NewMail,
  unseenRescues: UnseenRescues,
): Promise<number> {
  const { ledger, scanner, locations, recovery, actions, log } = session;
  const { path } = folder;
  const state = ledger.folders.get(path);
  if (!state) throw ledgerReplaced();
  const horizon = horizonOf(state, ledger.facts.get("lastSweepAt"), Date.now());
  let scanned = 0;
  let oldCount = 0;
  await inBatches(session, { folder, uids, step: `Sweeping ${path}` }, async ({ messages }, acting) => {
    let twins = new Map<number, string[]>();
    if (scanner.twinsOf(messages).length > 0) {
      // Whether a copy has left its folder says how this one came, so our own moves must be over.
      await acting;
      await recovery.recover();
      twins = await scanner.confirm(scanner.twinsOf(messages));
    }
    await scanner.confirm(scanner.twinsAnywhere(messages).filter(({ side }) => isUsersPlace(side)));
    const { delivered, marking } = ledger.transaction(() => {
      const { delivered, returns, old } = sortInboxArrivals(session, path, messages, horizon);
      for (const { from } of returns) unseenRescues.noteNoDelivery({ mayBeUnseen: from?.side !== "junk" });
      old.forEach(() => unseenRescues.noteNoDelivery({ mayBeUnseen: false }));
      oldCount += old.length;
      return { delivered, marking: returns.flatMap((arrival) => takeInReturn(session, arrival) ?? []) };
    });
    const scored = await score(session, delivered);
    scanned += scored.length;
    const brake = brakeFor(session, scored);
    const knowledge = {
      ...session,
      obstacle: actions.obstacle,
      brake,
      arrivals: { unseenRescues, lastUid, twins },
    };
    const planned = recordEach(session, path, scored, (each) => {
      const judged = judge(each, knowledge);
      const copy = locations.enter(
        path,
        judged.mail,
        learningStateAfter(judged, { isBraked: brake !== null }),
      );
      // Another folder may have shown it first.
      if (judged.plan?.action === "moved") forgetAssumedHam(session, judged.mail.fingerprint);
      return record(session, judged, { folder: path, copy, total: uids.length });
    });
    return [...marking, ...planned];
  });
  if (oldCount > 0)
    log.info(
      `Left ${oldCount} older messages in "${printable(path)}" alone. "sweep --existing" judges them.`,
    );
  return scanned;
}

/** Judges again mail that the ledger knows, because the user asked for that. Gives how many were scored. */
export async function sweepExistingMail(session: Session, folder: Folder, uids: number[]): Promise<number> {
  const { name, ledger, actions } = session;
  const { path } = folder;
  const mayBeMoved = (mail: Mail): boolean =>
    !isExempt(name, mail) &&
    !wasPutInInbox(ledger.verdicts.get(mail.fingerprint)?.stay) &&
    !wasPutInInbox(stayFromFlags(mail.flags)) &&
    !hasFlag(mail.flags, KEYWORD.moved);
  let scanned = 0;
  await inBatches(session, { folder, uids, step: `Judging old mail in ${path}` }, async ({ messages }) => {
    const scored = await score(session, messages.filter(mayBeMoved));
    scanned += scored.length;
    const knowledge = { ...session, obstacle: actions.obstacle, brake: brakeFor(session, scored) };
    return recordEach(session, path, scored, (each) => {
      const { uid, fingerprint } = each.mail;
      const copy = ledger.copies.at(path, uid)?.id;
      if (!copy || ledger.tasks.of(copy)) return undefined;
      const judged = judge(each, knowledge);
      const action = judged.plan?.action;
      const [last] = ledger.history.list({ fingerprint, limit: 1 });
      if (action === "moved") forgetAssumedHam(session, fingerprint);
      // What was marked is not marked again.
      else if (last?.action === action && !last?.undone) return undefined;
      return record(session, judged, { folder: path, copy, total: uids.length });
    });
  });
  return scanned;
}

function score({ model, ledger, settings }: Session, mails: Mail[]): Promise<Scored[]> {
  const senders = ledger.snapshot(() => mails.map(standings(settings, ledger)));
  const judgementOf = model.judgeAsNow();
  return mapYielding([...mails.entries()], ([index, mail]) => {
    const sender = senders[index]!;
    return { mail, sender, judgement: judgementOf(mail.excerpt, sender.familiarity) };
  });
}

/** Asked for each batch, after its rescues have been taken in, and only where it can matter. */
function brakeFor({ ledger, model }: Session, scored: Scored[]): Brake | null {
  return scored.some(({ judgement }) => judgement.verdict === "spam")
    ? brakeOf(ledger, model.summary())
    : null;
}

function recordEach(
  { ledger }: Session,
  path: string,
  scored: Scored[],
  recordOne: (scored: Scored) => Task | undefined,
): Task[] {
  return ledger.transaction(() => {
    if (!ledger.folders.isSurveyed(path)) throw ledgerReplaced();
    return scored.flatMap((each) => recordOne(each) ?? []);
  });
}

function ledgerReplaced(): UserError {
  return new UserError("The ledger was replaced during the sweep.\nSweep again.");
}

function record(session: Session, judged: Judged, place: Parameters<typeof recordPlan>[2]): Task | undefined {
  if (judged.stay) session.verdicts.keep(judged.mail.fingerprint, judged.stay);
  if (judged.plan?.reason === "cannot-move") session.expunger.noticeCannotMove();
  return recordPlan(session, judged, place);
}

/** Reads mail, has `plan` record tasks for each batch, and carries those out while the next batches are read. */
async function inBatches(
  { model, unreadable, locations, reader, actions, options }: Session,
  { folder, uids, step }: { folder: Folder; uids: number[]; step: string },
  plan: (batch: Batch<Mail>, acting: Promise<unknown>) => Promise<Task[]>,
): Promise<void> {
  if (uids.length === 0) return;
  const advance = reader.progress(step, uids.length);
  // A turn later, so that the server is at work on the first batch while the model loads.
  const prepared = handledLater(nextTurn().then(() => model.prepare(options)));
  const tasks: Task[] = [];
  let missing = uids.length;
  let unconfirmed = 0;
  let acting: Promise<unknown> = Promise.resolve();
  try {
    for await (const batch of reader.read(folder, uids)) {
      await prepared;
      tasks.push(...(await plan(batch, acting)));
      unreadable.note(folder.path, batch);
      missing -= batch.messages.length + batch.unreadable.length;
      advance(batch);
      if (tasks.length < folder.messages * SHARE_PER_STEP) continue;
      await acting;
      unconfirmed += tasks.length;
      const confirms = unconfirmed >= MOST_UNCONFIRMED;
      if (confirms) unconfirmed = 0;
      const due = tasks.splice(0);
      acting = handledLater(confirms ? actions.finish(due) : actions.carryOut(due));
    }
    // The user has taken them away, or the server has left them out.
    if (missing > 0) locations.noteShortListing(folder.path);
    await acting;
    await actions.carryOut(tasks);
  } finally {
    // Nothing may run on after the lock is released.
    await Promise.allSettled([acting, prepared]);
  }
}

/** Keeps a promise that fails before it is awaited from ending the process. */
function handledLater<Result>(promise: Promise<Result>): Promise<Result> {
  promise.catch(() => {});
  return promise;
}
