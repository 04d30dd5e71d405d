import type { AccountStatus, Verdict } from "../src/daemon/api/types.js";

export const VERDICT_NAMES: Record<Verdict, string> = { spam: "Spam", unsure: "Unsure", ham: "Good" };
/** In place of "Good", for an imitation that scores as low as the mail that it copies. */
export const WARNING_SIGNS = "Warning signs";
export const COMMANDS = { spam: "This is spam", ham: "Not spam" } as const;

/** Such as "1 message" and "1,200 messages". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

/** IMAP spells the Inbox in capitals, and no mail program does. */
export function folderName(folder: string): string {
  return folder.replace(/^INBOX(?=$|[./])/, "Inbox");
}

/** People know an account by its address. Its name serves where two share one. */
export function accountLabel(accounts: AccountStatus[], name: string): string {
  const addressOf = ({ address, user }: AccountStatus): string => address ?? user;
  const account = accounts.find((each) => each.name === name);
  if (!account) return name;
  const isShared = accounts.some((other) => other !== account && addressOf(other) === addressOf(account));
  return isShared ? name : addressOf(account);
}

/** Whether the text holds every word of the search. */
export function matches(text: string, search: string): boolean {
  const words = search.toLowerCase().split(/\s+/);
  return words.every((word) => text.toLowerCase().includes(word));
}
