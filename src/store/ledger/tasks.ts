import type { Database } from "../database.js";
import type { Copy } from "./copies.js";

/** Names a set of keywords to add and remove. */
export type Marks = "moved" | "spam" | "unsure" | "junked" | "rescued" | "undone";

export interface NewTask {
  copy: number;
  /** The history entry that it carries out. */
  entry: number | null;
  marks: Marks;
  /** The folder to move to, or null to leave the message in place. */
  target: string | null;
}

/** A change to the server that is recorded and not yet known to be done. A copy has one at most. */
export interface Task extends NewTask, Omit<Copy, "id"> {
  /** `sent`: a MOVE or COPY may have happened. `copied`: the copy exists, and the original must go. */
  state: "recorded" | "sent" | "copied";
  sentAt: number | null;
  /** Its folder got new UIDs after that, so a message in it need not be the one that was sent. */
  renumbered: 0 | 1;
  /** The copy that was made in the target, once it is known. */
  duplicate: number | null;
}

const NUMBERING = "(SELECT numbering FROM folders WHERE path = copies.folder)";
const SELECT = `SELECT *, numbering IS NOT ${NUMBERING} AS renumbered
  FROM tasks CROSS JOIN copies ON copies.id = tasks.copy`;

export class Tasks {
  constructor(private readonly db: Database) {}

  add({ copy, entry, marks, target }: NewTask): void {
    this.db.run(
      "INSERT OR REPLACE INTO tasks (copy, entry, marks, target) VALUES (?, ?, ?, ?)",
      copy,
      entry,
      marks,
      target,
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

  setState(copy: number, state: Task["state"], duplicate: number | null = null): void {
    this.db.run(
      `UPDATE tasks SET state = ?, sentAt = ?, duplicate = ?,
       numbering = (SELECT ${NUMBERING} FROM copies WHERE id = copy) WHERE copy = ?`,
      state,
      Date.now(),
      duplicate,
      copy,
    );
  }

  retarget(from: string, to: string): void {
    this.db.run("UPDATE tasks SET target = ? WHERE target = ?", to, from);
  }

  remove(copy: number): void {
    this.db.run("DELETE FROM tasks WHERE copy = ?", copy);
  }
}
