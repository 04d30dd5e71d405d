import type { Ledger } from "../store/ledger/ledger.js";
import { lookAt } from "./other-folders.js";
import { unlessRefused } from "./session/refusals.js";
import type { Session } from "./session/session.js";

// Years of mail are read a little at a time, after each sweep, so that new mail never waits for long.

const HEADERS_AT_ONCE = 5000;
/** Deleted mail is weak evidence, and must not crowd out the rest. */
const MOST_FROM_TRASH = 1000;

/** The folders that hold mail whose headers have yet to be read. */
export function unreadFolders(ledger: Ledger): string[] {
  return ledger.snapshot(() => {
    const { good = [], spam = [], sent = [], trash = [], swept = [] } = ledger.facts.get("folderUse") ?? {};
    const isUnread = (path: string): boolean => {
      const state = ledger.folders.get(path);
      if (!state) return !swept.includes(path) && !spam.includes(path);
      return state.backlog > 0 || ledger.copies.undescribed(path, 1).length > 0;
    };
    return [...sent, ...good, ...spam, ...trash].filter(isUnread);
  });
}

/** Reads the headers of some more older mail. Tells whether it got anywhere. */
export async function readOn(session: Session): Promise<boolean> {
  const { ledger, teacher } = session;
  let room = HEADERS_AT_ONCE;
  for (const path of unreadFolders(ledger)) {
    if (room > 0) room -= await describeKnownMail(session, path, room);
    if (room > 0 && ledger.folders.get(path)?.backlog) room -= await lookAt(session, path, room);
  }
  const hasRead = room < HEADERS_AT_ONCE;
  if (hasRead && unreadFolders(ledger).length === 0) teacher.reconsider();
  return hasRead;
}

/** Earlier formats stored no senders. */
async function describeKnownMail(session: Session, path: string, most: number): Promise<number> {
  const { ledger, scanner, reader, locations, notices } = session;
  if (ledger.copies.undescribed(path, 1).length === 0) return 0;
  const read = await unlessRefused(notices, path, async () => {
    const folder = await scanner.open(path);
    const uids = ledger.copies.undescribed(path, most);
    const advance = reader.progress(`Noting the senders in ${path}`, uids.length);
    for await (const batch of reader.headers(folder, uids)) {
      ledger.transaction(() => batch.messages.forEach((message) => locations.describe(path, message)));
      advance(batch);
    }
    // The rest has left or is withheld, and is not worth asking for again.
    ledger.transaction(() => uids.forEach((uid) => locations.describe(path, { uid, flags: [] })));
    return uids.length;
  });
  return read ?? 0;
}

/** Lets the newest of the older mail that has been noted become examples, as far as there is room. */
export function admitOlderMail({ ledger, roles, settings, locations }: Session): void {
  const { maxPerFolder } = settings.train;
  const named = roles.filed.filter((path) => roles.folders.ham.includes(path));
  const found = roles.filed.filter((path) => !named.includes(path));
  ledger.transaction(() => {
    for (const folders of [...named.map((path) => [path]), found]) locations.admit(folders, maxPerFolder);
    locations.admit(roles.trash, Math.min(maxPerFolder, MOST_FROM_TRASH));
  });
}
