import type { Command } from "commander";
import type { SenderList } from "../../config/sender-lists.js";
import { accountOption, examples, jsonOption } from "../options.js";
import type { ConfigOptions } from "./config.js";
import type { ListOptions } from "./senders.js";

const actions = (): Promise<typeof import("./senders.js")> => import("./senders.js");

/** `allow` and `block` are the same command on different lists. */
export function registerList(program: Command, list: SenderList, description: string): void {
  const command = program
    .command(list)
    .description(description)
    .addHelpText(
      "after",
      examples(
        `spambroom ${list} add anna@example.org example.net`,
        `spambroom ${list} add example.com --account work`,
        `spambroom ${list} add talk@lists.example.net`,
        ...(list === "allow" ? ["spambroom allow --to orders@example.org"] : []),
        `spambroom ${list} remove example.net`,
        `spambroom ${list} list`,
      ),
    );

  const add = command
    .command("add [sender...]", { isDefault: true })
    .description(
      'add addresses, domains or mailing lists, and take them off the other list ("add" may be left out)',
    )
    .addOption(accountOption())
    .addOption(jsonOption().hideHelp())
    .action(async (senders: string[], options: ListOptions) => {
      const { addToList, printList } = await actions();
      await (senders.length > 0 || options.to ? addToList(list, senders, options) : printList(list, options));
    });

  const remove = command
    .command("remove [sender...]")
    .description("remove addresses, domains or mailing lists")
    .addOption(accountOption())
    .action(async (senders: string[], options: ListOptions) =>
      (await actions()).removeFromList(list, senders, options),
    );

  if (list === "allow") {
    for (const each of [add, remove])
      each.option("--to <alias...>", "all mail that is sent to an alias of your own");
  }

  command
    .command("list")
    .description("print the list")
    .addOption(accountOption())
    .addOption(jsonOption())
    .action(async (options: ConfigOptions) => (await actions()).printList(list, options));
}
