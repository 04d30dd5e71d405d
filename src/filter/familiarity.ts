import type { Label } from "./classifier.js";

/** What the mailbox holds from one sender, domain or mailing list. Counts are of messages, and need only be right up to a few dozen. */
export interface MailCounts {
  /** Opened and kept. */
  kept: number;
  /** Opened, and then deleted. */
  discarded: number;
  junked: number;
  total: number;
}

export interface SenderRecord extends MailCounts {
  /** The user has written to them, or their message answers one of the user's. */
  isCorrespondent: boolean;
  /** The user's latest verdicts on their mail, the newest first. */
  verdicts: Label[];
}

/**
 * How well the user knows a sender.
 * - `trusted`: a correspondent, or someone whose mail was rescued. Their mail is never moved.
 * - `established`, `regular`: their mail has been opened often, or at least twice.
 * - `acquainted`: it has been opened once, or came through a mailing list that the user reads.
 * - `recurring`: much has come, and none was opened or junked.
 * - `junked`, `reported`: their mail, or all from their domain, has gone to Junk; in the second case by the user's hand.
 * - `occasional`, `stranger`: a few messages, and next to none.
 */
export type Familiarity =
  | "trusted"
  | "established"
  | "regular"
  | "acquainted"
  | "recurring"
  | "occasional"
  | "stranger"
  | "junked"
  | "reported";

export const VERDICTS_WEIGHED = 5;
/** In verdicts of spam: how many it takes to undo having written to someone, or reading them regularly. */
const CREDIT = { correspondent: 2, regular: 1 };
const LEAST_OPENED = { established: 4, regular: 2 };
const LEAST_TOTAL = { recurring: 5, occasional: 3 };

/** Added to the mix's raw score. Protecting those who are known lets the threshold be lower for the rest. */
export const SENDER_WEIGHTS: Partial<Record<Familiarity, { weight: number; text: string }>> = {
  trusted: { weight: -0.6, text: "you have written to this sender or rescued their mail" },
  established: { weight: -0.6, text: "you read this sender's mail" },
  regular: { weight: -0.6, text: "you read this sender's mail" },
  acquainted: { weight: -0.3, text: "you have opened mail from this sender or mailing list" },
  junked: { weight: 0.2, text: "mail from this sender or domain has gone to Junk" },
  reported: { weight: 0.3, text: "you have marked this sender's mail as spam" },
};

/** Whether the sender's mail is good without the user having to say so. */
export function isKnownGood(familiarity: Familiarity): boolean {
  return familiarity === "trusted" || familiarity === "established" || familiarity === "regular";
}

/** Whether nothing in the mailbox speaks for the sender, not even that their mail has been put up with. */
export function isUnwelcome(familiarity: Familiarity): boolean {
  return familiarity === "stranger" || familiarity === "junked" || familiarity === "reported";
}

export function familiarityOf(sender: SenderRecord): Familiarity {
  const { verdicts, junked, total } = sender;
  const balance = verdicts.reduce((sum, label) => sum + (label === "ham" ? 1 : -1), 0);
  // In a tie, the latest verdict wins.
  const isInFavour = (credit: number): boolean =>
    balance + credit > 0 || (balance + credit === 0 && verdicts[0] === "ham");
  if (isInFavour(sender.isCorrespondent ? CREDIT.correspondent : 0)) return "trusted";
  const opened = openedOf(sender);
  if (isRead(sender) && isInFavour(CREDIT.regular))
    return opened >= LEAST_OPENED.established ? "established" : "regular";
  if (verdicts.length > 0) return "reported";
  if (opened >= 1) return opened >= junked ? "acquainted" : "occasional";
  if (junked > 0) return "junked";
  if (total >= LEAST_TOTAL.recurring) return "recurring";
  return total >= LEAST_TOTAL.occasional ? "occasional" : "stranger";
}

/** Anyone can post to a list, so it makes a poster no more than an acquaintance. */
export function throughList(poster: Familiarity, list: () => MailCounts): Familiarity {
  const isOpen = poster === "stranger" || poster === "occasional" || poster === "recurring";
  return isOpen && isRead(list()) ? "acquainted" : poster;
}

/** Spammers change the name more often than the domain. A domain may be shared, so it never speaks for anyone. */
export function fromDomain(sender: Familiarity, domain: () => MailCounts): Familiarity {
  if (sender !== "stranger") return sender;
  const counts = domain();
  return counts.junked > 0 && openedOf(counts) < 1 ? "junked" : sender;
}

/** People also open spam before they delete it, so that counts for half. */
function openedOf({ kept, discarded }: MailCounts): number {
  return kept + discarded / 2;
}

function isRead(counts: MailCounts): boolean {
  return openedOf(counts) >= Math.max(LEAST_OPENED.regular, counts.junked);
}
