import type { Label } from "../filter/classifier.js";
import { ignoreRefusal } from "../imap/errors.js";
import type { Summary } from "../model/model.js";
import type { Account } from "./account.js";
import { admitOlderMail, readOn } from "./backlog.js";
import type { NewMail } from "./inbox.js";
import { takeInJunk } from "./junk.js";
import { learnFromKeptMail, repeatedInFiled } from "./learn.js";
import { takeInFlags } from "./learning/flags.js";
import { isBeingSwept, learnFromFolder } from "./learning/from-folder.js";
import { withdrawDeleted } from "./learning/withdrawal.js";
import { takeInOthers } from "./other-folders.js";
import { clearFailure, recordFailure } from "./session/health.js";
import { unlessRefused } from "./session/refusals.js";
import { type Session, type SessionOptions, withSession } from "./session/session.js";
import { senderOf } from "./verdict/senders.js";

export interface TrainOptions extends SessionOptions {
  /** Build the model afresh even if nothing is new, and read again what it has lost. */
  rebuild?: boolean;
  /** Read the older mail too, which is otherwise left to the sweeps so that filtering can start. */
  whole?: boolean;
  /** The caller builds the model afterwards. */
  leaveBuild?: boolean;
}

/** A message in the Inbox that looks like spam never cleared out. It is not learned. */
export interface Suspect {
  fingerprint: string;
  subject: string;
  sender: string;
}

export interface TrainResult {
  /** How many more examples the model has than before. */
  learned: Record<Label, number>;
  suspects: Suspect[];
  summary: Summary;
  notices: string[];
}

/** Learns from the account's folders, the newest mail first. Moves nothing, and resumes where it was stopped. */
export async function trainAccount(account: Account, options: TrainOptions = {}): Promise<TrainResult> {
  const { model } = account;
  try {
    return await withSession(account, options, async (session) => {
      const before = model.summary();
      await learnFromFolders(session, options);
      // Corrections that were made meanwhile could not take the lock.
      await session.pendingMoves.deliver();
      const summary = model.summary();
      const learned = {
        ham: Math.max(0, summary.ham - before.ham),
        spam: Math.max(0, summary.spam - before.spam),
      };
      return { learned, suspects: suspectsOf(account), summary, notices: [...session.notices] };
    });
  } catch (error) {
    if (!options.signal?.aborted) recordFailure(account, error);
    throw error;
  }
}

export async function learnFromFolders(
  session: Session,
  { rebuild = false, leaveNewMail = false, whole = false, leaveBuild = false } = {},
): Promise<void> {
  const { ledger, model, roles, scanner, watch, recovery, log, locations, options } = session;
  const { ready } = model.summary();
  const relearn = rebuild || !ready || ledger.facts.get("modelIdentity") !== model.identity;
  await recovery.recover();
  const leftToSweep: Pick<NewMail, "folder" | "uids">[] = [];
  const learn = (path: string, label: Label): Promise<unknown> =>
    unlessRefused(session.notices, path, async () => {
      const folder = await scanner.open(path);
      const uids = label === "ham" ? (await scanner.changes(folder)).uids : [];
      const staysNew = isBeingSwept(session, path);
      if (staysNew) leftToSweep.push({ folder, uids });
      await learnFromFolder(session, folder, label, leaveNewMail && staysNew ? [] : uids, { ready, relearn });
      if (label === "ham") await takeInFlags(session, folder).catch(ignoreRefusal);
    });
  await takeInJunk(session, { training: true });
  for (const path of roles.junkFolders) await learn(path, "spam");
  await takeInOthers(session, roles.sent);
  // Without CONDSTORE, the next sweep needs these counters to tell that nothing has changed.
  await watch.hasSweptChanged();
  for (const path of roles.swept) await learn(path, "ham");
  const others = [...roles.trash, ...roles.filed];
  await takeInOthers(session, others);
  withdrawDeleted(session, scanner.departed);
  while (whole && (await readOn(session)));
  if (relearn) locations.unlearn(others);
  admitOlderMail(session);
  const unjudged = await repeatedInFiled(session, leftToSweep);
  await learnFromKeptMail(session, [...roles.swept, ...others], { unjudged });
  if (rebuild || model.hasWaiting) model.reconsider();
  if (model.needsRebuild && !leaveBuild) await model.rebuild(options);
  ledger.transaction(() => {
    if (ledger.facts.get("trainedAt") === undefined) ledger.facts.set("trainedAt", Date.now());
    ledger.facts.set("modelIdentity", model.identity);
    clearFailure(session);
  });
  const { ham, spam } = model.summary();
  log.info(`Trained on ${ham} good messages and ${spam} spam`);
}

/** The suspects that are still in a swept folder. */
function suspectsOf({ model, ledger }: Account): Suspect[] {
  return model.suspects().flatMap((fingerprint) => {
    const present = ledger.copies.of(fingerprint).some((copy) => copy.side === "inbox" && !copy.gone);
    const excerpt = present ? model.exampleOf(fingerprint)?.excerpt : undefined;
    return excerpt ? [{ fingerprint, subject: excerpt.subject, sender: senderOf(excerpt) }] : [];
  });
}
