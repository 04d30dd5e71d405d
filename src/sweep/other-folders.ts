import { ignoreRefusal } from "../imap/errors.js";
import type { Folder } from "../imap/folder.js";
import { printable } from "../printable.js";
import type { Task } from "../store/ledger/tasks.js";
import { takeInReturn } from "./corrections/drags.js";
import { noteSending, readSending, SENDING_HEADERS } from "./learning/correspondents.js";
import { takeInFlags } from "./learning/flags.js";
import {
  type Age,
  isTooManyToBeRescues,
  learningStateIn,
  rescuedFrom,
  tellingTwins,
} from "./scan/filed-arrivals.js";
import { flagsMatter } from "./scan/folder-watch.js";
import type { Sighting } from "./scan/sighting.js";
import { mapYielding } from "./scan/yielding.js";
import { unlessRefused } from "./session/refusals.js";
import type { Session } from "./session/session.js";

// The folders that are only learned from: Sent, Trash, and those in which good mail is kept. They are read by their
// headers, the newest mail first. What does not fit into one look is the folder's backlog.

/** Shared by size among the folders that are seen for the first time. */
const FIRST_LOOK = { total: 8000, least: 50 };
const MOST_ADDED_AT_ONCE = 2000;

/** Takes in what has changed in these folders: rescues, departures, new mail and flags. */
export async function takeInOthers(session: Session, paths: string[]): Promise<{ foundNewFolder: boolean }> {
  const { watch } = session;
  const changed = await watch.changedAmong(paths);
  const sizeOf = (path: string): number => watch.countersOf(path)?.messages ?? FIRST_LOOK.least;
  const unknown = changed.filter((path) => isFirstLook(session, path) || watch.isRenumbered(path));
  const unknownSize = unknown.reduce((sum, path) => sum + sizeOf(path), 0);
  for (const path of changed) {
    const share = Math.max(FIRST_LOOK.least, Math.ceil((FIRST_LOOK.total * sizeOf(path)) / unknownSize));
    await lookAt(session, path, unknown.includes(path) ? share : 0);
  }
  return { foundNewFolder: unknown.some((path) => !isFirstLook(session, path)) };
}

function isFirstLook({ ledger }: Session, path: string): boolean {
  const state = ledger.folders.get(path);
  return !state || (!state.hasBeenRead && state.lastUid === 0);
}

/** Takes in a folder's new mail, and up to `mostOlder` of the rest. Gives how many messages were read. */
export async function lookAt(session: Session, path: string, mostOlder: number): Promise<number> {
  const { ledger, roles, scanner, locations, watch, notices } = session;
  const read = await unlessRefused(notices, path, async () => {
    const folder = await scanner.openIfThere(path);
    if (!folder) return 0;
    const isFirst = isFirstLook(session, path);
    const { uids, lastUid } = await scanner.changes(folder);
    const isRetry = session.unreadable.in(path);
    const isAdded = (uid: number): boolean => !isFirst && (uid > lastUid || isRetry.has(uid));
    const added = uids.filter(isAdded).slice(-MOST_ADDED_AT_ONCE);
    const taken = new Set(added);
    const rest = uids.filter((uid) => !taken.has(uid));
    const older = rest.slice(Math.max(0, rest.length - mostOlder));
    await enter(session, folder, added, "added");
    await enter(session, folder, older, isFirst ? "first-look" : "older");
    ledger.transaction(() => {
      locations.finishLook(folder, rest.length - older.length);
      if (isFirst) locations.advanceFlags(path, folder.highestModseq, watch.countersOf(path)?.unseen);
    });
    if (!isFirst && flagsMatter(roles.sideOf(path))) await takeInFlags(session, folder).catch(ignoreRefusal);
    return added.length + older.length;
  });
  return read ?? 0;
}

async function enter(session: Session, folder: Folder, uids: number[], age: Age): Promise<void> {
  const { ledger, roles, scanner, reader, locations, unreadable } = session;
  const { path } = folder;
  const side = roles.sideOf(path);
  const advance = reader.progress(`Noting the senders in ${path}`, uids.length);
  let outOfJunk = 0;
  for await (const batch of reader.headers(
    folder,
    uids.toReversed(),
    side === "sent" ? SENDING_HEADERS : [],
  )) {
    const { messages } = batch;
    const sendings =
      side === "sent" ? await mapYielding(messages, ({ headers }) => readSending(headers)) : [];
    await scanner.confirm(
      ledger.snapshot(() => messages.flatMap((message) => tellingTwins(ledger, side, age, message))),
    );
    const fromJunk = ledger.snapshot(() =>
      messages.filter((message) => rescuedFrom(ledger, side, age, message)),
    );
    outOfJunk += fromJunk.length;
    const isEmptying = isTooManyToBeRescues(ledger, outOfJunk, roles.junkFolders);
    const rescued = isEmptying ? [] : fromJunk;
    if (isEmptying) session.notices.add(emptyingNotice(path));
    await takeInRescues(session, folder, rescued, age);
    const rest = messages.filter((message) => !rescued.includes(message));
    ledger.transaction(() => {
      for (const sending of sendings) noteSending(ledger, sending);
      for (const message of rest)
        locations.enter(
          path,
          message,
          fromJunk.includes(message) ? "excluded" : learningStateIn(side, age, message),
        );
      unreadable.note(path, { ...batch, messages: rest }, { quietly: true });
    });
    advance(batch);
  }
}

function emptyingNotice(path: string): string {
  return (
    `Most of Junk has turned up in "${printable(path)}". That was not taken for a rescue, and the mail still counts as spam. ` +
    "If some of it is good, drag that into the Inbox."
  );
}

async function takeInRescues(session: Session, folder: Folder, rescued: Sighting[], age: Age): Promise<void> {
  const { ledger, roles, reader, locations, unreadable, actions } = session;
  const { path } = folder;
  const uids = rescued.map(({ uid }) => uid);
  for await (const batch of reader.read(folder, uids)) {
    const marking = ledger.transaction(() => {
      unreadable.note(path, batch, { quietly: true });
      return batch.messages.flatMap((mail): Task | Task[] => {
        const from = rescuedFrom(ledger, roles.sideOf(path), age, mail);
        // The copy that has left Junk stays as it is: a server with labels may show the rescue in the Inbox too.
        const copy = locations.enter(path, mail, "learned");
        return (from && takeInReturn(session, { kind: "rescued", from, mail, folder: path, copy })) ?? [];
      });
    });
    await actions.carryOut(marking);
  }
}
