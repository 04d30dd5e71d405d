import type { Command } from "commander";
import { type AccountSettings, pickAccounts } from "../../config/settings.js";
import { runningDaemons } from "../../daemon/running-daemons.js";
import type { Summary } from "../../model/model.js";
import type { Account } from "../../sweep/account.js";
import { accountHealth, type Health } from "../../sweep/session/health.js";
import { describeForecast, whatIsNeeded } from "../../sweep/learning/forecast.js";
import { print } from "../output.js";
import { startSession } from "../session.js";
import { forEachAccount } from "./each-account.js";
import { clockTime } from "./history-table.js";

const WEEK_MS = 7 * 86_400_000;

interface Options {
  account?: string;
  sweptSince?: Date;
  json?: boolean;
}

interface Status extends Health, Pick<AccountSettings, "mode" | "strictness"> {
  /** Of the daemon that serves this account. */
  daemonPid: number | null;
  filter: Summary;
  lastWeek: { moved: number; flagged: number; unsure: number; corrected: number };
}

export async function run({ account: name, sweptSince, json }: Options, command: Command): Promise<void> {
  await forEachAccount(pickAccounts(await startSession(command), name), {
    json,
    run(account) {
      const status = statusOf(account, sweptSince);
      if (!status.healthy) process.exitCode = 1;
      return status;
    },
    show,
  });
}

function statusOf(account: Account, sweptSince?: Date): Status {
  const health = accountHealth(account);
  const overdue =
    sweptSince !== undefined && (!health.lastSweepAt || new Date(health.lastSweepAt) < sweptSince);
  const { moved, flagged, unsure, corrected } = account.ledger.history.counts(new Date(Date.now() - WEEK_MS));
  return {
    ...health,
    healthy: health.healthy && !overdue,
    mode: account.settings.mode,
    strictness: account.settings.strictness,
    daemonPid: runningDaemons().find(({ accounts }) => accounts.includes(account.name))?.pid ?? null,
    filter: account.model.summary(),
    lastWeek: { moved, flagged, unsure, corrected },
  };
}

function headline({ healthy, failingSince, trainedAt }: Status): string {
  if (failingSince) return `failing since ${clockTime(failingSince)}`;
  if (!trainedAt) return 'not trained yet; run "spambroom train"';
  return healthy ? "healthy" : "not swept lately";
}

function show(status: Status, name: string): void {
  const { lastError, lastSweepAt, signInHeldUntil, daemonPid, trainedAt, filter } = status;
  const { moved, flagged, unsure, corrected } = status.lastWeek;
  const lines = [
    ...(lastError?.split("\n") ?? []),
    ...(signInHeldUntil ? [`No sign-in is tried before ${clockTime(signInHeldUntil)}.`] : []),
    `Mode ${status.mode}, strictness ${status.strictness}. Last sweep: ${lastSweepAt ? clockTime(lastSweepAt) : "never"}.`,
    daemonPid
      ? `The daemon is running (process ${daemonPid}).`
      : 'The daemon is not running; "spambroom run" starts it.',
    `Last 7 days: ${moved} moved, ${flagged} flagged, ${unsure} unsure, ${corrected} corrected.`,
    ...(trainedAt ? describeForecast(filter) : []),
    ...status.notices.filter((notice) => notice !== whatIsNeeded(filter)),
  ];
  print(`${name}: ${headline(status)}`);
  for (const line of lines) print(`  ${line}`);
}
