import { join } from "node:path";
import { accountFolder } from "../../config/paths.js";
import type { Progress } from "../../progress.js";
import { type Lock, waitForLock } from "../../store/lock.js";
import type { Account } from "../account.js";

/** The step that is reported as progress while another process holds the lock. */
export const WAITING_FOR_LOCK = "Waiting for another sweep or training to end";

export function lockFileOf({ name }: Pick<Account, "name">): string {
  return join(accountFolder(name), "sweep.lock");
}

/** Waits until no other sweep, training or undo of the account is running, in any process. */
export function lockAccount(
  account: Pick<Account, "name" | "log">,
  { signal, onProgress }: { signal?: AbortSignal; onProgress?: (progress: Progress) => void },
): Promise<Lock> {
  const onWait = (): void => {
    account.log.info("Waiting for another sweep or training of this account to end");
    onProgress?.({ step: WAITING_FOR_LOCK, done: 0, total: 0 });
  };
  return waitForLock(lockFileOf(account), { signal, onWait });
}
