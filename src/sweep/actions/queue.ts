import type { Action, Cause } from "../../store/ledger/history.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Marks, NewTask, Task } from "../../store/ledger/tasks.js";
import type { Recorder } from "../recorder.js";
import { afterFailure } from "../retries.js";
import type { Locations } from "../scan/locations.js";

const ACTION_IN_PLACE: Partial<Record<Marks, Action>> = { spam: "flagged", "unsure-again": "unsure" };

interface Parts {
  ledger: Ledger;
  locations: Locations;
  recorder: Recorder;
}

/** A task whose message has a UID to send commands to. */
export type PlacedTask = Task & { uid: number };

export const uidsOf = (tasks: PlacedTask[]): number[] => tasks.map((task) => task.uid);

/**
 * The only writer of tasks: the changes to the server that are recorded and not yet known to be done. Each method
 * is one step in a task's life, and keeps the history and the message's location in step. Call them within a
 * transaction.
 */
export class Queue {
  constructor(private readonly parts: Parts) {}

  /** A copy has one task at most. One that was still waiting is skipped, for this `cause`. */
  add(task: NewTask, cause?: Cause): Task {
    const { ledger, recorder } = this.parts;
    const waiting = cause && ledger.tasks.of(task.copy)?.entry;
    if (waiting) recorder.amend(waiting, "skipped", cause);
    ledger.tasks.add(task);
    return ledger.tasks.of(task.copy)!;
  }

  /** Turns a task into one that leaves the message in place. */
  leaveInPlace(task: PlacedTask, marks: Marks, cause: Cause): PlacedTask {
    const { ledger, recorder } = this.parts;
    const replacement = { ...task, marks, target: null, attempts: 0, retryAt: 0 };
    ledger.tasks.add(replacement);
    if (task.entry !== null) recorder.amend(task.entry, ACTION_IN_PLACE[marks] ?? "skipped", cause);
    return replacement;
  }

  /** Its MOVE or COPY is about to go out. */
  sending({ copy }: Task): void {
    this.parts.ledger.tasks.setState(copy, "sent");
  }

  /** The server says that it has done the MOVE or COPY. */
  accepted({ copy }: Task): void {
    this.parts.ledger.tasks.setState(copy, "accepted");
  }

  /** The server refused it, or hung up at it. After several such failures it is given up. */
  failed({ copy }: Task): void {
    const { tasks } = this.parts.ledger;
    const task = tasks.of(copy);
    if (task) tasks.setRetry(copy, afterFailure(task));
  }

  /** Its MOVE or COPY turned out not to have happened. */
  unsent({ copy }: Task): void {
    this.parts.ledger.tasks.setState(copy, "recorded");
  }

  /** The message now also exists at `uid` in the target. */
  copied(task: Task, uid: number): void {
    const { ledger, locations } = this.parts;
    ledger.tasks.setState(task.copy, "copied", locations.enter(task.target!, { ...task, uid }, "excluded"));
  }

  /** Ends a task that was carried out. */
  complete({ copy, entry }: Task): void {
    this.parts.ledger.tasks.remove(copy);
    if (entry !== null) this.parts.recorder.done(entry);
  }

  /** Ends a move, now that the message has been seen at `uid` in the target; null if it was not listed there. */
  arrived(task: Task, uid: number | null): void {
    const { ledger, locations } = this.parts;
    const target = task.target!;
    const isVerdict = task.marks === "junked" || task.marks === "rescued";
    locations.move(task.copy, target, uid, isVerdict ? "learned" : "excluded");
    // While nothing else comes between, the next sweep need not look at our own arrivals.
    const state = ledger.folders.get(target);
    if (state?.hasBeenRead && uid === state.lastUid + 1) locations.advance(target, uid);
    this.complete(task);
  }

  /** Ends a move by copy whose copy the user has moved or deleted, so that the original must stay. */
  copyLost({ copy, entry, marks }: Task): void {
    const { ledger, recorder } = this.parts;
    ledger.tasks.remove(copy);
    if (entry !== null) recorder.amend(entry, marks === "moved" ? "flagged" : "skipped", "cannot-move");
  }

  /** Ends a task whose message is no longer where it was. */
  abandon(task: Task): void {
    this.skip(task);
    this.parts.locations.markGone(task.copy);
  }

  /** Ends any task of a copy that has turned up in another place; `swept` if that is where the task was taking it. */
  overtaken(copy: number, { swept = false } = {}): void {
    const task = this.parts.ledger.tasks.of(copy);
    if (task && swept && task.marks === "moved") this.complete(task);
    else if (task) this.skip(task);
  }

  /** Sends the moves that were bound for one folder to the one that took its place. */
  retarget(from: string, to: string, { evenIfBegun }: { evenIfBegun: boolean }): void {
    this.parts.ledger.tasks.retarget(from, to, evenIfBegun);
  }

  /** Ends a task without doing it. */
  skip({ copy, entry }: Task, cause: Cause = "gone"): void {
    this.parts.ledger.tasks.remove(copy);
    if (entry !== null) this.parts.recorder.amend(entry, "skipped", cause);
  }
}
