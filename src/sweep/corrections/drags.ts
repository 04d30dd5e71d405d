import type { AccountSettings } from "../../config/settings.js";
import type { Label } from "../../filter/classifier.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Task } from "../../store/ledger/tasks.js";
import type { Queue } from "../actions/queue.js";
import type { JunkArrival, Return } from "../scan/arrivals.js";
import { arrivalTime } from "../scan/sighting.js";
import type { UserVerdicts } from "./user-verdicts.js";

// What the user has done in a mail client. Call these in the transaction that entered the arrivals.

interface Parts {
  ledger: Ledger;
  settings: Pick<AccountSettings, "mode">;
  verdicts: UserVerdicts;
  queue: Queue;
}

/** A message that is back in a swept folder stays there. Gives the task that marks it, if it is a rescue. */
export function takeInReturn(parts: Parts, arrival: Return): Task | undefined {
  const { settings, verdicts, queue } = parts;
  const { kind, from, mail, copy } = arrival;
  if (from) queue.overtaken(from.id);
  if (kind !== "delivered") verdicts.keepReturned(mail.fingerprint, kind);
  if (kind !== "rescued" || !recordDrag(parts, arrival, "ham") || settings.mode === "watch") return undefined;
  return queue.add({ copy, entry: null, marks: "rescued", target: null });
}

export function takeInJunked(parts: Parts, arrival: JunkArrival): void {
  const { kind, from } = arrival;
  if (from) parts.queue.overtaken(from.id, { swept: kind === "swept" });
  if (kind === "dragged") recordDrag(parts, arrival, "spam");
}

/** Tells whether the drag counts as a verdict. */
function recordDrag({ ledger, verdicts }: Parts, arrival: Return | JunkArrival, label: Label): boolean {
  const { mail, folder, copy } = arrival;
  const { fingerprint, excerpt } = mail;
  // Corrections that had waited were dealt with before the scan. This one was made since, so it is the later word.
  if (!excerpt || ledger.verdicts.get(fingerprint)?.pendingMove) return false;
  const receivedAt = arrivalTime(mail);
  verdicts.record({ fingerprint, excerpt, label, reason: "dragged", receivedAt, entry: { copy, folder } });
  return true;
}
