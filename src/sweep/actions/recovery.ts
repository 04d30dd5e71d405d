import { setTimeout as sleep } from "node:timers/promises";
import type { Connection } from "../../imap/connection.js";
import type { Folder } from "../../imap/folder.js";
import { hasFlag } from "../../imap/keywords.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Task } from "../../store/ledger/tasks.js";
import type { UserVerdicts } from "../corrections/user-verdicts.js";
import { groupBy } from "../group-by.js";
import { isDeleted, KEYWORD } from "../keywords.js";
import type { Reader } from "../scan/reader.js";
import type { Scanner } from "../scan/scanner.js";
import type { Sighting } from "../scan/sighting.js";
import type { Expunger } from "./expunge.js";
import type { PlacedTask, Queue } from "./queue.js";

/** A server goes on with a COPY whose client has died. This is how long it is given to show the result. */
const LATE_COPY_MS = 1000;

interface Parts {
  connection: Pick<Connection, "moveMethod">;
  ledger: Ledger;
  scanner: Scanner;
  reader: Reader;
  queue: Queue;
  expunger: Expunger;
  verdicts: Pick<UserVerdicts, "keep">;
  dryRun: boolean;
}

/**
 * Finds out from the server what became of moves that were begun, and ends each exactly once. A move that never
 * happened goes back to being recorded.
 */
export class Recovery {
  constructor(private readonly parts: Parts) {}

  /** `afterBreak` is for moves that an earlier session began. */
  async recover({ afterBreak = false } = {}): Promise<void> {
    const { ledger, connection } = this.parts;
    const routes = groupBy(ledger.tasks.begun(), ({ folder, target }) => JSON.stringify([folder, target]));
    for (const tasks of routes.values()) {
      const copies = tasks.map((task) => task.copy);
      const { folder, target } = tasks[0]!;
      const sentAt = tasks.reduce((latest, task) => Math.max(latest, task.sentAt ?? 0), 0);
      const patience =
        afterBreak && connection.moveMethod === "copy"
          ? Math.min(LATE_COPY_MS, sentAt + LATE_COPY_MS - Date.now())
          : 0;
      if (await this.recoverRoute(folder, target!, copies, patience > 0)) continue;
      await sleep(patience);
      await this.recoverRoute(folder, target!, copies, false);
    }
  }

  /** Tells whether all were dealt with. With `patient`, one whose copy is not to be seen yet is left open. */
  private async recoverRoute(from: string, to: string, copies: number[], patient: boolean): Promise<boolean> {
    const { ledger, scanner, queue, expunger, verdicts, dryRun } = this.parts;
    const begun = (): Task[] =>
      ledger
        .snapshot(() => copies.flatMap((copy) => ledger.tasks.of(copy) ?? []))
        .filter((task) => task.state !== "recorded");
    // The source first: whatever has left it by now is in the target when that is read.
    const source = await scanner.openIfThere(from);
    const originals = await source?.flags({ among: begun().flatMap((task) => task.uid ?? []) });
    const target = await scanner.openIfThere(to);
    const tasks = begun();
    const candidates = await this.candidatesFor(tasks, target);
    await scanner.confirm(tasks.flatMap((task) => ledger.copies.get(task.duplicate ?? 0) ?? []));

    const flagsOf = (task: Task): string[] | undefined => originals?.get(task.uid ?? 0);
    const orphaned: number[] = [];
    let isDone = true;
    ledger.transaction(() => {
      // Of identical messages, those that have left have the first claim on what has arrived.
      for (const task of tasks.toSorted((a, b) => Number(!!flagsOf(a)) - Number(!!flagsOf(b)))) {
        const flags = flagsOf(task);
        const duplicate = ledger.copies.get(task.duplicate ?? 0);
        const uid = duplicate
          ? duplicate.folder === to && duplicate.uid
          : claim(candidates.get(task.fingerprint) ?? [], task, flags);
        if (!flags) {
          if (uid) queue.arrived(task, uid);
          else queue.abandon(task);
        } else if (uid) {
          if (!duplicate) queue.copied(task, uid);
        } else if (duplicate) {
          if (isDeleted(flags)) orphaned.push(task.uid!);
          queue.copyLost(task);
        } else if (patient) isDone = false;
        else {
          // Under new UIDs, a move that never happened looks the same as one that the user has reversed.
          if (task.renumbered && task.marks === "moved") verdicts.keep(task.fingerprint, "returned");
          queue.unsent(task);
        }
      }
    });
    if (dryRun || !source) return isDone;
    await source.setFlags(orphaned, { remove: ["\\Deleted"] });
    const copied = begun().filter((task): task is PlacedTask => task.state === "copied");
    await expunger.removeOriginals(source, copied);
    return isDone;
  }

  /** The messages in the target that the ledger does not know and that might be these tasks' copies. */
  private async candidatesFor(tasks: Task[], target: Folder | null): Promise<Map<string, Sighting[]>> {
    const { reader, scanner } = this.parts;
    const sought = new Set(tasks.filter((task) => task.state === "sent").map((task) => task.fingerprint));
    const found: Sighting[] = [];
    if (target && sought.size > 0) {
      for await (const { messages } of reader.identify(target, await scanner.newUids(target)))
        found.push(
          ...messages.filter(({ fingerprint, flags }) => sought.has(fingerprint) && !isDeleted(flags)),
        );
    }
    return groupBy(found, (sighting) => sighting.fingerprint);
  }
}

/**
 * Takes this task's copy out of the candidates. An original that is still there will be expunged on the strength
 * of it, so a mere twin will not do: a copy has the keywords that we gave the original, or else its date.
 */
function claim(candidates: Sighting[], task: Task, originalFlags: string[] | undefined): number | undefined {
  const ours = Object.values(KEYWORD).filter((keyword) => hasFlag(originalFlags ?? [], keyword));
  const isCopy = ({ flags, receivedAt }: Sighting): boolean =>
    ours.length > 0 ? ours.every((keyword) => hasFlag(flags, keyword)) : receivedAt === task.receivedAt;
  const isMarked = ({ flags }: Sighting): boolean =>
    Object.values(KEYWORD).some((keyword) => hasFlag(flags, keyword));
  const index = originalFlags ? candidates.findIndex(isCopy) : Math.max(0, candidates.findIndex(isMarked));
  return index < 0 ? undefined : candidates.splice(index, 1)[0]?.uid;
}
