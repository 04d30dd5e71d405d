import { type Command, InvalidArgumentError } from "commander";
import { accountOption, examples, jsonOption, parseCount } from "../options.js";

function parseLimit(text: string): number {
  const limit = parseCount(text);
  if (limit === 0) throw new InvalidArgumentError("Give 1 or more.");
  return limit;
}

export function register(program: Command): void {
  program
    .command("review")
    .description("answer a few questions about mail that the filter is in doubt about")
    .option("--limit <count>", "ask this many at most (default: 12)", parseLimit)
    .option("--spam <id...>", "answer these questions with: spam")
    .option("--good <id...>", "answer these questions with: good mail")
    .option("--move", "with answers: also move the spam to Junk, and the good mail out of it")
    .addOption(accountOption())
    .addOption(jsonOption())
    .addHelpText(
      "after",
      examples(
        "spambroom review",
        "spambroom review --json --limit 20",
        "spambroom review --spam 3fa81c07d2e4 9b20e6f1a7c5 --good 51d7c3b09e8a --move",
      ),
    )
    .action(async (_, command: Command) =>
      (await import("../review/review.js")).run(command.opts(), command),
    );
}
