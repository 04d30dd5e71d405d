import { ignoreRefusal } from "../imap/errors.js";
import type { Folder } from "../imap/folder.js";
import { admitOlderMail, readOn, unreadFolders } from "./backlog.js";
import type { NewMail } from "./inbox.js";
import { takeInFlags } from "./learning/flags.js";
import { dueIn, learnKeptMail } from "./learning/kept-mail.js";
import { learnOwnMoves } from "./learning/own-moves.js";
import { withdrawDeleted } from "./learning/withdrawal.js";
import { takeInOthers } from "./other-folders.js";
import { unlessRefused } from "./session/refusals.js";
import type { Session } from "./session/session.js";

// The stages of a sweep that learn from what the user has kept, filed and deleted.

const FLOOD = 100;
const MOST_LEARNED_PER_SWEEP = 1000;

/** Finds out what has been filed, rescued into a folder or deleted. */
export async function takeInFiled(session: Session): Promise<void> {
  const { roles, scanner } = session;
  const { foundNewFolder } = await takeInOthers(session, [...roles.trash, ...roles.filed]);
  withdrawDeleted(session, scanner.departed);
  if (foundNewFolder) admitOlderMail(session);
}

/** Ahead of scoring, so none of the `swept` mail may be learned, though another folder shows it. */
export async function catchUp(session: Session, swept: NewMail[]): Promise<void> {
  const folders = swept.map(({ folder }) => folder);
  await learnFromUser(session, folders, await repeatedInFiled(session, swept));
}

/** `swept` are those of the swept folders that are open. Tells whether more is due than one sweep learns. */
async function learnFromUser(session: Session, swept: Folder[], unjudged?: Set<string>): Promise<boolean> {
  const { roles } = session;
  // One message can fail the whole command. The flags are asked for again by the next sweep.
  for (const folder of swept) await takeInFlags(session, folder).catch(ignoreRefusal);
  learnOwnMoves(session);
  const paths = [...roles.swept, ...roles.filed, ...roles.trash];
  return learnFromKeptMail(session, paths, { most: MOST_LEARNED_PER_SWEEP, unjudged });
}

/** After acting, when no new mail waits for it. Tells whether another sweep would have more to read. */
export async function learnAndReadOn(session: Session, swept: NewMail[]): Promise<boolean> {
  const { ledger, scanner } = session;
  const folders: Folder[] = [];
  // After a flood, take in our own changes now, so that the next sweep is not sent them.
  for (const { folder, uids } of swept)
    folders.push(uids.length > FLOOD ? await scanner.open(folder.path) : folder);
  const hasRead = await readOn(session);
  if (hasRead) admitOlderMail(session);
  const hasMoreToLearn = await learnFromUser(session, folders);
  return hasMoreToLearn || (hasRead && unreadFolders(ledger).length > 0);
}

/** The fingerprints of this new mail, where a label, a rule or All Mail may show it in a filed folder too. */
export async function repeatedInFiled(
  { roles, reader }: Session,
  swept: Pick<NewMail, "folder" | "uids">[],
): Promise<Set<string>> {
  const fingerprints = new Set<string>();
  for (const { folder, uids } of roles.filed.length > 0 ? swept : [])
    for await (const { messages } of reader.identify(folder, uids))
      for (const { fingerprint } of messages) fingerprints.add(fingerprint);
  return fingerprints;
}

/**
 * Learns up to `most` of the messages that are due in these folders, but none that a sweep has yet to judge. Tells
 * whether that used up the room.
 */
export async function learnFromKeptMail(
  session: Session,
  paths: string[],
  { most = Infinity, unjudged }: { most?: number; unjudged?: Set<string> } = {},
): Promise<boolean> {
  let room = most;
  for (const path of paths) {
    const uids = room > 0 ? (await dueIn(session, path, unjudged)).slice(0, room) : [];
    if (uids.length === 0) continue;
    await unlessRefused(session.notices, path, async () => {
      const folder = await session.scanner.folder(path);
      // Opening it may have shown that its UIDs have changed.
      const due = uids.filter((uid) => session.ledger.copies.at(path, uid)?.learning === "waiting");
      await learnKeptMail(session, folder, due);
      room -= due.length;
    });
  }
  return room <= 0;
}
