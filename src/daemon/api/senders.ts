import { addSenders, removeSenders, senderEntry } from "../../config/sender-lists.js";
import type { Settings } from "../../config/settings.js";
import { messageOf } from "../../errors.js";
import { printable } from "../../printable.js";
import { ApiError } from "./error.js";
import type { RequestOf, SenderEntry, SenderList } from "./types.js";

const LISTS = ["allow", "block"] as const;

function parseSender(address: string): string {
  try {
    return senderEntry(address);
  } catch (error) {
    throw new ApiError("invalid", messageOf(error));
  }
}

/** Entries are apart by lines, commas, semicolons or spaces, and may come with names as in a To header. */
function parseSenders(text: string): string[] {
  const pieces = text.replace(/"[^"\n]*"(?=\s*<)/g, "").split(/[\n,;]|(?<=>)/);
  const entries = pieces.flatMap((piece) =>
    piece.includes("<") ? [piece.trim()] : (piece.match(/\S+/g) ?? []),
  );
  if (entries.length === 0)
    throw new ApiError("invalid", "Give an address or a domain, such as anna@example.org or example.org.");
  return [...new Set(entries.map(parseSender))];
}

function knownAccount({ accounts }: Settings, name: string | null): string | undefined {
  if (name === null || Object.hasOwn(accounts, name)) return name ?? undefined;
  throw new ApiError("not-found", `There is no account named "${printable(name)}".`);
}

/** An account's own entry would go on contradicting what the user has just chosen for all. */
async function removeFromAccounts(
  { accounts }: Settings,
  list: SenderList,
  entries: string[],
): Promise<void> {
  for (const [name, own] of Object.entries(accounts)) {
    if (entries.some((entry) => own[list].includes(entry))) await removeSenders(list, entries, name);
  }
}

export function senderEntries(settings: Settings): SenderEntry[] {
  const owners = [[null, settings] as const, ...Object.entries(settings.accounts)];
  return owners.flatMap(([account, own]) =>
    LISTS.flatMap((list) => own[list].map((entry) => ({ entry, list, account }))),
  );
}

export async function listSender(
  settings: Settings,
  address: string,
  list: SenderList | null,
): Promise<void> {
  const entries = [parseSender(address)];
  if (list) await addSenders(list, entries);
  for (const other of LISTS.filter((each) => each !== list)) {
    if (!list) await removeSenders(other, entries);
    await removeFromAccounts(settings, other, entries);
  }
}

export async function addEntries(
  settings: Settings,
  { text, list, account }: RequestOf<"POST /senders/add">,
): Promise<string[]> {
  const entries = parseSenders(text);
  await addSenders(list, entries, knownAccount(settings, account));
  if (account === null) await removeFromAccounts(settings, list === "allow" ? "block" : "allow", entries);
  return entries;
}

export async function removeEntry(settings: Settings, { entry, list, account }: SenderEntry): Promise<void> {
  await removeSenders(list, [entry.toLowerCase()], knownAccount(settings, account));
}
