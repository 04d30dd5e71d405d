import type { AccountSettings } from "../../config/settings.js";
import type { Excerpt } from "../../message/excerpt.js";
import type { Ledger } from "../../store/ledger/ledger.js";

/** What is known of a message's sender, apart from what the filter makes of them. */
export interface Standing {
  list: "allow" | "block" | null;
  /** The user has written to this address, or rescued mail from it. */
  trusted: boolean;
  forged: boolean;
}

export type SenderLists = Pick<AccountSettings, "allow" | "block">;

export function senderOf(excerpt: Excerpt): string {
  return excerpt.from?.address ?? "";
}

export function standingOf(excerpt: Excerpt, settings: AccountSettings, ledger: Ledger): Standing {
  const sender = senderOf(excerpt);
  const list = listOf(sender, settings);
  const trusted = isTrusted(sender, settings, ledger);
  return { list, trusted, forged: (trusted || list === "allow") && isForged(excerpt) };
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

/**
 * Whether the receiving server found the sender forged. Servers add their headers on top, so its own results
 * are the first, and any directly below under the same name. A "pass" further down is the sender's word.
 */
export function isForged({ headers }: Pick<Excerpt, "headers">): boolean {
  const results: string[] = [];
  const server = (value: string): string | undefined => value.split(/[;\s]/, 1)[0];
  for (const [name, raw] of headers) {
    if (name === "received" && results.length > 0) break;
    if (name !== "authentication-results") continue;
    const value = raw
      .toLowerCase()
      .replace(/\([^()]*\)|"[^"]*"/g, " ")
      .trim();
    if (server(value) === server(results[0] ?? value)) results.push(value);
  }
  const says = (method: string, result: string): boolean =>
    results.some((value) => new RegExp(`(?:^|;)\\s*${method}\\s*=\\s*${result}\\b`).test(value));
  if (says("dmarc", "fail") || says("compauth", "fail")) return true;
  // Forwarding breaks SPF and leaves a signature whole.
  return says("spf", "fail") && !says("dkim", "pass") && !says("dmarc", "pass");
}
