import type { Command } from "commander";
import { pickAccounts } from "../../config/settings.js";
import { runningDaemons } from "../../daemon/running-daemons.js";
import { hasQuestions } from "../../sweep/review/groups.js";
import { liftSignInHold } from "../../sweep/session/sign-in.js";
import { REVIEW_ADVICE } from "../../sweep/status/advice.js";
import { describeFilter, filterStateOf } from "../../sweep/status/filter-state.js";
import { trainAccount } from "../../sweep/train.js";
import { notice, print } from "../output.js";
import { startSession } from "../session.js";
import { forEachAccount } from "./each-account.js";

interface Options {
  account?: string;
  rebuild?: boolean;
  retrySignIn?: boolean;
  json?: boolean;
}

export async function run(options: Options, command: Command): Promise<void> {
  await forEachAccount(pickAccounts(await startSession(command), options.account), {
    json: options.json,
    async run(account, onProgress) {
      if (options.retrySignIn) liftSignInHold(account);
      // A daemon reads the older mail between its sweeps, and could not sweep while this holds the account.
      const whole = !runningDaemons().some(({ accounts }) => accounts.includes(account.name));
      const result = await trainAccount(account, { rebuild: options.rebuild, whole, onProgress });
      return { ...result, summary: filterStateOf(account), hasQuestions: hasQuestions(account) };
    },
    show({ learned, summary, hasQuestions, notices }, name) {
      print(`${name}: learned ${learned.ham} good and ${learned.spam} spam.`);
      describeFilter(summary).forEach((line) => print(line));
      if (hasQuestions && !summary.brake) print(REVIEW_ADVICE);
      notices.forEach(notice);
    },
  });
}
