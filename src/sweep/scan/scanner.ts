import type { Connection } from "../../imap/connection.js";
import { FolderMissingError, FolderResetError } from "../../imap/errors.js";
import type { Folder } from "../../imap/folder.js";
import { printable } from "../../printable.js";
import type { Copy } from "../../store/ledger/copies.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import { groupBy } from "../group-by.js";
import { isDeleted } from "../keywords.js";
import type { Recorder } from "../recorder.js";
import type { Locations } from "./locations.js";
import type { Reader } from "./reader.js";
import type { Sighting } from "./sighting.js";

interface Parts {
  connection: Pick<Connection, "open">;
  ledger: Ledger;
  locations: Locations;
  reader: Reader;
  recorder: Pick<Recorder, "unreadable">;
  dryRun: boolean;
}

/** Null for a folder that has been deleted or renamed. */
async function unlessMissing(opening: Promise<Folder>): Promise<Folder | null> {
  try {
    return await opening;
  } catch (error) {
    if (error instanceof FolderMissingError) return null;
    throw error;
  }
}

/** Opens folders, and keeps the ledger's UIDs in step with the server's. */
export class Scanner {
  private readonly opened = new Map<string, Folder>();
  private readonly renumbered = new Set<string>();

  constructor(private readonly parts: Parts) {}

  /** Opens a folder for its present state. Afterwards the ledger's UIDs for it are good. */
  async open(path: string): Promise<Folder> {
    const { connection, ledger, locations, reader, dryRun } = this.parts;
    reader.throwIfStopped();
    const folder = await connection.open(path, { readOnly: dryRun });
    const earlier = this.opened.get(path);
    if (earlier && earlier.uidValidity !== folder.uidValidity) {
      throw new FolderResetError(`The server renumbered "${printable(path)}". The next sweep will catch up.`);
    }
    this.opened.set(path, folder);
    if (earlier) return folder;
    const known = ledger.folders.get(path);
    const { uidValidity, uidNext } = folder;
    if (!known || uidValidity === 0 || known.uidValidity !== uidValidity || uidNext <= known.lastUid) {
      locations.renumber(path, uidValidity);
      this.renumbered.add(path);
    }
    await this.findUnplaced(folder);
    return folder;
  }

  /** A folder to send commands to, whose counters may be old. */
  async folder(path: string): Promise<Folder> {
    return this.opened.get(path) ?? this.open(path);
  }

  openIfThere(path: string): Promise<Folder | null> {
    return unlessMissing(this.open(path));
  }

  folderIfThere(path: string): Promise<Folder | null> {
    return unlessMissing(this.folder(path));
  }

  /** Whether the folder's UIDs were not what the ledger knew. */
  wasRenumbered(path: string): boolean {
    return this.renumbered.has(path);
  }

  /** The UIDs that the ledger has not taken in, ascending, as of the folder's opening. */
  async newUids(folder: Folder): Promise<number[]> {
    const { ledger } = this.parts;
    const lastUid = ledger.folders.get(folder.path)?.lastUid ?? 0;
    if (folder.messages === 0 || folder.uidNext <= lastUid + 1) return [];
    const uids = await folder.uids({ from: lastUid + 1 });
    const known = new Set(ledger.copies.uidsAbove(folder.path, lastUid));
    return uids.filter((uid) => uid < folder.uidNext && !known.has(uid));
  }

  /** If the folder holds fewer messages than the ledger expects, finds out which have left. Tells whether any did. */
  async noteDepartures(folder: Folder, arrivals: number): Promise<boolean> {
    const { ledger, locations } = this.parts;
    if (ledger.copies.count(folder.path) + arrivals <= folder.messages) return false;
    const present = new Set(await folder.uids());
    const left = ledger.copies.uidsAbove(folder.path, 0).filter((uid) => !present.has(uid));
    ledger.transaction(() =>
      left.forEach((uid) => locations.markGone(ledger.copies.at(folder.path, uid)!.id)),
    );
    return left.length > 0;
  }

  /** The copies that the ledger has of these same messages. */
  twinsOf(messages: Pick<Sighting, "fingerprint">[]): Copy[] {
    const { ledger } = this.parts;
    return ledger.snapshot(() => messages.flatMap(({ fingerprint }) => ledger.copies.of(fingerprint)));
  }

  /** Asks the server whether these copies are still where the ledger has them. */
  async confirm(copies: Copy[]): Promise<void> {
    const { ledger, locations } = this.parts;
    const present = copies.filter((copy) => !copy.gone);
    for (const [path, group] of groupBy(present, (copy) => copy.folder)) {
      const folder = await this.folderIfThere(path);
      // Opening the folder may have given them new UIDs.
      const current = ledger.snapshot(() => group.flatMap(({ id }) => ledger.copies.get(id) ?? []));
      const flags = await folder?.flags({ among: current.flatMap(({ uid }) => uid ?? []) });
      ledger.transaction(() => {
        for (const { id, uid } of current) {
          const found = uid === null ? undefined : flags?.get(uid);
          if (!found || isDeleted(found)) locations.markGone(id);
        }
      });
    }
  }

  /** Reports each message once. It stays where it is, and is not asked for again. */
  noteUnreadable(path: string, uids: number[]): void {
    const { ledger, locations, recorder } = this.parts;
    for (const uid of uids) {
      const known = ledger.copies.at(path, uid);
      const fingerprint = known?.fingerprint ?? "";
      if (known && (!fingerprint || ledger.history.list({ fingerprint, actions: ["unreadable"] })[0]))
        continue;
      const id = locations.enter(path, { uid, fingerprint, receivedAt: 0 }, "excluded", known?.id);
      recorder.unreadable(ledger.copies.get(id)!);
    }
  }

  /** After a change of UIDVALIDITY, finds the ledger's copies again by their fingerprints. */
  private async findUnplaced(folder: Folder): Promise<void> {
    const { ledger, locations, reader } = this.parts;
    const sought = groupBy(ledger.copies.unplaced(folder.path), (copy) => copy.fingerprint);
    if (sought.size === 0) return;
    const uids = await this.newUids(folder);
    const advance = reader.progress(`Finding known mail in ${folder.path}`, uids.length);
    const place = (fingerprint: string, uid: number): void => {
      const copy = sought.get(fingerprint)?.shift();
      if (copy) locations.found(copy, uid);
    };
    for await (const batch of reader.identify(folder, uids)) {
      ledger.transaction(() => {
        for (const { fingerprint, uid } of batch.messages) place(fingerprint, uid);
        for (const uid of batch.unreadable) place("", uid);
      });
      advance(batch);
    }
    ledger.transaction(() => [...sought.values()].flat().forEach((copy) => locations.markGone(copy.id)));
  }
}
