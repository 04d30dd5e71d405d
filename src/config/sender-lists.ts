import { UsageError } from "../errors.js";
import { printable } from "../printable.js";
import { aliases, senders } from "./schema/fields.js";
import { accountSettings, isMainAddress, parseSettings, type Settings, updateSettings } from "./settings.js";

export type SenderList = "allow" | "block";

type StoredList = SenderList | "allowTo";

function bareEntry(text: string): string {
  return (/<([^<>]*)>\s*$/.exec(text)?.[1] ?? text).trim().replace(/^(?:mailto:|\*?@|\*\.)/i, "");
}

/** An address or domain as the lists hold it, from `Anna <anna@example.org>` or `*@example.org` too. */
export function senderEntry(text: string): string {
  const entry = senders.safeParse([bareEntry(text)]).data?.[0];
  if (entry?.includes("@") || entry?.includes(".")) return entry;
  throw new UsageError(
    `"${printable(text, 100)}" is neither an address nor a domain.\nGive one such as anna@example.org or example.org.`,
  );
}

export function aliasEntry(text: string): string {
  const entry = aliases.safeParse([bareEntry(text)]).data?.[0];
  if (entry && !entry.includes("*")) return entry;
  throw new UsageError(
    `"${printable(text, 100)}" is not an address.\nGive the whole alias, such as orders@example.org.`,
  );
}

/** Allows all mail to these addresses, for one account or for all. */
export async function addAliases(entries: string[], account?: string): Promise<void> {
  await changeLists(account, (lists, { accounts }) => {
    for (const [name, own] of Object.entries(accounts)) {
      const main = entries.find((entry) => isMainAddress(entry, own));
      if (main === undefined || (account ?? name) !== name) continue;
      const forwarded = account === undefined && Object.keys(accounts).length > 1;
      throw new UsageError(
        `${main} is the main address of the account "${name}", so allowing all mail to it would switch the filter off.\n` +
          `Give an alias that only wanted mail is sent to${forwarded ? ", or name another account with --account" : ""}.`,
      );
    }
    lists.allowTo = [...new Set([...lists.allowTo, ...entries])];
  });
}

/** Puts entries on one list and takes them off the other, for one account or for all. */
export async function addSenders(list: SenderList, entries: string[], account?: string): Promise<void> {
  const other = list === "allow" ? "block" : "allow";
  await changeLists(account, (lists) => {
    lists[list] = [...new Set([...lists[list], ...entries])];
    lists[other] = lists[other].filter((entry) => !entries.includes(entry));
  });
}

/** Gives those of the entries that were on the list. */
export async function removeSenders(
  list: StoredList,
  entries: string[],
  account?: string,
): Promise<string[]> {
  let removed: string[] = [];
  await changeLists(account, (lists) => {
    removed = entries.filter((entry) => lists[list].includes(entry));
    lists[list] = lists[list].filter((entry) => !entries.includes(entry));
  });
  return removed;
}

function changeLists(
  account: string | undefined,
  change: (lists: Record<StoredList, string[]>, settings: Settings) => void,
): Promise<void> {
  return updateSettings((stored) => {
    const settings = parseSettings(stored);
    if (account !== undefined) accountSettings(settings, account);
    const { allow, allowTo, block } = account === undefined ? settings : settings.accounts[account]!;
    const lists = { allow, allowTo, block };
    change(lists, settings);
    const owner = account === undefined ? stored : stored.accounts![account]!;
    for (const list of ["allow", "allowTo", "block"] as const)
      owner[list] = lists[list].length > 0 ? lists[list] : undefined;
  });
}
