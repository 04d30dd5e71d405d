import type { Command } from "commander";
import { pickAccounts } from "../../config/settings.js";
import { liftSignInHold } from "../../sweep/session/sign-in.js";
import { noteSweepCommand } from "../../sweep/status/schedule.js";
import { sweepAccount, type SweepResult } from "../../sweep/sweep.js";
import { notice, print } from "../output.js";
import { startSession } from "../session.js";
import { forEachAccount } from "./each-account.js";
import { printEntries } from "./history-table.js";

const MOST_ENTRIES_SHOWN = 20;

interface Options {
  account?: string;
  dryRun?: boolean;
  existing?: boolean;
  retrySignIn?: boolean;
  json?: boolean;
}

export async function run(
  { account: name, dryRun = false, existing, retrySignIn, json }: Options,
  command: Command,
): Promise<void> {
  await forEachAccount(pickAccounts(await startSession(command), name), {
    json,
    async run(account, onProgress) {
      if (retrySignIn) liftSignInHold(account);
      const startedAt = Date.now();
      const result = await sweepAccount(account, { dryRun, existing, onProgress });
      if (!dryRun) noteSweepCommand(account.ledger, startedAt);
      if (!dryRun && account.model.needsRebuild) await account.model.rebuild({ onProgress });
      return { dryRun, ...result };
    },
    show,
  });
}

function show(result: SweepResult & { dryRun: boolean }, name: string): void {
  const { dryRun, scanned, moved, flagged, unsure, corrections, unreadable, entries } = result;
  if (result.trained) print(`${name}: trained first. "spambroom status" shows what it has learned.`);
  // A dry run leaves no history to look the rest up in.
  const shown = dryRun ? entries : entries.slice(-MOST_ENTRIES_SHOWN);
  printEntries(shown, { recorded: !dryRun });
  if (shown.length < entries.length)
    print(`and ${entries.length - shown.length} more: see "spambroom history".`);
  const counts = [
    `${scanned} scored`,
    dryRun
      ? `would move ${moved}, flag ${flagged} and mark ${unsure} unsure`
      : `${moved} moved, ${flagged} flagged, ${unsure} unsure`,
    ...(corrections > 0 ? [`${corrections} corrected by you`] : []),
    ...(unreadable > 0 ? [`${unreadable} unreadable`] : []),
  ];
  print(`${name}: ${counts.join(", ")}.${dryRun ? " Nothing was changed." : ""}`);
  result.notices.forEach(notice);
}
