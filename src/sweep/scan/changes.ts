import type { Folder } from "../../imap/folder.js";

/** What the ledger knows of a folder. */
export interface KnownMail {
  lastUid: number;
  /** A departure could make up for a message that was left out, so the count proves nothing. */
  mayLackMail: boolean;
  /** How many copies it has there. */
  count: number;
  uidsAbove(uid: number): number[];
  /** Messages that the server did not hand over and that have no copy, with whether to ask for each again. */
  unreadable: Map<number, boolean>;
}

export interface Changes {
  /** To be taken in, ascending. */
  uids: number[];
  /** Any of them up to this one is late: the server did not list it or hand it over when it came. */
  lastUid: number;
  /** Known messages that are certain to have left. */
  left: number[];
  /** How many of those had never been read. */
  leftUnread: number;
  /** Otherwise, the folder holds mail that the server does not list. */
  isComplete: boolean;
  /** How many UIDs were given out since the last look and are not there now. Null where that cannot be known. */
  gaps: number | null;
  /** The last UID that was given out is one of them. */
  endsInGap: boolean;
}

type Listed = Pick<Folder, "uidNext" | "uidNextIsGuess" | "messages" | "uids" | "list">;

/**
 * Compares a folder, as of its opening, with what is known of it. Asking for the new UIDs is enough if they follow
 * one another and make up the server's count. Anything else calls for the whole list.
 */
export async function changesIn(folder: Listed, known: KnownMail): Promise<Changes> {
  const { uidNext, messages } = folder;
  const { lastUid, unreadable } = known;
  const givenOut = Math.max(0, uidNext - 1 - lastUid);
  const isRecent = (uid: number): boolean => uid > lastUid && uid < uidNext;
  const due = [...unreadable].flatMap(([uid, isDue]) => (isDue ? uid : []));
  const changes = (listed: number[], knownUids: number[], left: number[], isComplete: boolean): Changes => {
    const isKnown = new Set([...knownUids, ...unreadable.keys()]);
    const hasLeft = new Set(left);
    const uids = [...listed.filter((uid) => !isKnown.has(uid)), ...due.filter((uid) => !hasLeft.has(uid))];
    const recent = new Set([...listed, ...isKnown].filter(isRecent));
    return {
      uids: uids.sort((a, b) => a - b),
      lastUid,
      left,
      leftUnread: left.filter((uid) => unreadable.has(uid)).length,
      isComplete,
      gaps: folder.uidNextIsGuess ? null : givenOut - recent.size,
      endsInGap: givenOut > 0 && !recent.has(uidNext - 1),
    };
  };

  if (lastUid > 0 && !known.mayLackMail) {
    const listed =
      givenOut > 0 && messages > 0 ? (await folder.uids({ from: lastUid + 1 })).filter(isRecent) : [];
    const quick = changes(listed, known.uidsAbove(lastUid), [], true);
    const expected = known.count + unreadable.size + quick.uids.length - due.length;
    if (listed.length === givenOut && expected === messages) return quick;
  }
  const knownUids = known.uidsAbove(0);
  const { uids, isComplete } = await folder.list();
  const present = new Set(uids);
  const left = isComplete ? [...knownUids, ...unreadable.keys()].filter((uid) => !present.has(uid)) : [];
  // What came after the opening waits for the next look. The count decides too, in case UIDNEXT is too low.
  const listed = uids.filter((uid, index) => uid < uidNext || index < messages);
  return changes(listed, knownUids, left, isComplete);
}
