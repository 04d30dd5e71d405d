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
    show({ restored, unmarked, alreadyBack, missing, failed, takenBack, notices }, account) {
      if ([restored, alreadyBack, missing, failed, takenBack].flat().length === 0)
        print(`${account}: nothing to undo.`);
      if (takenBack.length > 0) print(`${account}: took back your answer for ${takenBack.length}.`);
      const broughtBack = restored.length - unmarked.length;
      const done = [
        ...(broughtBack > 0 ? [`brought back ${broughtBack}`] : []),
        ...(unmarked.length > 0 ? [`took the marks off ${unmarked.length}`] : []),
        ...(alreadyBack.length > 0 ? [`${alreadyBack.length} had already come back`] : []),
      ];
      if (done.length > 0) {
        const learned = byId
          ? "Learned as good mail"
          : 'Nothing was learned from this ("spambroom undo ID" does that)';
        print(`${account}: ${done.join(", ")}. ${learned}, and no sweep will move them again.`);
      }
      if (missing.length > 0)
        print(`${account}: ${missing.length} had already been moved elsewhere or deleted.`);
      if (failed.length > 0)
        print(
          `${account}: ${failed.length} could not be moved, and are still in Junk. Later sweeps try again.`,
        );
      notices.forEach(notice);
    },
  });
}
