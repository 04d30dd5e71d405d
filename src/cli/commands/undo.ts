import { type Command, Option } from "commander";
import { accountOption, examples, jsonOption, parseCount, parseTime } from "../options.js";

export function register(program: Command): void {
  program
    .command("undo")
    .description("bring back what was moved; by default, by the last sweep that moved anything")
    .argument(
      "[id...]",
      'entries of "spambroom history"; these are also learned as good mail, and a review\'s answer is taken back',
      (id, ids: number[] = []) => [...ids, parseCount(id)],
    )
    .addOption(
      new Option("--since <time>", "all that was moved since then: 2h, 3d or a date").argParser(parseTime),
    )
    .addOption(accountOption())
    .addOption(jsonOption())
    .addHelpText(
      "after",
      examples("spambroom undo", "spambroom undo 41 42", "spambroom undo --since 2h --account work"),
    )
    .action(async (ids: number[], _, command: Command) =>
      (await import("../sweeping/undo.js")).run(ids, command.opts(), command),
    );
}
