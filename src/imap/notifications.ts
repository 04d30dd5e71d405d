import type { Selection } from "./select.js";

export type Notification = "arrived" | "changed";

/** Remembers what happened in each folder since it was last asked, so that no arrival falls between two waits. */
export class Notifications {
  onNotification: (() => void) | undefined;
  private readonly pending = new Map<string, Notification>();
  /** Each folder as first selected or counted since its notification was last taken. */
  private readonly baseline = new Map<string, { uidValidity: number; uidNext: number }>();

  post(path: string, notification: Notification): void {
    if (this.pending.get(path) !== "arrived") this.pending.set(path, notification);
    this.onNotification?.();
  }

  /** Mail that comes while another folder is selected is not announced; it shows in the next SELECT or STATUS. */
  noteCounters(path: string, { uidValidity, uidNext }: Pick<Selection, "uidValidity" | "uidNext">): void {
    const before = this.baseline.get(path);
    if (!before) this.baseline.set(path, { uidValidity, uidNext });
    else if (before.uidValidity !== uidValidity || before.uidNext < uidNext) this.post(path, "arrived");
  }

  has(path: string): boolean {
    return this.pending.has(path);
  }

  take(path: string): Notification | undefined {
    const notification = this.pending.get(path);
    this.pending.delete(path);
    if (notification) this.baseline.delete(path);
    return notification;
  }
}
