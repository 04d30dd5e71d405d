import { hasFlag, junkKeyword } from "../../imap/keywords.js";
import { anyGaps, type JunkGaps } from "../scan/junk-gaps.js";
import type { Sighting } from "../scan/sighting.js";

/**
 * Mail that went into Junk and was rescued between two sweeps was never seen there, and looks like new mail. This
 * weighs, for one sweep's arrivals in order, which of them could be such a rescue.
 */
export class UnseenRescues {
  /** Messages that went through Junk unseen, less those known to have come to the Inbox. */
  private unaccounted: number;
  private latestArrival = 0;

  constructor(
    private readonly gaps: JunkGaps,
    /** When a gap was last found, by this sweep or an earlier one. */
    private readonly lastGapAt: number,
    /** Messages that are new in the swept folders, less those known to be no delivery. */
    private arrivals: number,
  ) {
    this.unaccounted = gaps.passed;
  }

  /** Takes note of an arrival that was no delivery. `mayBeUnseen` if it can account for one that went through Junk. */
  noteNoDelivery({ mayBeUnseen }: { mayBeUnseen: boolean }): void {
    this.arrivals--;
    if (mayBeUnseen) this.unaccounted--;
  }

  /** Call it for every delivery, since a rescue keeps its date and so shows by being out of order. */
  mayInclude(
    { flags, receivedAt }: Pick<Sighting, "flags" | "receivedAt">,
    { isLate = false } = {},
  ): boolean {
    // The sweep that missed it has already passed over the gap that it may have left.
    if (isLate) return receivedAt <= this.lastGapAt;
    const outOfOrder = receivedAt < this.latestArrival;
    this.latestArrival = Math.max(this.latestArrival, receivedAt);
    const handled = outOfOrder || hasFlag(flags, "\\Seen") || junkKeyword(flags) === "notJunk";
    return handled ? anyGaps(this.gaps) : this.unaccounted > 0 && this.arrivals <= this.unaccounted;
  }
}
