import type { Connection } from "../../imap/connection.js";
import { FolderMissingError, FolderResetError, ignoreRefusal } from "../../imap/errors.js";
import type { Folder } from "../../imap/folder.js";
import type { Listing } from "../../imap/listing.js";
import { printable } from "../../printable.js";
import type { Copy } from "../../store/ledger/copies.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import { groupBy } from "../group-by.js";
import { isDeleted } from "../keywords.js";
import { type Changes, changesIn } from "./changes.js";
import type { Locations } from "./locations.js";
import type { Reader } from "./reader.js";
import { checkCopies, findUnplaced, verifyFolder } from "./reconcile.js";
import type { Sighting } from "./sighting.js";
import type { UnreadableMail } from "./unreadable.js";

interface Parts {
  connection: Pick<Connection, "open">;
  ledger: Ledger;
  locations: Locations;
  unreadable: UnreadableMail;
  reader: Reader;
  dryRun: boolean;
}

/** Opens folders, and keeps the ledger's UIDs in step with the server's. */
export class Scanner {
  private readonly opened = new Map<string, Folder>();
  /** The fingerprints of the mail that has been seen to leave a folder. */
  readonly departed = new Set<string>();
  private readonly shrunk = new Set<string>();

  constructor(private readonly parts: Parts) {}

  /** Opens a folder for its present state. Afterwards the ledger's UIDs for it are good. */
  async open(path: string): Promise<Folder> {
    const { connection, reader, dryRun } = this.parts;
    reader.throwIfStopped();
    const folder = await connection.open(path, { readOnly: dryRun });
    const earlier = this.opened.get(path);
    if (earlier && earlier.uidValidity !== folder.uidValidity) throw renumberedError(path);
    if (!earlier) await this.reconcile(folder);
    this.opened.set(path, folder);
    return folder;
  }

  /** Finds the ledger's copies again where their UIDs are no longer good, or have never been checked. */
  private async reconcile(folder: Folder): Promise<void> {
    const { ledger } = this.parts;
    const { path } = folder;
    const known = ledger.folders.get(path);
    const { uidValidity, uidNext, uidNextIsGuess } = folder;
    // A server that was restored from a backup gives out UIDs again under the same UIDVALIDITY.
    const ranBackwards = !uidNextIsGuess && uidNext <= (known?.lastUid ?? 0);
    if (!known || uidValidity === 0 || known.uidValidity !== uidValidity || ranBackwards)
      this.renumber(folder);
    const changes = (): Promise<Changes> => this.changes(folder);
    if (known && !known.verified) await verifyFolder(this.parts, folder, changes);
    await findUnplaced(this.parts, folder, changes);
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

  /** What is new in a folder since the ledger last took it in. Messages that have left are marked as gone. */
  async changes(folder: Folder): Promise<Changes> {
    const { ledger, locations, unreadable } = this.parts;
    const { copies } = ledger;
    const { path } = folder;
    const state = ledger.folders.get(path);
    const listed = { ...folder, uids: folder.uids.bind(folder), list: () => this.list(folder) };
    const changes = await changesIn(listed, {
      lastUid: state?.lastUid ?? 0,
      mayLackMail: state?.mayLackMail === 1,
      count: copies.count(path),
      uidsAbove: (uid) => copies.uidsAbove(path, uid),
      unreadable: new Map([...unreadable.in(path)].filter(([uid]) => !copies.at(path, uid))),
    });
    if (changes.left.length > 0) {
      this.shrunk.add(path);
      ledger.transaction(() => {
        for (const copy of changes.left.flatMap((uid) => copies.at(path, uid) ?? [])) {
          locations.markGone(copy.id);
          this.departed.add(copy.fingerprint);
        }
        unreadable.forget(path, new Set(changes.left));
      });
    }
    return state?.hasBeenRead ? changes : { ...changes, gaps: null };
  }

  /** All of a folder's UIDs. If that `isComplete`, whatever is not among them has left. */
  async list(folder: Folder): Promise<Listing> {
    const listing = await folder.list();
    return { ...listing, isComplete: this.parts.locations.noteListing(folder.path, listing) };
  }

  /** Whether a message that the server does not give from this folder is certain not to be there. */
  async showsAll(path: string): Promise<boolean> {
    const folder = await this.folderIfThere(path);
    return !folder || (await this.list(folder)).isComplete;
  }

  /** Whether mail has been seen to leave the folder. */
  hasShrunk(path: string): boolean {
    return this.shrunk.has(path);
  }

  /** The copies that the ledger has of these same messages. */
  twinsOf(messages: Pick<Sighting, "fingerprint">[]): Copy[] {
    const { ledger } = this.parts;
    return ledger.snapshot(() => messages.flatMap(({ fingerprint }) => ledger.copies.of(fingerprint)));
  }

  /** The same, in the folders that are only learned from too. */
  twinsAnywhere(messages: Pick<Sighting, "fingerprint">[]): Copy[] {
    const { ledger } = this.parts;
    return ledger.snapshot(() => messages.flatMap(({ fingerprint }) => ledger.copies.anywhere(fingerprint)));
  }

  /** Gives the flags, by id, of those copies that are seen to be where the ledger has them. Their headers are the proof. */
  async lookAt(path: string, ids: number[]): Promise<Map<number, string[]>> {
    const { ledger, locations } = this.parts;
    const folder = await this.folderIfThere(path);
    if (!folder) return new Map();
    // Read only now, since opening the folder may have given them new UIDs.
    const current = (): Copy[] => ledger.snapshot(() => ids.flatMap((id) => ledger.copies.get(id) ?? []));
    let found = await checkCopies(this.parts, folder, current());
    if (found.replaced.length === 0) return found.present;
    // Where one UID is wrong, none is to be trusted. A sweep may be at work on others of a swept folder.
    this.renumber(folder);
    if (locations.sideOf(path) === "inbox") throw renumberedError(path);
    await findUnplaced(this.parts, folder, () => this.changes(folder));
    found = await checkCopies(this.parts, folder, current());
    if (found.replaced.length > 0) throw renumberedError(path);
    return found.present;
  }

  /**
   * The same for copies in any folders, and marks as gone those that are certain to have left. So is one that a client
   * has copied elsewhere and marked as deleted. Of a copy that is neither seen nor gone, nothing is known.
   */
  async confirm(copies: Pick<Copy, "id" | "folder" | "gone">[]): Promise<Map<number, string[]>> {
    const { ledger, locations } = this.parts;
    const seen = new Map<number, string[]>();
    const expected = copies.filter((copy) => !copy.gone);
    for (const [path, group] of groupBy(expected, (copy) => copy.folder)) {
      const ids = group.map(({ id }) => id);
      const flags = await this.lookAt(path, ids).catch(ignoreRefusal);
      if (!flags) continue;
      const absent = ids.filter((id) => !flags.has(id));
      const left = absent.length > 0 && (await this.showsAll(path)) ? absent : [];
      ledger.transaction(() => {
        for (const id of left) locations.markGone(id);
        for (const [id, each] of flags) {
          if (isDeleted(each)) locations.markDeleted(id);
          else seen.set(id, each);
        }
      });
    }
    return seen;
  }

  private renumber({ path, uidValidity }: Folder): void {
    const { ledger, locations, unreadable } = this.parts;
    ledger.transaction(() => {
      locations.renumber(path, uidValidity);
      unreadable.renumber(path);
    });
  }
}

function renumberedError(path: string): FolderResetError {
  return new FolderResetError(`The server renumbered "${printable(path)}". The next sweep will catch up.`);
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
