import type { Command } from "commander";
import { pickAccounts } from "../../config/settings.js";
import { printable } from "../../printable.js";
import { describeForecast } from "../../sweep/learning/forecast.js";
import { liftSignInHold } from "../../sweep/session/sign-in.js";
import { trainAccount } from "../../sweep/train.js";
import { notice, print, table } from "../output.js";
import { startSession } from "../session.js";
import { forEachAccount } from "./each-account.js";

const MOST_SUSPECTS_SHOWN = 20;

interface Options {
  account?: string;
  rebuild?: boolean;
  retrySignIn?: boolean;
  json?: boolean;
}

export async function run(options: Options, command: Command): Promise<void> {
  await forEachAccount(pickAccounts(await startSession(command), options.account), {
    json: options.json,
    run(account, onProgress) {
      if (options.retrySignIn) liftSignInHold(account);
      return trainAccount(account, { rebuild: options.rebuild, onProgress });
    },
    show({ learned, summary, suspects, notices }, name) {
      print(`${name}: learned ${learned.ham} good and ${learned.spam} spam.`);
      describeForecast(summary).forEach((line) => print(line));
      if (suspects.length > 0) {
        print(`\nLeft out ${suspects.length} in the Inbox that look like spam:`);
        table(
          suspects
            .slice(0, MOST_SUSPECTS_SHOWN)
            .map(({ sender, subject }) => ["", printable(sender, 32), printable(subject, 60)]),
        );
        if (suspects.length > MOST_SUSPECTS_SHOWN)
          print(`  and ${suspects.length - MOST_SUSPECTS_SHOWN} more, which --json lists`);
        print('"spambroom sweep --existing" clears them out; add --dry-run to look first.');
      }
      notices.forEach(notice);
    },
  });
}
