import {
  addAliases,
  addSenders,
  aliasEntry,
  removeSenders,
  senderEntry,
  type SenderList,
} from "../../config/sender-lists.js";
import { accountSettings, loadSettings, type Settings } from "../../config/settings.js";
import { UsageError, UserError } from "../../errors.js";
import { notice, print, printJson, table } from "../output.js";
import type { ConfigOptions } from "./config.js";

export interface ListOptions extends ConfigOptions {
  /** Aliases of the user's own. Only `allow` has them. */
  to?: string[];
}

interface Entry {
  sender: string;
  account: string | null;
  /** `sender` is then an alias, and mail to it is meant. */
  to?: true;
}

export async function addToList(
  list: SenderList,
  texts: string[],
  { account, to = [] }: ListOptions,
): Promise<void> {
  const [entries, aliases] = [texts.map(senderEntry), to.map(aliasEntry)];
  // First, so that nothing is changed if one of them is refused.
  if (aliases.length > 0) await addAliases(aliases, account);
  if (entries.length > 0) await addSenders(list, entries, account);
  const scope = account === undefined ? "" : ` for ${account}`;
  for (const entry of entries) print(`${list === "allow" ? "Allowed" : "Blocked"} ${entry}${scope}.`);
  for (const alias of aliases) print(`Allowed all mail to ${alias}${scope}.`);
}

export async function removeFromList(
  list: SenderList,
  texts: string[],
  { account, to = [] }: ListOptions,
): Promise<void> {
  const [entries, aliases] = [texts.map(senderEntry), to.map(aliasEntry)];
  if (entries.length + aliases.length === 0)
    throw new UsageError(`Name what to remove, as in: spambroom ${list} remove anna@example.org`);
  const removed = await removeSenders(list, entries, account);
  for (const entry of removed) print(`Took ${entry} off the ${list} list.`);
  // What is not there as a sender may be there as an alias.
  const rest = [...entries.filter((entry) => !removed.includes(entry)), ...aliases];
  const removedAliases =
    list === "allow" && rest.length > 0 ? await removeSenders("allowTo", rest, account) : [];
  for (const alias of removedAliases) print(`Took mail to ${alias} off the allow list.`);
  const missing = rest.filter((entry) => !removedAliases.includes(entry));
  if (missing.length === 0) return;
  throw new UserError(
    `Not on the ${list} list for ${account ?? "all accounts"}: ${missing.join(", ")}.\n` +
      `"spambroom ${list} list" shows each entry and the account that it belongs to.`,
  );
}

export function printList(list: SenderList, { account, json }: ConfigOptions): void {
  const settings = loadSettings();
  const names =
    account === undefined ? Object.keys(settings.accounts) : [accountSettings(settings, account).name];
  const entriesOf = (lists: Pick<Settings, SenderList | "allowTo">, owner: string | null): Entry[] => [
    ...lists[list].map((sender) => ({ sender, account: owner })),
    ...(list === "allow" ? lists.allowTo : []).map((sender): Entry => ({ sender, account: owner, to: true })),
  ];
  const entries = [
    ...entriesOf(settings, null),
    ...names.flatMap((name) => entriesOf(settings.accounts[name]!, name)),
  ];
  if (json) printJson(entries);
  else if (entries.length === 0) notice(`The ${list} list is empty.`);
  else table(entries.map(rowOf));
}

function rowOf({ sender, account, to }: Entry): string[] {
  return [to ? `mail to ${sender}` : sender, account === null ? "" : `only ${account}`];
}
