import type { Command } from "commander";
import { type AccountSettings, pickAccounts } from "../../config/settings.js";
import { UsageError, UserError } from "../../errors.js";
import type { Account } from "../../sweep/account.js";
import { type Answer, recordAnswers } from "../../sweep/review/answers.js";
import { putRight } from "../../sweep/review/put-right.js";
import { listQuestions } from "../../sweep/review/questions.js";
import { hasTerminal } from "../accounts/ask.js";
import { print } from "../output.js";
import { progressBar } from "../progress.js";
import { startSession } from "../session.js";
import { forEachAccount, onlyAccount, withAccount } from "../sweeping/each-account.js";
import { describeOutcome, describeQuestion, isAny } from "./wording.js";

interface Options {
  account?: string;
  limit?: number;
  spam?: string[];
  good?: string[];
  move?: boolean;
  json?: boolean;
}

export async function run(options: Options, command: Command): Promise<void> {
  const { spam = [], good = [] } = options;
  const answers = [
    ...spam.map((id): Answer => ({ id, label: "spam" })),
    ...good.map((id): Answer => ({ id, label: "ham" })),
  ];
  if (options.move && answers.length === 0)
    throw new UsageError("--move goes with answers. Add --spam ID or --good ID, or leave it out.");
  if (options.limit && answers.length > 0)
    throw new UsageError("--limit is for listing questions. Leave it out when you answer.");
  const accounts = pickAccounts(await startSession(command), options.account);
  if (answers.length > 0) return answer(onlyAccount(accounts), answers, options);
  return hasTerminal() && !options.json ? ask(accounts, options) : list(accounts, options);
}

function whyNoQuestions({ name, ledger }: Account): string {
  return ledger.facts.get("trainedAt") === undefined
    ? `${name} has not been trained yet.\nRun "spambroom train" first; it moves nothing.`
    : `${name}: the filter has no questions at present.`;
}

async function ask(accounts: AccountSettings[], { limit }: Options): Promise<void> {
  const [{ intro, outro }, { interview }, { say }] = await Promise.all([
    import("@clack/prompts"),
    import("./interview.js"),
    import("../setup/say.js"),
  ]);
  intro("Spambroom review");
  for (const settings of accounts) {
    const { stopped } = await withAccount(settings, async (account) => {
      const bar = progressBar();
      const questions = await listQuestions(account, { limit, onProgress: bar.update }).finally(bar.finish);
      if (questions.length === 0) {
        say("info", whyNoQuestions(account));
        return { stopped: false };
      }
      if (accounts.length > 1) say("step", `The account "${account.name}"`);
      return interview(account, questions);
    });
    if (stopped) break;
  }
  outro("Done.");
}

function list(accounts: AccountSettings[], { limit, json }: Options): Promise<void> {
  return forEachAccount(accounts, {
    json,
    async run(account, onProgress) {
      const questions = await listQuestions(account, { limit, onProgress });
      if (questions.length === 0 && account.ledger.facts.get("trainedAt") === undefined)
        throw new UserError(whyNoQuestions(account));
      return { questions };
    },
    show({ questions }, name) {
      if (questions.length === 0) return print(`${name}: the filter has no questions at present.`);
      for (const question of questions) {
        print(`${question.id}  may be ${question.likely === "spam" ? "spam" : "good mail"}`);
        for (const line of describeQuestion(question)) print(`  ${line}`);
        print();
      }
      print(
        `To answer, run this in a terminal, or: spambroom review --account ${name} --spam ID... --good ID...`,
      );
      print("Add --move to move that spam to Junk, and that good mail to the Inbox.");
    },
  });
}

function answer(
  settings: AccountSettings,
  answers: Answer[],
  { move = false, json }: Options,
): Promise<void> {
  return forEachAccount([settings], {
    json,
    async run(account, onProgress) {
      const outcome = await putRight(account, recordAnswers(account, answers), { move, onProgress });
      await account.model.rebuild({ onProgress });
      if (move && !outcome.pending && isAny(outcome.misplaced)) process.exitCode = 1;
      return outcome;
    },
    show(outcome) {
      for (const line of describeOutcome(outcome, move)) print(line);
      if (!move && isAny(outcome.misplaced)) print("To put that right, repeat this with --move.");
    },
  });
}
