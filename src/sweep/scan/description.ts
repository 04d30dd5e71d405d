import { hasFlag } from "../../imap/keywords.js";
import type { Excerpt } from "../../message/excerpt.js";
import { ATTENTION, type Description } from "../../store/ledger/copies.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import { answersUser } from "../verdict/replies.js";
import { mailingListOf, trueSenderOf } from "../verdict/senders.js";

/** What `describe` reads, besides the headers that identify a message. */
export const DESCRIBING_HEADERS = [
  "authentication-results",
  "list-id",
  "sender",
  "precedence",
  "in-reply-to",
];

export function attentionOf(flags: string[]): number {
  if (hasFlag(flags, "\\Answered")) return ATTENTION.answered;
  return hasFlag(flags, "\\Seen") ? ATTENTION.opened : ATTENTION.none;
}

export function describe(ledger: Ledger, excerpt: Excerpt, flags: string[]): Description {
  const sender = trueSenderOf(excerpt);
  const attention = sender && answersUser(excerpt, ledger) ? ATTENTION.answered : attentionOf(flags);
  return { sender, list: sender && mailingListOf(excerpt), attention };
}
