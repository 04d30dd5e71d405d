import type { AccountSettings } from "../../config/settings.js";
import type { Excerpt } from "../../message/excerpt.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import { type FailedCheck, failedCheckOf } from "./forgery.js";

/** What is known of a message's sender, apart from what the filter makes of them. */
export interface Standing {
  list: "allow" | "block" | null;
  /** The user has written to this address, or rescued mail from it. */
  trusted: boolean;
  /** Looked for only where it could override the allow list or trust. */
  failedCheck: FailedCheck | null;
}

export type SenderLists = Pick<AccountSettings, "allow" | "block">;

export function senderOf(excerpt: Excerpt): string {
  return excerpt.from?.address ?? "";
}

export function standingOf(excerpt: Excerpt, settings: AccountSettings, ledger: Ledger): Standing {
  return standingByLists(excerpt, settings, isTrusted(senderOf(excerpt), settings, ledger));
}

/** Where there is no ledger to say who is trusted. */
export function standingByLists(excerpt: Excerpt, lists: SenderLists, trusted = false): Standing {
  const list = listOf(senderOf(excerpt), lists);
  return { list, trusted, failedCheck: trusted || list === "allow" ? failedCheckOf(excerpt) : null };
}

/** The most specific entry wins: an address, then a domain, then its parents. A tie goes to `allow`. */
export function listOf(sender: string, { allow, block }: SenderLists): Standing["list"] {
  if (!sender.includes("@") || allow.length + block.length === 0) return null;
  const labels = sender.slice(sender.lastIndexOf("@") + 1).split(".");
  for (const entry of [sender, ...labels.map((_, index) => labels.slice(index).join("."))]) {
    if (allow.includes(entry)) return "allow";
    if (block.includes(entry)) return "block";
  }
  return null;
}

function isTrusted(sender: string, { user, address }: AccountSettings, ledger: Ledger): boolean {
  // The user's own address is the one that spammers forge most.
  if (sender === "" || sender === user.toLowerCase() || sender === address?.toLowerCase()) return false;
  const kind = ledger.addresses.kindOf(sender);
  return kind ? kind === "correspondent" : ledger.verdicts.rescuedFrom(sender);
}
