import type { AccountSettings } from "../../config/settings.js";
import type { Label } from "../../filter/classifier.js";
import type { Side } from "../../store/ledger/copies.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Task } from "../../store/ledger/tasks.js";
import type { Queue } from "../actions/queue.js";
import type { JunkArrival, Return } from "../scan/arrivals.js";
import { arrivalTime } from "../scan/sighting.js";
import { isDragLater } from "./latest.js";
import type { UserVerdicts } from "./user-verdicts.js";

// What the user has done in a mail client. Call these in the transaction that entered the arrivals.

interface Parts {
  ledger: Ledger;
  settings: Pick<AccountSettings, "mode">;
  verdicts: UserVerdicts;
  queue: Queue;
  /** When the session began. A correction made since then is later than any drag that it finds. */
  startedAt: number;
}

/** A message that is back in a swept folder stays there. Gives the task that marks it, if it is a rescue. */
export function takeInReturn(parts: Parts, arrival: Return): Task | undefined {
  const { settings, verdicts, queue } = parts;
  const { kind, from, mail, copy } = arrival;
  if (from) queue.overtaken(from.id);
  const isLatest = isLatestWord(parts, arrival, "inbox");
  if (kind !== "delivered") verdicts.keepReturned(mail.fingerprint, kind);
  if (kind !== "rescued" || !isLatest) return undefined;
  recordDrag(parts, arrival, "ham");
  return settings.mode === "watch"
    ? undefined
    : queue.add({ copy, entry: null, marks: "rescued", target: null });
}

export function takeInJunked(parts: Parts, arrival: JunkArrival): void {
  const { kind, from } = arrival;
  if (from) parts.queue.overtaken(from.id, { swept: kind === "swept" });
  if (kind === "dragged" && isLatestWord(parts, arrival, "junk")) recordDrag(parts, arrival, "spam");
}

/** Weighs a drag against a correction that has yet to reach the server, and calls that off if the drag is later. */
function isLatestWord(
  { ledger, verdicts, startedAt }: Parts,
  { mail, from }: Return | JunkArrival,
  to: Side,
): boolean {
  const said = ledger.verdicts.get(mail.fingerprint);
  if (!said?.pendingMove) return true;
  if (said.at >= startedAt || !isDragLater(said.pendingMove, { from: from?.side ?? to, to })) return false;
  verdicts.setPendingMove(mail.fingerprint, null);
  return true;
}

function recordDrag({ verdicts }: Parts, { mail, folder, copy }: Return | JunkArrival, label: Label): void {
  const { fingerprint, excerpt } = mail;
  if (!excerpt) return;
  const receivedAt = arrivalTime(mail);
  verdicts.record({ fingerprint, excerpt, label, reason: "dragged", receivedAt, entry: { copy, folder } });
}
