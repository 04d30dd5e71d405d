import { isDeepStrictEqual } from "node:util";
import type { AccountSettings } from "../config/settings.js";
import { type Account, openAccount } from "../sweep/account.js";
import { Rebuilder } from "./rebuilder.js";

/** Keeps an account open across changes of its settings, and its model up to date. */
export class ServedAccount {
  current: Account;
  private rebuilder: Rebuilder;
  private readonly inProgress = new Set<Promise<unknown>>();

  /** `onUsed` is called after anything that may have changed a verdict. */
  constructor(
    settings: AccountSettings,
    private readonly onUsed: () => void,
  ) {
    this.current = openAccount(settings);
    this.rebuilder = this.newRebuilder();
  }

  /** The account stays open for `work`, even if new settings replace it meanwhile. */
  async use<T>(work: (account: Account) => Promise<T>): Promise<T> {
    const result = work(this.current);
    this.inProgress.add(result);
    try {
      return await result;
    } finally {
      this.inProgress.delete(result);
      this.rebuilder.check();
      this.onUsed();
    }
  }

  rebuildSoon(): void {
    this.rebuilder.ask();
  }

  /** Reopens the account if the settings differ, and tells whether they did. */
  applySettings(settings: AccountSettings): boolean {
    if (isDeepStrictEqual(settings, this.current.settings)) return false;
    const next = openAccount(settings);
    void this.close();
    this.current = next;
    this.rebuilder = this.newRebuilder();
    return true;
  }

  async close(): Promise<void> {
    const closing = this.current;
    this.rebuilder.stop();
    await Promise.allSettled(this.inProgress);
    closing.close();
  }

  private newRebuilder(): Rebuilder {
    return new Rebuilder(this.current, () => this.inProgress.size > 0, this.onUsed);
  }
}
