import type { AccountSettings } from "../../config/settings.js";
import type { Excerpt } from "../../message/excerpt.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import { type FailedCheck, failedCheckOf } from "./forgery.js";
import { type Listed, listOf, type SenderLists } from "./lists.js";

/** What is known of a message's sender, apart from what the filter makes of them. */
export interface Standing extends Listed {
  /** The user has written to this address, or rescued mail from it. */
  trusted: boolean;
  /** Looked for only where it could override the allow list or trust. */
  failedCheck: FailedCheck | null;
}

export function senderOf(excerpt: Excerpt): string {
  return excerpt.from?.address ?? "";
}

export function standingOf(excerpt: Excerpt, settings: AccountSettings, ledger: Ledger): Standing {
  return standingByLists(excerpt, settings, isTrusted(senderOf(excerpt), settings, ledger));
}

/** Where there is no ledger to say who is trusted. */
export function standingByLists(excerpt: Excerpt, lists: SenderLists, trusted = false): Standing {
  const listed = listOf(excerpt, lists);
  return {
    ...listed,
    trusted,
    failedCheck: trusted || listed.list === "allow" ? failedCheckOf(excerpt) : null,
  };
}

function isTrusted(sender: string, { user, address }: AccountSettings, ledger: Ledger): boolean {
  // The user's own address is the one that spammers forge most.
  if (sender === "" || sender === user.toLowerCase() || sender === address?.toLowerCase()) return false;
  const kind = ledger.addresses.kindOf(sender);
  return kind ? kind === "correspondent" : ledger.verdicts.rescuedFrom(sender);
}
