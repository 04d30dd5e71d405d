import type { Folder } from "../../imap/folder.js";
import type { Copy } from "../../store/ledger/copies.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import { groupBy } from "../group-by.js";
import type { Changes } from "./changes.js";
import { remember } from "./identities.js";
import type { Locations } from "./locations.js";
import type { Reader } from "./reader.js";
import { search } from "./search.js";

// Reconciling the ledger's UIDs with a folder's, by what the messages' headers show.

interface Parts {
  ledger: Ledger;
  reader: Reader;
  locations: Locations;
}

/** `present` has the flags of the copies that are at their UIDs. `replaced` are those whose UID is another message's. */
export async function checkCopies(
  parts: Parts,
  folder: Folder,
  copies: Copy[],
  step?: string,
): Promise<{ present: Map<number, string[]>; replaced: Copy[] }> {
  const byUid = new Map(copies.flatMap((copy) => (copy.uid === null ? [] : [[copy.uid, copy] as const])));
  const present = new Map<number, string[]>();
  const replaced = new Set<Copy>();
  const unreadable = await search(parts, folder, [...byUid.keys()], {
    step,
    isDone: () => replaced.size === 0,
    claim({ uid, flags, identity, aliases }) {
      const copy = byUid.get(uid)!;
      if (copy.fingerprint && !aliases.includes(copy.fingerprint)) {
        replaced.add(copy);
        return false;
      }
      if (copy.fingerprint) remember(parts.ledger, identity, copy.fingerprint);
      replaced.delete(copy);
      present.set(copy.id, flags);
      return true;
    },
  });
  // Nothing speaks against a message that the server lists and will not hand over.
  for (const uid of unreadable) {
    replaced.delete(byUid.get(uid)!);
    present.set(byUid.get(uid)!.id, []);
  }
  return { present, replaced: [...replaced] };
}

/** Finds copies that have lost their UIDs, as after a change of UIDVALIDITY. Those that are not there are gone. */
export async function findUnplaced(
  parts: Parts,
  folder: Folder,
  changes: () => Promise<Changes>,
): Promise<void> {
  const { ledger, locations } = parts;
  const unplaced = ledger.copies.unplaced(folder.path);
  if (unplaced.length === 0) return;
  const sought = groupBy(unplaced, (copy) => copy.fingerprint);
  let lacking = unplaced.filter((copy) => copy.fingerprint).length;
  const { uids, isComplete } = await changes();
  await search(parts, folder, uids, {
    step: `Finding known mail in ${folder.path}`,
    isDone: () => lacking === 0,
    claim(message) {
      const name = message.aliases.find((alias) => sought.get(alias)?.length);
      if (name === undefined) return false;
      locations.found(sought.get(name)!.shift()!, message);
      lacking--;
      return true;
    },
  });
  if (isComplete)
    ledger.transaction(() => [...sought.values()].flat().forEach(({ id }) => locations.markGone(id)));
}

/**
 * Takes over a folder from format 1, which stored no identities and believed what a server said of a move's UIDs.
 * A copy that is not at its UID is left for `findUnplaced`.
 */
export async function verifyFolder(
  parts: Parts,
  folder: Folder,
  changes: () => Promise<Changes>,
): Promise<void> {
  const { ledger, reader, locations } = parts;
  const { path } = folder;
  const { replaced } = await checkCopies(
    parts,
    folder,
    ledger.copies.placedIn(path),
    `Checking known mail in ${path}`,
  );
  ledger.transaction(() => replaced.forEach((copy) => locations.unplace(copy)));
  // What the user has moved here since may be stored under the form of its headers that a sweep does not read.
  const uids = ["inbox", "junk"].includes(locations.sideOf(path)) ? (await changes()).uids : [];
  for await (const { messages } of reader.identify(folder, uids)) {
    ledger.transaction(() => {
      for (const { identity, fingerprint } of messages)
        if (ledger.copies.of(fingerprint).length > 0) remember(ledger, identity, fingerprint);
    });
  }
  locations.setVerified(path);
}
