import type { Excerpt } from "../../message/excerpt.js";
import type { Ledger } from "../../store/ledger/ledger.js";

const THREAD_HEADERS = ["in-reply-to", "references"];
const ROBOT = /^(mailer-daemon|postmaster)(@|$)/;
/** Bounds the look-ups for one message. */
const MOST_NAMED = 30;

/** Whether it is a reply to, or a bounce of, a message in Sent. */
export function answersUser(
  excerpt: Excerpt,
  { sent, addresses }: Pick<Ledger, "sent" | "addresses">,
): boolean {
  const thread = excerpt.headers.flatMap(([name, value]) => (THREAD_HEADERS.includes(name) ? value : []));
  if (thread.flatMap(messageIdsIn).some((id) => sent.has(id))) return true;
  if (!isBounce(excerpt)) return false;
  // Not every bounce quotes the Message-ID, but each names the recipient. One of forged mail names a stranger.
  const named = excerpt.text
    .toLowerCase()
    .split(/[\s<>()"';:,]+/)
    .filter((word) => word.includes("@"));
  return [...new Set(named)]
    .slice(0, MOST_NAMED)
    .some((word) => sent.has(word) || addresses.kindOf(word.replace(/\.$/, "")) === "correspondent");
}

/** Without their angle brackets. */
export function messageIdsIn(value: string): string[] {
  return [...value.matchAll(/<([^<>\s]+)>/g)].slice(0, MOST_NAMED).map(([, id]) => id!);
}

function isBounce({ from, parts }: Excerpt): boolean {
  return parts[0]?.type === "multipart/report" || ROBOT.test(from?.address || from?.name.toLowerCase() || "");
}
