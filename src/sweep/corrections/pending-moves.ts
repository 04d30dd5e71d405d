import type { Copy } from "../../store/ledger/copies.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Task } from "../../store/ledger/tasks.js";
import type { UserVerdict } from "../../store/ledger/verdicts.js";
import type { Actions } from "../actions/carry-out.js";
import type { Queue } from "../actions/queue.js";
import type { Locations } from "../scan/locations.js";
import { taskFor } from "./destination.js";
import { findMail, type FindParts, type Found } from "./find-mail.js";
import { findOvertaken } from "./overtaken.js";
import type { UserVerdicts } from "./user-verdicts.js";

/** How long a correction waits for a message that the server may have and does not show. */
const LONGEST_WAIT_MS = 7 * 86_400_000;

interface Parts extends FindParts {
  ledger: Ledger;
  locations: Locations;
  verdicts: UserVerdicts;
  queue: Queue;
  actions: Actions;
}

/** Takes corrections to the server: finds each message, marks it, and moves it to the side where it belongs. */
export class PendingMoves {
  constructor(private readonly parts: Parts) {}

  /** `justSaid` has the fingerprints of messages whose verdict is known to be later than any drag. Gives the tasks made. */
  async deliver({ justSaid }: { justSaid?: ReadonlySet<string> } = {}): Promise<Task[]> {
    const { ledger, scanner, verdicts, actions } = this.parts;
    const pending = ledger.verdicts.pending();
    if (pending.length === 0) return [];
    const seen = await scanner.confirm(scanner.twinsOf(pending));
    const lost = pending
      .filter((verdict) => verdict.pendingMove !== "marks" && this.copiesOf(verdict).length === 0)
      .map(({ fingerprint }) => fingerprint);
    const { found, sawAll } = await findMail(this.parts, lost);
    const waited = pending.filter(({ fingerprint }) => !justSaid?.has(fingerprint));
    const overtaken = await findOvertaken(this.parts, waited, { seen, found });

    const tasksFor = ({ fingerprint, pendingMove, at }: UserVerdict): Task[] => {
      const verdict = ledger.verdicts.get(fingerprint);
      // Changed while we were looking: that one gets a turn of its own.
      if (verdict?.pendingMove !== pendingMove || verdict.at !== at) return [];
      const place = found.get(fingerprint);
      const isHidden = lost.includes(fingerprint)
        ? !place && !sawAll
        : this.copiesOf(verdict).some(({ id }) => !seen.has(id));
      const hasExpired = isHidden && Date.now() - Math.max(at, verdict.returnedAt) > LONGEST_WAIT_MS;
      if (overtaken.get(fingerprint) === "maybe-rescued") verdicts.keep(fingerprint, "maybe-rescued");
      // The message is left where the user has put it, for the sweep to take in.
      if (overtaken.has(fingerprint) || hasExpired) verdicts.setPendingMove(fingerprint, null);
      else if (!isHidden) return this.enqueue(verdict, place);
      return [];
    };
    const tasks = ledger.transaction(() => pending.flatMap(tasksFor));
    await actions.finish(tasks);
    return tasks;
  }

  private copiesOf({ fingerprint }: UserVerdict): Copy[] {
    return this.parts.ledger.copies.presentOf(fingerprint);
  }

  private enqueue(verdict: UserVerdict, place: Found | undefined): Task[] {
    const { ledger, locations, verdicts, queue } = this.parts;
    if (place) {
      // What is entered counts as seen, so the move that brought it there teaches nothing.
      const earlier = ledger.copies.of(verdict.fingerprint).find(({ gone }) => gone);
      if (earlier) queue.overtaken(earlier.id);
      locations.enter(place.folder, place.message, "excluded", earlier?.id);
    }
    const copies = this.copiesOf(verdict);
    // A move whose outcome is unknown must end first.
    if (copies.some(({ id }) => ledger.tasks.isBegun(id))) return [];
    verdicts.setPendingMove(verdict.fingerprint, null);
    return copies.map((copy) => queue.add(taskFor(this.parts, verdict, copy), "user"));
  }
}
