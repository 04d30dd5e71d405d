interface Waiter {
  isRetry: boolean;
  admit(): void;
}

/**
 * Bounds how many accounts work at once, and so the daemon's memory. A slot is held until its work has ended,
 * however long that takes, and those who wait are admitted in the order they came.
 */
export class Slots {
  private readonly waiting = new Set<Waiter>();
  private readonly working = new Set<Waiter>();

  /** `size` is at least 2, since one slot is kept from retries. */
  constructor(private readonly size: number) {}

  get isAnyoneWaiting(): boolean {
    return this.waiting.size > 0;
  }

  /** `isRetry` says that the account's last attempt failed. `signal` ends only the wait for a slot. */
  async use<T>(
    { signal, isRetry }: { signal: AbortSignal; isRetry: boolean },
    work: () => Promise<T>,
  ): Promise<T> {
    const waiter = await this.take(signal, isRetry);
    try {
      return await work();
    } finally {
      this.working.delete(waiter);
      this.admitWaiters();
    }
  }

  private take(signal: AbortSignal, isRetry: boolean): Promise<Waiter> {
    signal.throwIfAborted();
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        this.waiting.delete(waiter);
        reject(signal.reason);
      };
      const admit = (): void => {
        signal.removeEventListener("abort", leave);
        resolve(waiter);
      };
      const waiter = { isRetry, admit };
      signal.addEventListener("abort", leave, { once: true });
      this.waiting.add(waiter);
      this.admitWaiters();
    });
  }

  private admitWaiters(): void {
    for (const waiter of this.waiting) {
      if (this.working.size === this.size) return;
      // A silent server holds a slot until its time-out, at every retry. So retries never get all the slots.
      const retries = [...this.working].filter(({ isRetry }) => isRetry).length;
      if (waiter.isRetry && retries === this.size - 1) continue;
      this.waiting.delete(waiter);
      this.working.add(waiter);
      waiter.admit();
    }
  }
}
