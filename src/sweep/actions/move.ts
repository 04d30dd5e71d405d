import type { Connection } from "../../imap/connection.js";
import type { Folder } from "../../imap/folder.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Scanner } from "../scan/scanner.js";
import type { Marker } from "./marks.js";
import { type PlacedTask, type Queue, uidsOf } from "./queue.js";
import type { Recovery } from "./recovery.js";

export interface MoveParts {
  connection: Pick<Connection, "moveMethod">;
  ledger: Ledger;
  scanner: Scanner;
  queue: Queue;
  marker: Marker;
  recovery: Recovery;
}

/**
 * Marks messages that have the same marks and target, and sends their MOVE or COPY. Recovery ends the tasks: at once
 * after a COPY, which leaves mail in two folders, and later after a MOVE, so that many are confirmed together.
 */
export async function sendMove(
  { connection, ledger, scanner, queue, marker, recovery }: MoveParts,
  folder: Folder,
  tasks: PlacedTask[],
  { withKeywords }: { withKeywords: boolean },
): Promise<void> {
  const [{ marks }, target] = [tasks[0]!, tasks[0]!.target!];
  const byCopy = connection.moveMethod === "copy";
  // Its UIDs must be good before ours are among them.
  await scanner.folder(target);
  await (withKeywords ? marker.mark(folder, tasks, marks) : marker.unmark(folder, tasks, marks));
  ledger.transaction(() => tasks.forEach((task) => queue.sending(task)));
  for (const task of tasks) recovery.expect(task);
  const claims = await (byCopy ? folder.copy(uidsOf(tasks), target) : folder.move(uidsOf(tasks), target));
  // A MOVE passes over messages that have left. Whatever a COPY names, to send it again could double the mail.
  const accepted = tasks.filter(({ uid }) => byCopy || claims.has(uid));
  for (const task of accepted) recovery.expect(task, claims.get(task.uid));
  ledger.transaction(() => accepted.forEach((task) => queue.accepted(task)));
  if (byCopy) await recovery.recover();
}
