import type { Copy, LearningState } from "../../store/ledger/copies.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Roles } from "../session/roles.js";
import type { Sighting } from "./sighting.js";

const DAY_MS = 86_400_000;
/** However short the history is: a copy that is gone is what tells a late rescue from new mail. */
const FEWEST_DAYS_GONE = 365;

/** The only writer of where each message is, and of how far each folder has been read. */
export class Locations {
  constructor(
    private readonly ledger: Ledger,
    private readonly roles: Pick<Roles, "sideOf">,
  ) {}

  /** Enters a message and gives its copy's id: a new one, or that of the `earlier` copy that it used to be. */
  enter(folder: string, seen: Omit<Sighting, "flags">, learning: LearningState, earlier?: number): number {
    const { copies } = this.ledger;
    const side = this.roles.sideOf(folder);
    const { uid, fingerprint, receivedAt } = seen;
    if (earlier === undefined) return copies.add({ folder, side, uid, fingerprint, receivedAt, learning });
    copies.place(earlier, folder, side, uid);
    copies.setLearning(earlier, learning);
    return earlier;
  }

  /** A copy has been found in its folder under a new UID. */
  found({ id, folder, side }: Copy, uid: number): void {
    this.ledger.copies.place(id, folder, side, uid);
  }

  markGone(copy: number): void {
    this.ledger.copies.markGone(copy);
  }

  setLearning(copy: number, learning: LearningState): void {
    this.ledger.copies.setLearning(copy, learning);
  }

  /** Starts a folder afresh under this UIDVALIDITY. Its copies lose their UIDs until they are found again. */
  renumber(path: string, uidValidity: number): void {
    const { ledger } = this;
    ledger.transaction(() => {
      ledger.folders.renumber(path, uidValidity);
      ledger.copies.unplaceAll(path);
    });
  }

  /** Carries what is known of a folder over to the one that took its place. */
  replaceFolder(from: string, to: string): void {
    this.ledger.copies.unplaceAll(from, to);
    this.ledger.folders.rename(from, to);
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
