import type { AccountSettings } from "../../config/settings.js";
import type { Connection } from "../../imap/connection.js";
import { FolderMissingError, QuotaError, RefusedError, ThrottleError } from "../../imap/errors.js";
import type { Folder } from "../../imap/folder.js";
import type { Log } from "../../log/log.js";
import { printable } from "../../printable.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Marks, Task } from "../../store/ledger/tasks.js";
import type { UserVerdicts } from "../corrections/user-verdicts.js";
import { groupBy } from "../group-by.js";
import type { Scanner } from "../scan/scanner.js";
import type { Roles } from "../session/roles.js";
import type { Circumstances } from "../verdict/plan.js";
import { stayFromFlags } from "../verdict/stay.js";
import type { Expunger } from "./expunge.js";
import type { Marker } from "./marks.js";
import { type PlacedTask, type Queue, uidsOf } from "./queue.js";
import { recheck } from "./recheck.js";
import type { Recovery } from "./recovery.js";

interface Parts {
  connection: Pick<Connection, "moveMethod">;
  ledger: Ledger;
  settings: Pick<AccountSettings, "mode">;
  roles: Pick<Roles, "junk">;
  scanner: Scanner;
  queue: Queue;
  marker: Marker;
  expunger: Expunger;
  recovery: Recovery;
  verdicts: Pick<UserVerdicts, "keep">;
  notices: Set<string>;
  log: Log;
  dryRun: boolean;
}

/** Does recorded tasks on the server, in a few large commands. */
export class Actions {
  /** Folders that refused mail during this session. */
  private readonly refusing = new Set<string>();

  constructor(private readonly parts: Parts) {}

  /** Why this server cannot take spam to Junk. */
  get obstacle(): Circumstances["obstacle"] {
    if (!this.parts.roles.junk) return "no-junk-folder";
    return this.parts.expunger.canMove ? undefined : "cannot-move";
  }

  noticeCannotMove(): void {
    this.parts.expunger.noticeCannotMove();
  }

  /** Does everything that is recorded and not yet done. */
  async finishAll(): Promise<void> {
    const { ledger, scanner, verdicts } = this.parts;
    const tasks = ledger.tasks.recorded();
    const moves = tasks.filter((task) => task.marks === "moved");
    // While these waited, the user may have said on another machine that they are good.
    for (const [path, inFolder] of groupBy(moves, (task) => task.folder)) {
      const folder = await scanner.folderIfThere(path);
      const flags = await folder?.flags({ among: inFolder.flatMap((task) => task.uid ?? []) });
      for (const { uid, fingerprint } of inFolder) {
        const stay = stayFromFlags(flags?.get(uid ?? 0) ?? []);
        if (stay) verdicts.keep(fingerprint, stay);
      }
    }
    await this.finish(tasks);
  }

  /** Does these tasks, and finds out how each move ended. */
  async finish(tasks: Task[]): Promise<void> {
    await this.carryOut(tasks);
    await this.parts.recovery.recover();
  }

  /** Sends these tasks. A move of unknown outcome is left for recovery. */
  async carryOut(tasks: Task[]): Promise<void> {
    const { ledger, scanner, dryRun } = this.parts;
    if (dryRun) return;
    for (const [path, inFolder] of groupBy(tasks, (task) => task.folder)) {
      const folder = await scanner.folderIfThere(path);
      const due = ledger.transaction(() =>
        inFolder.flatMap(({ copy }) => this.current(copy, folder !== null) ?? []),
      );
      for (const group of groupBy(due, ({ marks, target }) => `${marks} ${target}`).values()) {
        const { marks, target } = group[0]!;
        if (target === null) await this.markInPlace(folder!, group, marks);
        else await this.move(folder!, group, marks, target);
      }
    }
  }

  /** Reads a task again: opening its folder may have changed its UID, and the user may have spoken. */
  private current(copy: number, folderExists: boolean): PlacedTask | undefined {
    const { ledger, settings, roles, queue } = this.parts;
    const task = ledger.tasks.of(copy);
    if (task?.state !== "recorded") return undefined;
    if (!folderExists || task.uid === null) return void queue.abandon(task);
    const said = ledger.verdicts.get(task.fingerprint);
    const instead = recheck(task, { said, mode: settings.mode, hasJunk: roles.junk !== undefined });
    const placed = task as PlacedTask;
    return instead ? queue.leaveInPlace(placed, instead.marks, instead.cause) : placed;
  }

  private async markInPlace(folder: Folder, tasks: PlacedTask[], marks: Marks): Promise<void> {
    const { ledger, marker, queue } = this.parts;
    await marker.mark(folder, tasks, marks);
    ledger.transaction(() => tasks.forEach((task) => queue.complete(task)));
  }

  private async move(folder: Folder, tasks: PlacedTask[], marks: Marks, target: string): Promise<void> {
    const { connection, ledger, scanner, queue, marker, expunger, notices, log } = this.parts;
    const copying = connection.moveMethod === "copy";
    const whileInPlace = marks === "moved" ? "spam" : marks;
    if (!expunger.canMove) {
      expunger.noticeCannotMove();
      const left = ledger.transaction(() =>
        tasks.map((task) => queue.leaveInPlace(task, whileInPlace, "cannot-move")),
      );
      return this.markInPlace(folder, left, whileInPlace);
    }
    if (this.refusing.has(target)) return marker.mark(folder, tasks, whileInPlace);
    if (copying && tasks.length > 1 && !expunger.isProven) {
      await this.move(folder, tasks.slice(0, 1), marks, target);
      // Still unproven if that one had left already; the others are tried one by one until it is.
      return this.move(folder, tasks.slice(1), marks, target);
    }
    try {
      const destination = await scanner.folder(target);
      await marker.mark(folder, tasks, marks);
      ledger.transaction(() => tasks.forEach((task) => queue.sending(task)));
      const { uids, uidValidity } = await folder[copying ? "copy" : "move"](uidsOf(tasks), target);
      const confirmed =
        uidValidity === destination.uidValidity ? tasks.filter(({ uid }) => uids.has(uid)) : [];
      ledger.transaction(() => {
        for (const task of confirmed.sort((a, b) => a.uid - b.uid))
          queue[copying ? "copied" : "arrived"](task, uids.get(task.uid)!);
      });
      if (copying) await expunger.removeOriginals(folder, confirmed);
    } catch (error) {
      if (!(error instanceof RefusedError) || error instanceof ThrottleError) throw error;
      this.refusing.add(target);
      notices.add(refusalNotice(target, error));
      log.error(error.message);
      if (marks === "moved") await marker.mark(folder, tasks, "spam");
    }
  }
}

function refusalNotice(target: string, error: RefusedError): string {
  let cause = "refuses mail";
  if (error instanceof QuotaError) cause = "is over its quota";
  if (error instanceof FolderMissingError) cause = "is gone";
  return `"${printable(target)}" ${cause}. Mail for it stays flagged in place, and is moved as soon as that works.`;
}
