import { UserError } from "../errors.js";
import type { Folder } from "../imap/folder.js";
import { markSweepStart } from "../log/log.js";
import type { Action, HistoryEntry } from "../store/ledger/history.js";
import type { Account } from "./account.js";
import { type NewMail, sweepExistingMail, sweepNewMail } from "./inbox.js";
import { NO_JUNK_NEWS, takeInJunk } from "./junk.js";
import { catchUp, learnAndReadOn, takeInFiled } from "./learn.js";
import { survey } from "./learning/existing-mail.js";
import { takeInOthers } from "./other-folders.js";
import { pruneIdentities } from "./scan/identities.js";
import { clearJunkGaps, knownGaps } from "./scan/junk-gaps.js";
import { recordFailure, recordSweep } from "./session/health.js";
import { unlessRefused } from "./session/refusals.js";
import { type Session, type SessionOptions, withSession } from "./session/session.js";
import { whyOnlyFlagged } from "./status/filter-state.js";
import { learnFromFolders } from "./train.js";
import { brakeOf } from "./verdict/brake.js";
import { UnseenRescues } from "./verdict/unseen-rescues.js";

const DAY_MS = 86_400_000;
/** After a pause this long, much may have happened, and new mail can wait a moment more for the filter to learn it. */
const LONG_PAUSE_MS = 3_600_000;

export interface SweepOptions extends SessionOptions {
  /** Report what would be done, and change nothing: not the server, the ledger or the model. */
  dryRun?: boolean;
  /** Also judge the mail that earlier sweeps and training left in the Inbox. */
  existing?: boolean;
}

export interface SweepResult {
  /** Messages that were scored. */
  scanned: number;
  moved: number;
  /** Spam that stays in place, also where its move has to wait. */
  flagged: number;
  unsure: number;
  corrections: number;
  unreadable: number;
  /** The account had never been trained, or had lost its examples, so this sweep trained first. */
  trained: boolean;
  /** There is older mail to read, and another sweep would get on with it. */
  hasMoreToRead: boolean;
  /** What this sweep recorded, the oldest first. */
  entries: HistoryEntry[];
  notices: string[];
}

/**
 * Takes in corrections, then scores new mail and acts on it. Records the account's health.
 * Afterwards `account.model.needsRebuild` may be true; the caller picks the moment for that.
 */
export async function sweepAccount(account: Account, options: SweepOptions = {}): Promise<SweepResult> {
  if (options.dryRun && account.ledger.facts.get("trainedAt") === undefined) {
    throw new UserError(
      `${account.name} has not been trained yet.\nRun "spambroom train" first; it moves nothing.`,
    );
  }
  markSweepStart(account.name);
  try {
    return await withSession(account, options, (session) => sweep(session, options.existing ?? false));
  } catch (error) {
    if (!options.dryRun && !options.signal?.aborted) recordFailure(account, error);
    throw error;
  }
}

async function sweep(session: Session, existing: boolean): Promise<SweepResult> {
  const { ledger, model, roles, scanner, recovery, pendingMoves, actions, dryRun } = session;
  const afterId = ledger.history.lastId();
  const trained = !dryRun && ledger.facts.get("modelIdentity") !== model.identity;
  if (trained) await learnFromFolders(session, { leaveNewMail: true });
  const leftOver = [...ledger.tasks.begun(), ...ledger.tasks.recorded()].flatMap((task) => task.entry ?? []);

  await recovery.recover();
  await pendingMoves.deliver();
  const hasNews = (await hasAnyChanged(session)) || existing;
  const junk = hasNews ? await takeInJunk(session) : NO_JUNK_NEWS;
  await takeInOthers(session, roles.sent);
  const swept: NewMail[] = [];
  // The Inbox last, which leaves it selected for a caller who goes on to wait for mail.
  for (const path of hasNews ? roles.swept.toReversed() : []) {
    const newMail = await unlessRefused(session.notices, path, () => findNewMail(session, path));
    if (newMail) swept.push(newMail);
  }

  // Where mail has gone tells a rescue from a deletion, and either must count before new mail is scored.
  const isCatchingUp = Date.now() - (ledger.facts.get("lastSweepAt") ?? Date.now()) > LONG_PAUSE_MS;
  const hasNewMail = swept.some(({ uids }) => uids.length > 0);
  const looksFirst = isCatchingUp || scanner.departed.size > 0 || (hasNewMail && junk.mayHaveNewFlags);
  if (looksFirst) await takeInFiled(session);
  const learnsFirst = isCatchingUp && !dryRun && hasNewMail;
  if (learnsFirst) await catchUp(session, swept);
  if ((learnsFirst || (junk.awaitsRebuild && !dryRun)) && model.needsRebuild)
    await model.rebuild(session.options);
  const scanned = await judgeAll(session, swept, existing);

  await recovery.recover();
  // Corrections that were made meanwhile could not take the lock.
  await pendingMoves.deliver();
  await actions.finishAll(() => brakeOf(ledger, model.summary()));
  if (!looksFirst && !dryRun) await takeInFiled(session);
  const hasMoreToRead = !dryRun && (await learnAndReadOn(session, swept));

  const finished = ledger
    .snapshot(() => leftOver.flatMap((id) => ledger.history.get(id) ?? []))
    .filter((entry) => !entry.pending);
  const entries = [...finished, ...ledger.history.list({ afterId }).reverse()];
  return { scanned, ...tally(entries), trained, hasMoreToRead, entries, notices: conclude(session) };
}

/** Junk and the swept folders are opened all together or not at all, since mail passes between them. */
async function hasAnyChanged({ roles, watch }: Session): Promise<boolean> {
  return (await watch.hasSweptChanged()) || (await watch.changedAmong(roles.junkFolders)).length > 0;
}

/** Gives how many messages were scored. */
async function judgeAll(session: Session, swept: NewMail[], existing: boolean): Promise<number> {
  const { ledger, locations } = session;
  const arrivals = swept.reduce((sum, { uids }) => sum + uids.length, 0);
  const unseenRescues = new UnseenRescues(
    knownGaps(ledger),
    ledger.facts.get("passedThroughJunkAt") ?? 0,
    arrivals,
  );
  let scanned = 0;
  for (const newMail of swept) {
    const { folder } = newMail;
    const earlier = existing ? ledger.copies.uidsAbove(folder.path, 0) : [];
    scanned += await sweepNewMail(session, newMail, unseenRescues);
    locations.finishLook(folder);
    scanned += await sweepExistingMail(session, folder, earlier);
  }
  return scanned;
}

async function findNewMail(session: Session, path: string): Promise<NewMail> {
  const { ledger, roles, scanner } = session;
  const folder = await scanner.open(path);
  const { uids, lastUid } = await scanner.changes(folder);
  if (!ledger.folders.isSurveyed(path)) {
    await survey(session, folder, uids);
    return { folder, uids: [], lastUid };
  }
  const mayHoldRescues = uids.length > 1 && roles.junkFolders.some((junk) => scanner.hasShrunk(junk));
  return { folder, uids: mayHoldRescues ? await rescuesFirst(session, folder, uids) : uids, lastUid };
}

/** Puts first what may have come out of Junk, so that a rescue counts before any new mail is scored. */
async function rescuesFirst({ scanner, reader }: Session, folder: Folder, uids: number[]): Promise<number[]> {
  const suspected = new Set<number>();
  for await (const { messages } of reader.identify(folder, uids)) {
    const known = new Set(scanner.twinsOf(messages).map((copy) => copy.fingerprint));
    for (const { uid, fingerprint } of messages) if (known.has(fingerprint)) suspected.add(uid);
  }
  return [...suspected, ...uids.filter((uid) => !suspected.has(uid))];
}

function tally(
  entries: HistoryEntry[],
): Pick<SweepResult, "moved" | "flagged" | "unsure" | "corrections" | "unreadable"> {
  const outcomes = entries.map(({ action, pending }) => (action === "moved" && pending ? "flagged" : action));
  const count = (action: Action): number => outcomes.filter((outcome) => outcome === action).length;
  return {
    moved: count("moved"),
    flagged: count("flagged"),
    unsure: count("unsure"),
    corrections: count("corrected"),
    unreadable: count("unreadable"),
  };
}

/** Records the sweep as a success, and once a day drops what has grown old. Gives the notices. */
function conclude(session: Session): string[] {
  const { ledger, settings, recorder, locations, unreadable, notices } = session;
  const needed = whyOnlyFlagged(session);
  if (needed) notices.add(needed);
  ledger.transaction(() => {
    recordSweep(session, [...notices]);
    clearJunkGaps(ledger);
    if (Date.now() - (ledger.facts.get("tidiedAt") ?? 0) < DAY_MS) return;
    recorder.prune(settings.sweep.historyDays);
    locations.prune(settings.sweep.historyDays);
    unreadable.prune();
    pruneIdentities(ledger);
    ledger.facts.set("tidiedAt", Date.now());
  });
  return [...notices];
}
