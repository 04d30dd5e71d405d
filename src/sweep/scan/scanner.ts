import type { Connection } from "../../imap/connection.js";
import { FolderMissingError, FolderResetError } from "../../imap/errors.js";
import type { Folder } from "../../imap/folder.js";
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
  private readonly shrunk = new Set<string>();

  constructor(private readonly parts: Parts) {}

  /** Opens a folder for its present state. Afterwards the ledger's UIDs for it are good. */
  async open(path: string): Promise<Folder> {
    const { connection, ledger, reader, dryRun } = this.parts;
    reader.throwIfStopped();
    const folder = await connection.open(path, { readOnly: dryRun });
    const earlier = this.opened.get(path);
    if (earlier && earlier.uidValidity !== folder.uidValidity) throw renumberedError(path);
    this.opened.set(path, folder);
    if (earlier) return folder;
    const known = ledger.folders.get(path);
    const { uidValidity, uidNext, uidNextIsGuess } = folder;
    // A server that was restored from a backup gives out UIDs again under the same UIDVALIDITY.
    const ranBackwards = !uidNextIsGuess && uidNext <= (known?.lastUid ?? 0);
    if (!known || uidValidity === 0 || known.uidValidity !== uidValidity || ranBackwards)
      this.renumber(folder);
    const changes = (): Promise<Changes> => this.changes(folder);
    if (known && !known.verified) await verifyFolder(this.parts, folder, changes);
    await findUnplaced(this.parts, folder, changes);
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

  /** What is new in a folder since the ledger last took it in. Messages that have left are marked as gone. */
  async changes(folder: Folder): Promise<Changes> {
    const { ledger, locations, unreadable } = this.parts;
    const { copies } = ledger;
    const { path } = folder;
    const state = ledger.folders.get(path);
    const changes = await changesIn(folder, {
      lastUid: state?.lastUid ?? 0,
      mayLackMail: state?.mayLackMail === 1,
      count: copies.count(path),
      uidsAbove: (uid) => copies.uidsAbove(path, uid),
      unreadable: new Map([...unreadable.in(path)].filter(([uid]) => !copies.at(path, uid))),
    });
    if (!changes.isComplete) locations.noteShortListing(path);
    if (changes.left.length > 0) {
      this.shrunk.add(path);
      ledger.transaction(() => {
        for (const copy of changes.left.flatMap((uid) => copies.at(path, uid) ?? []))
          locations.markGone(copy.id);
        unreadable.forget(path, new Set(changes.left));
      });
    }
    return state?.hasBeenRead ? changes : { ...changes, gaps: null };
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

  /** Gives the flags, by id, of those copies that are still where the ledger has them. Their headers are the proof. */
  async lookAt(copies: Pick<Copy, "id" | "folder">[]): Promise<Map<number, string[]>> {
    const { ledger, locations } = this.parts;
    const flags = new Map<number, string[]>();
    for (const [path, group] of groupBy(copies, (copy) => copy.folder)) {
      const folder = await this.folderIfThere(path);
      if (!folder) continue;
      // Read again, since opening the folder may have given them new UIDs.
      const check = (): ReturnType<typeof checkCopies> =>
        checkCopies(
          this.parts,
          folder,
          ledger.snapshot(() => group.flatMap(({ id }) => ledger.copies.get(id) ?? [])),
        );
      let found = await check();
      if (found.replaced.length > 0) {
        // Where one UID is wrong, none is to be trusted. A sweep may be at work on others of a swept folder.
        this.renumber(folder);
        if (locations.sideOf(path) === "inbox") throw renumberedError(path);
        await findUnplaced(this.parts, folder, () => this.changes(folder));
        found = await check();
      }
      if (found.replaced.length > 0) throw renumberedError(path);
      found.present.forEach((value, id) => flags.set(id, value));
    }
    return flags;
  }

  /** The same, and marks the others as gone. So is one that a client has copied elsewhere and marked as deleted. */
  async confirm(copies: Copy[]): Promise<Map<number, string[]>> {
    const { ledger, locations } = this.parts;
    const expected = copies.filter((copy) => !copy.gone);
    if (expected.length === 0) return new Map();
    const flags = await this.lookAt(expected);
    ledger.transaction(() => {
      for (const { id } of expected) {
        if (!flags.has(id)) locations.markGone(id);
        else if (isDeleted(flags.get(id)!)) locations.markDeleted(id);
      }
    });
    return flags;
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
