import { setTimeout as sleep } from "node:timers/promises";
import type { Connection } from "../../imap/connection.js";
import { ignoreRefusal } from "../../imap/errors.js";
import type { Folder } from "../../imap/folder.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Task } from "../../store/ledger/tasks.js";
import type { UserVerdicts } from "../corrections/user-verdicts.js";
import { groupBy } from "../group-by.js";
import { isDeleted } from "../keywords.js";
import { noteNumbering } from "../scan/junk-gaps.js";
import type { Reader } from "../scan/reader.js";
import type { Scanner } from "../scan/scanner.js";
import type { UnreadableMail } from "../scan/unreadable.js";
import { findArrivals, type Move } from "./arrival-search.js";
import type { Expunger } from "./expunge.js";
import { type Outcome, outcomeOf } from "./outcome.js";
import type { PlacedTask, Queue } from "./queue.js";

/** A server goes on with a COPY whose client has died. This is how long it is given to show the result. */
const LATE_COPY_MS = 1000;
/** How long a target that does not show all its mail is given to show a copy. */
const HIDDEN_COPY_MS = 86_400_000;

interface Parts {
  connection: Pick<Connection, "moveMethod">;
  ledger: Ledger;
  scanner: Scanner;
  reader: Reader;
  unreadable: UnreadableMail;
  queue: Queue;
  expunger: Expunger;
  verdicts: Pick<UserVerdicts, "keep">;
  dryRun: boolean;
}

/**
 * Finds out from the server what became of moves that were begun, before a crash or a moment ago, and ends each
 * exactly once.
 */
export class Recovery {
  /** The copies whose move was sent in this session, each with the UID that the server claims for it. */
  private readonly justSent = new Map<number, number | undefined>();

  constructor(private readonly parts: Parts) {}

  expect({ copy }: Task, claimedUid?: number): void {
    this.justSent.set(copy, claimedUid);
  }

  async recover(): Promise<void> {
    const { ledger, connection } = this.parts;
    const routes = groupBy(ledger.tasks.begun(), ({ folder, target }) => JSON.stringify([folder, target]));
    for (const tasks of routes.values()) {
      const cutOff = tasks.filter(({ copy, state }) => state === "sent" && !this.justSent.has(copy));
      const sentAt = cutOff.reduce((latest, task) => Math.max(latest, task.sentAt ?? 0), 0);
      const patience = connection.moveMethod === "copy" ? sentAt + LATE_COPY_MS - Date.now() : 0;
      // Moves from or to a folder that the server refuses wait for a later sweep.
      const isDone = await this.recoverRoute(tasks, patience > 0).catch(ignoreRefusal);
      if (isDone !== false || patience <= 0) continue;
      await sleep(Math.min(patience, LATE_COPY_MS));
      await this.recoverRoute(tasks, false).catch(ignoreRefusal);
    }
  }

  /** Tells whether every outcome is known. With `patient`, a copy that is not to be seen may yet show. */
  private async recoverRoute(route: Task[], patient: boolean): Promise<boolean> {
    const { connection, ledger, scanner, expunger, dryRun } = this.parts;
    const [from, to] = [route[0]!.folder, route[0]!.target!];
    // The source first: whatever has left it by now is in the target when that is read.
    const source = await scanner.openIfThere(from);
    const originals = await scanner.lookAt(
      from,
      route.map(({ copy }) => copy),
    );
    // Read again, since opening the folder may have given them new UIDs.
    const tasks = ledger.tasks.begun().filter(({ folder, target }) => folder === from && target === to);
    const moves = tasks.map((task) => {
      return { task, originalFlags: originals.get(task.copy), claimedUid: this.justSent.get(task.copy) };
    });
    const { arrivals, isComplete } = await this.lookInTarget(to, moves);

    const byCopy = connection.moveMethod === "copy";
    const turnsOnAbsence = ({ task, originalFlags }: Move): boolean =>
      !originalFlags && (byCopy || !arrivals.has(task.copy));
    const isAbsenceCertain = moves.some(turnsOnAbsence) && (await scanner.showsAll(from));

    const uidOf = ({ task }: Move): number | null => arrivals.get(task.copy) ?? null;
    // In the target's order, so that its last UID can follow.
    moves.sort((a, b) => (uidOf(a) ?? 0) - (uidOf(b) ?? 0));
    const orphaned: number[] = [];
    const outcomes = ledger.transaction(() =>
      moves.map((move) => {
        const { task, originalFlags } = move;
        const outcome = outcomeOf({
          state: task.state,
          byCopy,
          originalIsThere: originalFlags !== undefined || (isAbsenceCertain || task.gone ? false : null),
          copyIsThere: uidOf(move) !== null,
          copyMayYetShow: this.mayYetShow(task, { patient, isComplete }),
        });
        if (outcome === "copy-lost" && isDeleted(originalFlags!)) orphaned.push(task.uid!);
        this.conclude(task, outcome, uidOf(move));
        return outcome;
      }),
    );
    if (source && !dryRun) {
      await source.setFlags(orphaned, { remove: ["\\Deleted"] });
      // Only where both the original and its copy have just been seen.
      const copied = moves.filter((_, index) => outcomes[index] === "copied");
      await expunger.removeOriginals(
        source,
        copied.map(({ task }) => task as PlacedTask),
      );
    }
    return !outcomes.includes("unknown");
  }

  /** For a copy that has not been seen in the target. */
  private mayYetShow(
    task: Task,
    { patient, isComplete }: { patient: boolean; isComplete: boolean },
  ): boolean {
    if (task.duplicate !== null) {
      const duplicate = this.parts.ledger.copies.get(task.duplicate);
      return duplicate?.folder === task.target && !duplicate.gone;
    }
    const mayBeHidden = !isComplete && Date.now() - (task.sentAt ?? 0) < HIDDEN_COPY_MS;
    return patient || mayBeHidden || this.wasJustAccepted(task);
  }

  private wasJustAccepted({ copy, state }: Task): boolean {
    return state === "accepted" && this.justSent.has(copy);
  }

  /** `arrivals` has the UID in the target for each copy's id. Unless `isComplete`, others may be there unseen. */
  private async lookInTarget(
    path: string,
    moves: Move[],
  ): Promise<{ arrivals: Map<number, number>; isComplete: boolean }> {
    const { ledger, scanner } = this.parts;
    const before = await scanner.folderIfThere(path);
    const target = before && (await scanner.openIfThere(path));
    if (!target) return { arrivals: new Map(), isComplete: true };
    const unseen = moves.filter(({ task }) => task.state !== "copied");
    const { uids, isComplete } = await scanner.changes(target);
    const candidates = [...new Set([...uids, ...this.enteredSince(target, moves)])];
    const { arrivals, sawAll } = await findArrivals(this.parts, target, candidates, unseen);
    const showsNumbering = moves.every(({ task }) => this.wasJustAccepted(task) && arrivals.has(task.copy));
    if (showsNumbering && moves.length > 0 && isComplete) noteNumbering(ledger, before, uids);

    const copied = moves.flatMap(({ task }) => (task.duplicate === null ? [] : task));
    const seen = await scanner.confirm(
      copied.flatMap(({ duplicate }) => ledger.copies.get(duplicate!) ?? []),
    );
    for (const task of copied) {
      const duplicate = ledger.copies.get(task.duplicate!);
      if (duplicate?.folder === path && seen.has(duplicate.id)) arrivals.set(task.copy, duplicate.uid!);
    }
    return { arrivals, isComplete: isComplete && sawAll };
  }

  /** A copy that showed late may since have been entered as mail of the target's own, or as unreadable. */
  private enteredSince({ path }: Folder, moves: Move[]): number[] {
    const { ledger, unreadable } = this.parts;
    const duplicates = new Set(moves.map(({ task }) => task.duplicate));
    const earlier = moves.filter(({ task }) => task.state !== "copied" && !this.justSent.has(task.copy));
    const entered = earlier
      .flatMap(({ task }) =>
        ledger.copies.of(task.fingerprint).filter(({ notedAt }) => notedAt > (task.sentAt ?? Infinity)),
      )
      .flatMap(({ id, folder, uid }) => (folder === path && uid !== null && !duplicates.has(id) ? uid : []));
    return earlier.length > 0 ? [...entered, ...unreadable.in(path).keys()] : [];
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
}
