import type { Ledger } from "../../store/ledger/ledger.js";
import type { Recorder } from "../recorder.js";
import { afterFailure, isDue } from "../retries.js";
import type { Batch } from "./sighting.js";

/** The only writer of the messages that a server did not hand over. Each is tried again, a bounded number of times. */
export class UnreadableMail {
  constructor(
    private readonly ledger: Ledger,
    private readonly recorder: Pick<Recorder, "unreadable">,
  ) {}

  /** For each such message in the folder, whether it is time to ask for it again. */
  in(path: string): Map<number, boolean> {
    const rows = this.ledger.unreadable.in(path).filter(({ uid }) => uid !== null);
    return new Map(rows.map((row) => [row.uid!, isDue(row)]));
  }

  /** Whether the folder has one that has not been given up. */
  isAnyAwaited(path: string): boolean {
    return this.ledger.unreadable.in(path).some(({ uid, retryAt }) => uid !== null && retryAt !== null);
  }

  /** Takes note of how a fetch went. Each message is reported once, unless `quietly`. */
  note(path: string, { messages, unreadable }: Batch<{ uid: number }>, { quietly = false } = {}): void {
    const { ledger } = this;
    const rows = ledger.unreadable.in(path);
    if (rows.length + unreadable.length === 0) return;
    const unplaced = rows.filter(({ uid }) => uid === null);
    ledger.transaction(() => {
      this.forget(path, new Set(messages.map(({ uid }) => uid)));
      for (const uid of unreadable) {
        // Under new UIDs, a message that fails is most likely one that failed before.
        const earlier = rows.find((row) => row.uid === uid) ?? unplaced.shift();
        ledger.unreadable.put(path, { id: earlier?.id, uid, ...afterFailure(earlier) });
        if (!earlier && !quietly) this.recorder.unreadable(path, uid);
      }
    });
  }

  forget(path: string, uids: Set<number>): void {
    const { unreadable } = this.ledger;
    for (const { id, uid } of unreadable.in(path)) if (uid !== null && uids.has(uid)) unreadable.remove(id);
  }

  renumber(path: string): void {
    this.ledger.unreadable.unplaceAll(path);
  }

  prune(): void {
    this.ledger.unreadable.prune();
  }
}
