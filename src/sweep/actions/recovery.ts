import { setTimeout as sleep } from "node:timers/promises";
import type { Connection } from "../../imap/connection.js";
import type { Folder } from "../../imap/folder.js";
import { hasFlag } from "../../imap/keywords.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Task } from "../../store/ledger/tasks.js";
import type { UserVerdicts } from "../corrections/user-verdicts.js";
import { groupBy } from "../group-by.js";
import { isDeleted, KEYWORD } from "../keywords.js";
import { isDue } from "../retries.js";
import { noteNumbering } from "../scan/junk-gaps.js";
import type { Reader } from "../scan/reader.js";
import type { Scanner } from "../scan/scanner.js";
import { search } from "../scan/search.js";
import type { Sighting } from "../scan/sighting.js";
import type { Expunger } from "./expunge.js";
import { type Outcome, outcomeOf } from "./outcome.js";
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

type Candidate = Pick<Sighting, "uid" | "flags" | "receivedAt">;

/**
 * Finds out from the server what became of moves that were begun, after a crash or a moment ago, and ends each
 * exactly once. A move counts as done when the message's headers have been seen in the target.
 */
export class Recovery {
  /** Copies whose move was begun in this session. */
  private readonly justSent = new Set<number>();

  constructor(private readonly parts: Parts) {}

  expect(tasks: Task[]): void {
    for (const { copy } of tasks) this.justSent.add(copy);
  }

  async recover(): Promise<void> {
    const { ledger, connection } = this.parts;
    const routes = groupBy(ledger.tasks.begun(), ({ folder, target }) => JSON.stringify([folder, target]));
    for (const tasks of routes.values()) {
      const cutOff = tasks.filter(({ copy, state }) => state === "sent" && !this.justSent.has(copy));
      const sentAt = cutOff.reduce((latest, task) => Math.max(latest, task.sentAt ?? 0), 0);
      const patience = connection.moveMethod === "copy" ? sentAt + LATE_COPY_MS - Date.now() : 0;
      if ((await this.recoverRoute(tasks, patience > 0)) || patience <= 0) continue;
      await sleep(Math.min(patience, LATE_COPY_MS));
      await this.recoverRoute(tasks, false);
    }
  }

  /** Tells whether every outcome is known. With `patient`, a copy that is not to be seen may yet show. */
  private async recoverRoute(route: Task[], patient: boolean): Promise<boolean> {
    const { connection, ledger, scanner, queue, expunger, dryRun } = this.parts;
    const [from, to] = [route[0]!.folder, route[0]!.target!];
    const begun = (): Task[] =>
      ledger
        .snapshot(() => route.flatMap(({ copy }) => ledger.tasks.of(copy) ?? []))
        .filter(({ state }) => state !== "recorded");
    // The source first: whatever has left it by now is in the target when that is read.
    const source = await scanner.openIfThere(from);
    const originals = await scanner.lookAt(begun().map(({ copy, folder }) => ({ id: copy, folder })));
    const before = await scanner.folderIfThere(to);
    const target = before && (await scanner.openIfThere(to));
    const { candidates, uids, isComplete } = await this.lookInTarget(begun(), target);
    await scanner.confirm(begun().flatMap((task) => ledger.copies.get(task.duplicate ?? 0) ?? []));

    const orphaned: number[] = [];
    const outcomes = ledger.transaction(() => {
      // Of identical messages, those that have left have the first claim on what has arrived.
      const tasks = begun().sort((a, b) => Number(originals.has(a.copy)) - Number(originals.has(b.copy)));
      const found = tasks.map((task) => {
        const flags = originals.get(task.copy);
        const duplicate = ledger.copies.get(task.duplicate ?? 0);
        if (duplicate) return { task, flags, uid: duplicate.folder === to ? duplicate.uid : null };
        return { task, flags, uid: claim(candidates.get(task.fingerprint) ?? [], task, flags) };
      });
      // In the target's order, so that its last UID can follow.
      return found
        .sort((a, b) => (a.uid ?? 0) - (b.uid ?? 0))
        .map(({ task, flags, uid }) => {
          const isFresh = task.state === "accepted" && this.justSent.has(task.copy);
          const isHidden = !isComplete && task.retryAt !== null;
          const outcome = outcomeOf({
            state: task.state,
            byCopy: connection.moveMethod === "copy",
            originalIsThere: flags !== undefined,
            copyIsThere: uid !== null,
            copyMayYetShow: patient || isFresh || isHidden,
          });
          if (outcome === "unknown" && isHidden && isDue(task)) queue.failed(task);
          if (outcome === "copy-lost" && isDeleted(flags!)) orphaned.push(task.uid!);
          this.conclude(task, outcome, uid);
          return { outcome, isFresh };
        });
    });
    const allArrived = outcomes.every(
      ({ outcome, isFresh }) => isFresh && ["arrived", "copied"].includes(outcome),
    );
    if (before && !before.uidNextIsGuess && isComplete && outcomes.length > 0 && allArrived)
      noteNumbering(
        ledger,
        before.uidNext,
        uids.filter((uid) => uid >= before.uidNext),
      );

    if (source && !dryRun) {
      await source.setFlags(orphaned, { remove: ["\\Deleted"] });
      const copied = begun().filter((task): task is PlacedTask => task.state === "copied");
      await expunger.removeOriginals(source, copied);
    }
    return outcomes.every(({ outcome }) => outcome !== "unknown");
  }

  private conclude(task: Task, outcome: Outcome, uid: number | null): void {
    const { queue, verdicts } = this.parts;
    if (outcome === "arrived" || outcome === "arrived-unseen") queue.arrived(task, uid);
    else if (outcome === "abandoned") queue.abandon(task);
    else if (outcome === "copy-lost") queue.copyLost(task);
    else if (outcome === "copied" && task.state !== "copied") queue.copied(task, uid!);
    if (outcome !== "unsent") return;
    if (task.state === "accepted") queue.failed(task);
    // Under new UIDs, a move to Junk that never happened looks the same as one that the user has reversed.
    if (task.renumbered && task.marks === "junked") return queue.skip(task);
    if (task.renumbered && task.marks === "moved") verdicts.keep(task.fingerprint, "returned");
    queue.unsent(task);
  }

  /** `candidates` are the messages in the target that might be these tasks' copies, and `uids` all that is new there. */
  private async lookInTarget(
    tasks: Task[],
    target: Folder | null,
  ): Promise<{ candidates: Map<string, Candidate[]>; uids: number[]; isComplete: boolean }> {
    const { ledger, scanner } = this.parts;
    const open = tasks.filter((task) => task.state !== "copied");
    const sought = groupBy(open, (task) => task.fingerprint);
    const candidates = new Map([...sought.keys()].map((fingerprint) => [fingerprint, [] as Candidate[]]));
    if (!target || open.length === 0) return { candidates, uids: [], isComplete: true };
    const { uids, isComplete } = await scanner.changes(target);
    // A copy that showed late may since have been entered as mail of the folder's own.
    const spoken = new Set(tasks.map((task) => task.duplicate));
    const entered = ledger.snapshot(() =>
      open
        .filter(({ copy }) => !this.justSent.has(copy))
        .flatMap((task) =>
          ledger.copies.of(task.fingerprint).filter((copy) => copy.notedAt > (task.sentAt ?? Infinity)),
        )
        .flatMap(({ id, folder, uid }) =>
          folder === target.path && uid !== null && !spoken.has(id) ? uid : [],
        ),
    );
    const unreadable = await search(this.parts, target, [...new Set([...uids, ...entered])], {
      isDone: () => [...sought].every(([name, same]) => candidates.get(name)!.length >= same.length),
      claim({ uid, flags, receivedAt, aliases }) {
        const name = aliases.find((alias) => sought.has(alias));
        if (name !== undefined && !isDeleted(flags)) candidates.get(name)!.push({ uid, flags, receivedAt });
        return name !== undefined;
      },
    });
    return { candidates, uids, isComplete: isComplete && unreadable.length === 0 };
  }
}

/**
 * Takes this task's copy out of the candidates. An original that is still there will be expunged on the strength
 * of it. So unless the server says that it made a copy, a mere twin will not do: a copy has the keywords that we gave
 * the original, or else its date.
 */
function claim(candidates: Candidate[], task: Task, originalFlags: string[] | undefined): number | null {
  const ourKeywords = (flags: string[]): string[] =>
    Object.values(KEYWORD).filter((name) => hasFlag(flags, name));
  const given = ourKeywords(originalFlags ?? []);
  const isCopy = ({ flags, receivedAt }: Candidate): boolean =>
    given.length > 0 ? given.every((keyword) => hasFlag(flags, keyword)) : receivedAt === task.receivedAt;
  let index = candidates.findIndex(originalFlags ? isCopy : ({ flags }) => ourKeywords(flags).length > 0);
  if (index < 0 && (!originalFlags || task.state === "accepted")) index = candidates.length - 1;
  return index < 0 ? null : candidates.splice(index, 1)[0]!.uid;
}
