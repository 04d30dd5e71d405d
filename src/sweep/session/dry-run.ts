import { LEVELS, type Level } from "../../config/levels.js";
import type { Log } from "../../log/log.js";
import type { Account, Teacher } from "../account.js";

const ignore = (): void => {};

const SILENT: Log = {
  ...(Object.fromEntries(LEVELS.map((level) => [level, ignore])) as Record<Level, typeof ignore>),
  forAccount: () => SILENT,
  enabled: () => false,
};

const LEARNS_NOTHING: Teacher = {
  teach: () => [],
  store: () => [],
  note: () => [],
  forget: () => 0,
  setEvidence: ignore,
  reconsider: ignore,
};

/** Runs `work` on a scratch copy of the ledger, with nothing learned and nothing logged. */
export function rehearse<Result>(
  account: Account,
  work: (scratch: Account, teacher: Teacher) => Promise<Result>,
): Promise<Result> {
  return account.ledger.rehearse((ledger) => work({ ...account, ledger, log: SILENT }, LEARNS_NOTHING));
}
