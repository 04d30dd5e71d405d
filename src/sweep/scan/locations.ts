import type { Folder } from "../../imap/folder.js";
import type { Listing } from "../../imap/listing.js";
import type { Excerpt } from "../../message/excerpt.js";
import {
  ATTENTION,
  type Copy,
  type Description,
  type LearningState,
  type Side,
} from "../../store/ledger/copies.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Roles } from "../session/roles.js";
import { attentionOf, describe } from "./description.js";
import { remember } from "./identities.js";
import type { Sighting } from "./sighting.js";

const DAY_MS = 86_400_000;
/** However short the history is: a copy that is gone is what tells a late rescue from new mail. */
const FEWEST_DAYS_GONE = 365;

/** As much of a message as has been read. */
type Shown = Partial<Pick<Sighting, "identity" | "flags"> & { excerpt: Excerpt; headers: Excerpt }>;
type Seen = Pick<Sighting, "uid" | "fingerprint" | "receivedAt"> & Shown;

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
    const description = this.descriptionOf(folder, seen);
    if (earlier === undefined) {
      // A second copy of a known message is not worth reading again.
      const { sender, list } = description ?? this.ledger.copies.anywhere(fingerprint)[0] ?? {};
      const attention = description?.attention ?? attentionOf(seen.flags ?? []);
      const side = this.sideOf(folder);
      return this.ledger.copies.add({
        folder,
        side,
        uid,
        fingerprint,
        receivedAt,
        learning,
        sender,
        list,
        attention,
      });
    }
    this.move(earlier, folder, uid, learning);
    if (description) this.ledger.copies.describe(earlier, description);
    return earlier;
  }

  /** Adds who sent it to a copy that lacks that. Without headers, it is from nobody known. */
  describe(folder: string, seen: Shown & Pick<Sighting, "uid">): void {
    const copy = this.ledger.copies.at(folder, seen.uid);
    const description = this.descriptionOf(folder, seen) ?? {
      sender: "",
      list: "",
      attention: ATTENTION.opened,
    };
    if (copy?.sender === null) this.ledger.copies.describe(copy.id, description);
  }

  private descriptionOf(
    folder: string,
    { excerpt, headers = excerpt, flags = [] }: Shown,
  ): Description | undefined {
    // Its From is the user, or an author whom they have only passed on.
    if (this.sideOf(folder) === "sent") return { sender: "", list: "", attention: ATTENTION.none };
    return headers && describe(this.ledger, headers, flags);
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
    copies.add({ ...copy, uid: copy.uid, fingerprint: "", sender: "", list: "", learning: "excluded" });
  }

  setLearning(copy: number, learning: LearningState): void {
    this.ledger.copies.setLearning(copy, learning);
  }

  setAttention(copy: number, attention: number): void {
    this.ledger.copies.setAttention(copy, attention);
  }

  /** Sets the newest older mail of these folders waiting to be learned, up to `most` examples from them in all. */
  admit(folders: string[], most: number): void {
    this.ledger.copies.admit(folders, most);
  }

  /** The examples from these folders have been lost. */
  unlearn(folders: string[]): void {
    this.ledger.copies.unlearn(folders);
  }

  /** Gives a folder's copies the side that it has now. Spam that was moved there stays on the side of Junk. */
  followRole(path: string): void {
    this.ledger.copies.setSide(path, this.sideOf(path));
    this.ledger.folders.setSide(path, this.sideOf(path));
  }

  /** The folder has been deleted or renamed. Gives the fingerprints of its mail. */
  closeFolder(path: string): string[] {
    this.ledger.folders.remove(path);
    return this.ledger.copies.markAllGone(path);
  }

  /** Leaves no trace of a folder. Gives the fingerprints of its mail. */
  removeFolder(path: string): string[] {
    this.ledger.folders.remove(path);
    return this.ledger.copies.removeAll(path);
  }

  /** Starts a folder afresh under this UIDVALIDITY. Its copies lose their UIDs until they are found again. */
  renumber(path: string, uidValidity: number): void {
    this.ledger.folders.renumber(path, uidValidity);
    if (!this.ledger.folders.get(path)?.side) this.followRole(path);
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

  /** All that the folder listed when it was opened has been taken in, but for a `backlog` of older mail. */
  finishLook({ path, uidNext, openedAt }: Folder, backlog = 0): void {
    const { ledger } = this;
    ledger.transaction(() => {
      if (backlog === 0) ledger.folders.setRead(path, openedAt, uidNext);
      ledger.folders.setBacklog(path, backlog);
      ledger.folders.setMayLackMail(path, backlog > 0 || this.listedShort.has(path));
      ledger.folders.advance(path, uidNext - 1);
    });
  }

  /** Every message up to this UID has been taken in. */
  advance(path: string, lastUid: number): void {
    this.ledger.folders.advance(path, lastUid);
  }

  /** Flag changes up to here have been taken in. */
  advanceFlags(path: string, modseq: string | null, unseen?: number): void {
    this.ledger.folders.setFlagsSeen(path, modseq, unseen ?? null);
  }

  prune(historyDays: number): void {
    this.ledger.copies.prune(Date.now() - Math.max(FEWEST_DAYS_GONE, historyDays) * DAY_MS);
  }
}
