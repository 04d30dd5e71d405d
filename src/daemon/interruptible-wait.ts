/** A worker spends most of its time waiting, in IDLE or after a failure. This lets others end that wait early. */
export class InterruptibleWait {
  private current: AbortController | undefined;

  /** Runs a wait whose signal aborts after `ms`, or on `interrupt`. */
  async atMost<T>(ms: number, wait: (signal: AbortSignal) => Promise<T>): Promise<T> {
    const controller = (this.current = new AbortController());
    // A timer set beyond 2^31 ms would fire at once.
    const timer = setTimeout(() => controller.abort(), Math.min(Math.max(ms, 0), 2 ** 31 - 1));
    try {
      return await wait(controller.signal);
    } finally {
      clearTimeout(timer);
      this.current = undefined;
    }
  }

  sleep(ms: number): Promise<unknown> {
    return this.atMost(ms, (signal) => new Promise((wake) => signal.addEventListener("abort", wake)));
  }

  /** Does nothing when no wait is running. */
  interrupt(): void {
    this.current?.abort();
  }
}
