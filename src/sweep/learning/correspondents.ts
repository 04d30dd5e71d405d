import type { AccountSettings } from "../../config/settings.js";
import type { Folder } from "../../imap/folder.js";
import type { Listing } from "../../imap/listing.js";
import { readExcerpt } from "../../message/read.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Locations } from "../scan/locations.js";
import type { Reader } from "../scan/reader.js";
import type { Scanner } from "../scan/scanner.js";
import type { UnreadableMail } from "../scan/unreadable.js";
import { mapYielding } from "../scan/yielding.js";
import { unlessRefused } from "../session/refusals.js";
import type { Roles } from "../session/roles.js";

const ADDRESS_HEADERS = ["from", "to", "cc", "bcc"];

interface Parts {
  ledger: Ledger;
  settings: Pick<AccountSettings, "train">;
  roles: Pick<Roles, "sent">;
  scanner: Scanner;
  reader: Reader;
  locations: Locations;
  unreadable: UnreadableMail;
  notices: Set<string>;
}

/** Notes whom the user has written to since the last look at Sent, and from which addresses. */
export async function takeInSent(parts: Parts): Promise<void> {
  const { sent } = parts.roles;
  if (sent) await unlessRefused(parts.notices, sent, () => readSent(parts, sent));
}

async function readSent(parts: Parts, path: string): Promise<void> {
  const { ledger, settings, scanner, reader, locations, unreadable } = parts;
  const folder = await scanner.open(path);
  const listed = await listNewMail(scanner, folder, ledger.folders.get(path)?.lastUid ?? 0);
  const due = [...unreadable.in(path)].flatMap(([uid, isDue]) => (isDue ? uid : []));
  const retried = await folder.uids({ among: due });
  unreadable.forget(path, new Set(due.filter((uid) => !retried.includes(uid))));
  const uids = [...new Set([...retried, ...listed.uids.slice(-settings.train.maxPerFolder)])];
  const advance = reader.progress(`Reading ${path}`, uids.length);
  for await (const batch of folder.fetch(uids, { headers: ADDRESS_HEADERS })) {
    reader.throwIfStopped();
    const excerpts = await mapYielding(batch.messages, ({ raw }) => readExcerpt(raw));
    ledger.transaction(() => {
      for (const { from, to } of excerpts) {
        if (from?.address) ledger.addresses.add(from.address, "own");
        for (const { address } of to) if (address) ledger.addresses.add(address, "correspondent");
      }
      unreadable.note(path, batch, { quietly: true });
      if (listed.isComplete && batch.messages.length > 0) locations.advance(path, batch.messages.at(-1)!.uid);
    });
    advance(batch);
  }
  if (listed.isComplete) locations.finishLook(folder);
}

/** The ledger has no copies in Sent to count against. So the last UID moves on only where none can have been left out. */
async function listNewMail(scanner: Scanner, folder: Folder, lastUid: number): Promise<Listing> {
  const givenOut = folder.uidNext - 1 - lastUid;
  if (givenOut <= 0) return { uids: [], isComplete: true };
  const isNew = (uid: number): boolean => uid > lastUid && uid < folder.uidNext;
  const uids = (await folder.uids({ from: lastUid + 1 })).filter(isNew);
  if (uids.length === givenOut) return { uids, isComplete: true };
  const all = await scanner.list(folder);
  return { ...all, uids: all.uids.filter(isNew) };
}
