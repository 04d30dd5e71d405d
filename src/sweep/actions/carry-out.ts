import type { AccountSettings } from "../../config/settings.js";
import {
  ConnectionError,
  FolderMissingError,
  ignoreRefusal,
  isRefusal,
  KeywordLimitError,
  QuotaError,
  type RefusedError,
} from "../../imap/errors.js";
import type { Folder } from "../../imap/folder.js";
import type { Log } from "../../log/log.js";
import { printable } from "../../printable.js";
import type { Cause } from "../../store/ledger/history.js";
import type { Task } from "../../store/ledger/tasks.js";
import type { UserVerdicts } from "../corrections/user-verdicts.js";
import { groupBy } from "../group-by.js";
import { isDue } from "../retries.js";
import { knownGaps } from "../scan/junk-gaps.js";
import type { Roles } from "../session/roles.js";
import type { Brake } from "../verdict/brake.js";
import type { Circumstances } from "../verdict/plan.js";
import { stayFromFlags } from "../verdict/stay.js";
import type { Expunger } from "./expunge.js";
import { type MoveParts, sendMove } from "./move.js";
import type { PlacedTask } from "./queue.js";
import { recheck } from "./recheck.js";

/** Enough to single out one bad message among thousands by halving. Beyond that, the server refuses them all. */
const MOST_REFUSALS_IN_A_ROW = 14;
/** Tasks that have failed together this often are sent one by one. */
const ATTEMPTS_TOGETHER = 2;

interface Parts extends MoveParts {
  settings: Pick<AccountSettings, "mode">;
  roles: Pick<Roles, "junk">;
  expunger: Expunger;
  verdicts: Pick<UserVerdicts, "keep">;
  notices: Set<string>;
  log: Log;
  dryRun: boolean;
}

/** Does recorded tasks on the server, in a few large commands. No message that fails holds up the others. */
export class Actions {
  /** Copies whose task has had its turn in this session. */
  private readonly tried = new Set<number>();
  /** Targets that take no mail at present, and those that take it only without keywords. */
  private readonly refusing = new Set<string | null>();
  private readonly fullOfKeywords = new Set<string | null>();
  private refusalsInARow = 0;
  /** For the moves that have waited, which were planned without knowing of it. */
  private brake: Brake | null = null;

  constructor(private readonly parts: Parts) {}

  /** Why this server cannot take spam to Junk. */
  get obstacle(): Circumstances["obstacle"] {
    if (!this.parts.roles.junk) return "no-junk-folder";
    return this.parts.expunger.canMove ? undefined : "cannot-move";
  }

  /** Does everything that is recorded and not yet done. Call it once the folders have been scanned. */
  async finishAll(brakeNow: () => Brake | null): Promise<void> {
    const { ledger, scanner, queue, verdicts } = this.parts;
    const waiting = ledger.tasks.recorded().filter(({ copy }) => !this.tried.has(copy));
    if (waiting.length === 0) return;
    this.brake = brakeNow();
    const flags = await scanner.confirm(waiting.map((task) => ({ ...task, id: task.copy })));
    ledger.transaction(() => {
      for (const task of waiting.flatMap(({ copy }) => ledger.tasks.of(copy) ?? [])) {
        // While it waited, the user may have answered it, or called it good on another machine. New UIDs hide
        // whether they have also taken it to Junk and back.
        const mayBeRescued = task.renumbered === 1 && knownGaps(ledger).passed > 0;
        const stay = stayFromFlags(flags.get(task.copy) ?? []) ?? (mayBeRescued ? "maybe-rescued" : null);
        if (task.marks === "moved" && stay) verdicts.keep(task.fingerprint, stay);
        if (task.marks === "junked" && mayBeRescued) queue.skip(task);
      }
    });
    await this.finish(waiting.filter(({ copy }) => flags.has(copy) || ledger.copies.get(copy)?.gone));
  }

  /** Does these tasks, and finds out how each move ended. */
  async finish(tasks: Task[]): Promise<void> {
    await this.carryOut(tasks);
    await this.parts.recovery.recover();
  }

  /** Sends these tasks. How a MOVE ended is left for recovery to find out. */
  async carryOut(tasks: Task[]): Promise<void> {
    const { ledger, scanner, dryRun } = this.parts;
    if (dryRun) return;
    for (const [path, inFolder] of groupBy(tasks, (task) => task.folder)) {
      const folder = await scanner.folderIfThere(path);
      const due = ledger
        .transaction(() => inFolder.flatMap(({ copy }) => this.current(copy, folder !== null) ?? []))
        .sort((a, b) => a.attempts - b.attempts);
      const commandOf = ({ marks, target, attempts, copy }: Task): string =>
        JSON.stringify([marks, target, attempts, attempts >= ATTEMPTS_TOGETHER && copy]);
      for (const group of groupBy(due, commandOf).values()) await this.attempt(folder!, group);
    }
  }

  /** Reads a task again: opening its folder may have changed its UID, and the user may have spoken. */
  private current(copy: number, folderExists: boolean): PlacedTask | undefined {
    const { ledger, settings, roles, queue } = this.parts;
    const task = ledger.tasks.of(copy);
    if (task?.state !== "recorded") return undefined;
    if (!folderExists || task.uid === null) return void queue.abandon(task);
    const placed = task as PlacedTask;
    const said = ledger.verdicts.get(task.fingerprint);
    const brake = this.brake && ledger.history.get(task.entry ?? 0)?.reason === "filter" ? this.brake : null;
    const instead = recheck(task, { said, brake, mode: settings.mode, hasJunk: roles.junk !== undefined });
    if (instead) return queue.leaveInPlace(placed, instead.marks, instead.cause);
    if (task.retryAt !== null) return isDue(task) ? placed : undefined;
    return task.target === null ? void queue.skip(task, "refused") : this.giveUpMove(placed, "refused");
  }

  /** Spam is then flagged for good, and anything else is marked where it is. */
  private giveUpMove(task: PlacedTask, cause: Cause): PlacedTask {
    return this.parts.queue.leaveInPlace(task, task.marks === "moved" ? "spam" : task.marks, cause);
  }

  /** The tasks have the same marks and target. */
  private async attempt(folder: Folder, tasks: PlacedTask[]): Promise<void> {
    const { connection, ledger, queue, marker, expunger } = this.parts;
    const { marks, target } = tasks[0]!;
    for (const { copy } of tasks) this.tried.add(copy);
    if (target !== null && !expunger.canMove) {
      expunger.noticeCannotMove();
      return this.attempt(
        folder,
        ledger.transaction(() => tasks.map((task) => this.giveUpMove(task, "cannot-move"))),
      );
    }
    if (this.refusing.has(target) || (target !== null && expunger.isPutOff))
      return this.flagWhileWaiting(folder, tasks);
    if (target !== null && connection.moveMethod === "copy" && tasks.length > 1 && !expunger.isProven) {
      await this.attempt(folder, tasks.slice(0, 1));
      // Still unproven if that one had left already; the others are tried one by one until it is.
      return this.attempt(folder, tasks.slice(1));
    }
    try {
      if (target === null) {
        await marker.mark(folder, tasks, marks);
        ledger.transaction(() => tasks.forEach((task) => queue.complete(task)));
      } else await sendMove(this.parts, folder, tasks, { withKeywords: !this.fullOfKeywords.has(target) });
      this.refusalsInARow = 0;
    } catch (error) {
      // The server may hang up at one message, every time.
      if (error instanceof ConnectionError)
        ledger.transaction(() => tasks.forEach((task) => queue.failed(task)));
      if (!isRefusal(error)) throw error;
      await this.afterRefusal(folder, tasks, error);
    }
  }

  private async afterRefusal(folder: Folder, tasks: PlacedTask[], error: RefusedError): Promise<void> {
    const { ledger, queue, recovery, notices, log } = this.parts;
    const { target } = tasks[0]!;
    // Part of a refused command may have been done.
    await recovery.recover();
    const left = tasks.filter(({ copy }) => ledger.tasks.of(copy)?.state === "recorded");
    if (left.length === 0) return;
    if (error instanceof KeywordLimitError && !this.fullOfKeywords.has(target)) {
      this.fullOfKeywords.add(target);
      return this.attempt(folder, left);
    }
    const isTargetsFault = error instanceof QuotaError || error instanceof FolderMissingError;
    if (isTargetsFault || ++this.refusalsInARow >= MOST_REFUSALS_IN_A_ROW) this.refusing.add(target);
    else if (left.length > 1) {
      await this.attempt(folder, left.slice(0, left.length >> 1));
      return this.attempt(folder, left.slice(left.length >> 1));
    } else ledger.transaction(() => queue.failed(left[0]!));
    notices.add(refusalNotice(target, error));
    log.error(error.message);
    await this.flagWhileWaiting(folder, left);
  }

  private async flagWhileWaiting(folder: Folder, tasks: PlacedTask[]): Promise<void> {
    const { marks, target } = tasks[0]!;
    if (target === null) return;
    await this.parts.marker.mark(folder, tasks, marks === "moved" ? "spam" : marks).catch(ignoreRefusal);
  }
}

function refusalNotice(target: string | null, error: RefusedError): string {
  if (target === null) return "The server refuses to mark some mail. Later sweeps try again.";
  let cause = "refuses some mail";
  if (error instanceof QuotaError) cause = "is over its quota";
  if (error instanceof FolderMissingError) cause = "is gone";
  return `"${printable(target)}" ${cause}. Mail for it stays flagged in place, and later sweeps try again.`;
}
