import type { Database } from "../database.js";
import type { Copy } from "./copies.js";
import type { Retry } from "./unreadable.js";

/** Names a set of keywords to add and remove. */
export type Marks =
  | "moved"
  | "spam"
  | "unsure"
  | "junked"
  | "rescued"
  | "undone"
  | "spam-again"
  | "unsure-again"
  | "now-spam"
  | "now-unsure"
  | "no-longer-spam"
  | "no-longer-unsure";

export interface NewTask {
  copy: number;
  /** The history entry that it carries out. */
  entry: number | null;
  marks: Marks;
  /** The folder to move to, or null to leave the message in place. */
  target: string | null;
}

/** A change to the server that is recorded and not yet known to be done. A copy has one at most. */
export interface Task extends NewTask, Retry, Omit<Copy, "id"> {
  /**
   * `sent`: a MOVE or COPY may have happened. `accepted`: the server says that it has. `copied`: the copy has been
   * seen, and the original must go.
   */
  state: "recorded" | "sent" | "accepted" | "copied";
  sentAt: number | null;
  /** Its folder has got new UIDs since the last step, which hides whether the message has been away and back. */
  renumbered: 0 | 1;
  /** The copy that was made in the target, once it is known. */
  duplicate: number | null;
}

const NUMBERED_AT = "(SELECT numberedAt FROM folders WHERE path = copies.folder)";
const SELECT = `SELECT *, numberedAt IS NOT ${NUMBERED_AT} AS renumbered
  FROM tasks CROSS JOIN copies ON copies.id = tasks.copy`;

export class Tasks {
  constructor(private readonly db: Database) {}

  add({ copy, entry, marks, target }: NewTask): void {
    this.db.run(
      `INSERT OR REPLACE INTO tasks (copy, entry, marks, target, numberedAt)
       SELECT id, ?, ?, ?, ${NUMBERED_AT} FROM copies WHERE id = ?`,
      ...[entry, marks, target, copy],
    );
  }

  of(copy: number): Task | undefined {
    return this.db.get<Task>(`${SELECT} WHERE copy = ?`, copy);
  }

  recorded(): Task[] {
    return this.db.all<Task>(`${SELECT} WHERE state = 'recorded'`);
  }

  /** Those whose outcome on the server is unknown, or that are half done. */
  begun(): Task[] {
    return this.db.all<Task>(`${SELECT} WHERE state != 'recorded'`);
  }

  isBegun(copy: number): boolean {
    return this.db.get("SELECT 1 FROM tasks WHERE copy = ? AND state != 'recorded'", copy) !== undefined;
  }

  setState(copy: number, state: Task["state"], duplicate: number | null = null): void {
    this.db.run(
      `UPDATE tasks SET state = ?, sentAt = ?, duplicate = ?,
       numberedAt = (SELECT ${NUMBERED_AT} FROM copies WHERE id = copy) WHERE copy = ?`,
      state,
      Date.now(),
      duplicate,
      copy,
    );
  }

  setRetry(copy: number, { attempts, retryAt }: Retry): void {
    this.db.run("UPDATE tasks SET attempts = ?, retryAt = ? WHERE copy = ?", attempts, retryAt, copy);
  }

  retarget(from: string, to: string, evenIfBegun: boolean): void {
    const sql = "UPDATE tasks SET target = ? WHERE target = ? AND (? OR state = 'recorded')";
    this.db.run(sql, to, from, Number(evenIfBegun));
  }

  remove(copy: number): void {
    this.db.run("DELETE FROM tasks WHERE copy = ?", copy);
  }
}
