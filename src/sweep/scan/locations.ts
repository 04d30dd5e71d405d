import type { Folder } from "../../imap/folder.js";
import type { Listing } from "../../imap/listing.js";
import type { Copy, LearningState, Side } from "../../store/ledger/copies.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Roles } from "../session/roles.js";
import { remember } from "./identities.js";
import type { Sighting } from "./sighting.js";

const DAY_MS = 86_400_000;
/** However short the history is: a copy that is gone is what tells a late rescue from new mail. */
const FEWEST_DAYS_GONE = 365;

type Seen = Pick<Sighting, "uid" | "fingerprint" | "receivedAt"> & Partial<Pick<Sighting, "identity">>;

/** The only writer of where each message is, and of how far each folder has been read. */
export class Locations {
  /** Folders that have not shown all their mail in this session. */
  private readonly listedShort = new Set<string>();

  constructor(
    private readonly ledger: Ledger,
    private readonly roles: Pick<Roles, "sideOf">,
  ) {}

  sideOf(path: string): Side {
    return this.roles.sideOf(path);
  }

  /** Enters a message and gives its copy's id: a new one, or that of the `earlier` copy that it used to be. */
  enter(folder: string, seen: Seen, learning: LearningState, earlier?: number): number {
    const { uid, fingerprint, receivedAt, identity } = seen;
    if (identity) remember(this.ledger, identity, fingerprint);
    if (earlier === undefined)
      return this.ledger.copies.add({
        folder,
        side: this.sideOf(folder),
        uid,
        fingerprint,
        receivedAt,
        learning,
      });
    this.move(earlier, folder, uid, learning);
    return earlier;
  }

  /** Without a UID, the copy is looked for when the folder is next opened. */
  move(copy: number, folder: string, uid: number | null, learning: LearningState): void {
    this.ledger.copies.place(copy, folder, this.sideOf(folder), uid);
    this.ledger.copies.setLearning(copy, learning);
  }

  /** A copy has been found in its folder under a new UID. */
  found({ id, folder, side, fingerprint }: Copy, { uid, identity }: Sighting): void {
    this.ledger.copies.place(id, folder, side, uid);
    remember(this.ledger, identity, fingerprint);
  }

  /** Its UID has turned out to be another message's. */
  unplace({ id, folder, side }: Copy): void {
    this.ledger.copies.place(id, folder, side, null);
  }

  markGone(copy: number): void {
    this.ledger.copies.markGone(copy);
  }

  /** The message counts as gone. What is left of it keeps its UID from being taken for new mail. */
  markDeleted(id: number): void {
    const { copies } = this.ledger;
    const copy = copies.get(id);
    if (!copy?.uid) return;
    copies.markGone(id);
    copies.add({ ...copy, uid: copy.uid, fingerprint: "", learning: "excluded" });
  }

  setLearning(copy: number, learning: LearningState): void {
    this.ledger.copies.setLearning(copy, learning);
  }

  /** Starts a folder afresh under this UIDVALIDITY. Its copies lose their UIDs until they are found again. */
  renumber(path: string, uidValidity: number): void {
    this.ledger.folders.renumber(path, uidValidity);
    this.ledger.copies.unplaceAll(path);
  }

  /** Has a folder's copies looked for in the one that took its place. */
  replaceFolder(from: string, to: string): void {
    this.ledger.copies.unplaceAll(from, to);
    this.ledger.folders.remove(from);
  }

  setVerified(path: string): void {
    this.ledger.folders.setVerified(path);
  }

  /** Takes note of whether a listing was as long as the folder's count, and tells whether to believe it. */
  noteListing(path: string, { isComplete }: Listing): boolean {
    const { folders } = this.ledger;
    const known = folders.get(path)?.shortSince ?? null;
    const since = isComplete ? null : (known ?? Date.now());
    if (since !== known) folders.setShortSince(path, since);
    if (since === null) return true;
    this.noteShortListing(path);
    // By then it is the count that is wrong, and waiting longer would leave every rescue unlearned.
    return Date.now() - since > DAY_MS;
  }

  /** The server has left mail out of a listing or a fetch. */
  noteShortListing(path: string): void {
    this.listedShort.add(path);
    this.ledger.folders.setMayLackMail(path, true);
  }

  /** All that the folder listed when it was opened has been taken in. */
  finishLook({ path, uidNext, openedAt }: Folder): void {
    const { ledger } = this;
    ledger.transaction(() => {
      ledger.folders.setRead(path, openedAt, uidNext);
      ledger.folders.setMayLackMail(path, this.listedShort.has(path));
      ledger.folders.advance(path, uidNext - 1);
    });
  }

  /** Every message up to this UID has been taken in. */
  advance(path: string, lastUid: number): void {
    this.ledger.folders.advance(path, lastUid);
  }

  /** Flag changes up to here have been taken in. */
  advanceFlags(path: string, modseq: string | null): void {
    this.ledger.folders.setModseq(path, modseq);
  }

  prune(historyDays: number): void {
    this.ledger.copies.prune(Date.now() - Math.max(FEWEST_DAYS_GONE, historyDays) * DAY_MS);
  }
}
