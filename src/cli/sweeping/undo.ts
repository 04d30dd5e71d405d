import type { Command } from "commander";
import { pickAccounts } from "../../config/settings.js";
import { UsageError } from "../../errors.js";
import { undo } from "../../sweep/corrections/undo.js";
import { notice, print } from "../output.js";
import { startSession } from "../session.js";
import { forEachAccount, onlyAccount } from "./each-account.js";

interface Options {
  account?: string;
  since?: Date;
  json?: boolean;
}

export async function run(
  ids: number[],
  { account: name, since, json }: Options,
  command: Command,
): Promise<void> {
  const byId = ids.length > 0;
  if (byId && since) throw new UsageError("Give either ids or --since, not both.");
  const accounts = pickAccounts(await startSession(command), name);
  await forEachAccount(byId ? [onlyAccount(accounts)] : accounts, {
    json,
    async run(account, onProgress) {
      const result = await undo(account, { ids: byId ? ids : undefined, since, onProgress });
      if (result.failed.length > 0 || (byId && result.missing.length > 0)) process.exitCode = 1;
      return result;
    },
    show({ restored, missing, failed, notices }, account) {
      if (restored.length + missing.length + failed.length === 0) print(`${account}: nothing to undo.`);
      if (restored.length > 0) {
        const lesson = byId
          ? "Learned as good mail"
          : 'Nothing was learned from this ("spambroom undo ID" does that)';
        print(`${account}: brought back ${restored.length}. ${lesson}, and no sweep will move them again.`);
      }
      if (missing.length > 0)
        print(`${account}: ${missing.length} had already been moved elsewhere or deleted.`);
      if (failed.length > 0) print(`${account}: ${failed.length} could not be moved, and are still in Junk.`);
      notices.forEach(notice);
    },
  });
}
