import { hasFlag, junkKeyword } from "../../imap/keywords.js";
import type { Sighting } from "../scan/sighting.js";

/**
 * Mail that the provider junked and the user rescued between two sweeps was never seen in Junk, and looks like new
 * mail. This weighs, for one sweep's arrivals in order, which of them could be such a rescue.
 */
export class UnseenRescues {
  private latestArrival = 0;

  constructor(
    /** Messages that went through Junk unseen, less those known to have come to the Inbox. */
    private unaccounted: number,
    /** Messages that are new in the swept folders, less those known to be no delivery. */
    private arrivals: number,
  ) {}

  /** Takes note of an arrival that was no delivery. If it was not known in Junk, it may be one of the unseen. */
  noteReturn({ knownInJunk }: { knownInJunk: boolean }): void {
    this.arrivals--;
    if (!knownInJunk) this.unaccounted--;
  }

  /** Call it for every delivery, since a rescue keeps its date and so shows by being out of order. */
  mayInclude({ flags, receivedAt }: Pick<Sighting, "flags" | "receivedAt">): boolean {
    const outOfOrder = receivedAt < this.latestArrival;
    this.latestArrival = Math.max(this.latestArrival, receivedAt);
    if (this.unaccounted <= 0) return false;
    const handled = outOfOrder || hasFlag(flags, "\\Seen") || junkKeyword(flags) === "notJunk";
    return handled || this.arrivals <= this.unaccounted;
  }
}
