import { messageOf } from "../../errors.js";
import type { Account } from "../account.js";

/** Times are ISO 8601. */
export interface Health {
  /** Trained, and the latest attempt to reach the mail succeeded. */
  healthy: boolean;
  trainedAt: string | null;
  lastSweepAt: string | null;
  failingSince: string | null;
  lastError: string | null;
  /** After a refused password, no sign-in is tried before this time. */
  signInHeldUntil: string | null;
  /** What the latest sweep could not do, and why. */
  notices: string[];
}

const iso = (time: number | undefined): string | null =>
  time === undefined ? null : new Date(time).toISOString();

export function accountHealth({ ledger }: Account): Health {
  const { facts } = ledger;
  return ledger.snapshot(() => {
    const [trainedAt, failure, hold] = [
      facts.get("trainedAt"),
      facts.get("failure"),
      facts.get("signInHold"),
    ];
    return {
      healthy: trainedAt !== undefined && !failure,
      trainedAt: iso(trainedAt),
      lastSweepAt: iso(facts.get("lastSweepAt")),
      failingSince: iso(failure?.since),
      lastError: failure?.error ?? null,
      signInHeldUntil: hold && hold.until > Date.now() ? iso(hold.until) : null,
      notices: facts.get("notices") ?? [],
    };
  });
}

/** Never throws: on a full disk this write fails too, and the first error is the one to report. */
export function recordFailure({ ledger, log }: Account, error: unknown): void {
  try {
    const since = ledger.facts.get("failure")?.since ?? Date.now();
    ledger.facts.set("failure", { since, error: messageOf(error) });
  } catch (second) {
    log.debug(`The failure could not be recorded: ${messageOf(second)}`);
  }
}

/** Records that the mail was reached. */
export function clearFailure({ ledger }: Pick<Account, "ledger">): void {
  ledger.facts.clear("failure");
}

/** Records a sweep that came to its end. A notice is logged when it first appears. */
export function recordSweep({ ledger, log }: Pick<Account, "ledger" | "log">, notices: string[]): void {
  const known = ledger.facts.get("notices") ?? [];
  for (const notice of notices) if (!known.includes(notice)) log.warn(notice);
  ledger.facts.set("notices", notices);
  ledger.facts.set("lastSweepAt", Date.now());
  clearFailure({ ledger });
}
