import type { AccountSettings } from "../../config/settings.js";
import { parseAddresses } from "../../message/addresses.js";
import type { Excerpt } from "../../message/excerpt.js";
import { fieldValue } from "../../message/fields.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import { messageIdsIn } from "../verdict/replies.js";

// The only writer of what Sent shows: the user's own addresses, whom they write to, and their Message-IDs.

/** What `readSending` needs, besides the headers that identify a message. */
export const SENDING_HEADERS = ["cc", "bcc", "resent-from", "resent-to", "resent-cc", "resent-message-id"];

export interface Sending {
  from: string[];
  to: string[];
  messageIds: string[];
}

/** A redirected message keeps its author's From and To. The user and their recipients are in the Resent headers. */
export async function readSending({ headers, from, to }: Excerpt): Promise<Sending> {
  const addressesIn = async (name: string): Promise<string[]> =>
    (await parseAddresses(fieldValue(headers, name))).map(({ address }) => address);
  if (!headers.some(([name]) => name.startsWith("resent-"))) {
    const messageIds = messageIdsIn(fieldValue(headers, "message-id"));
    return { from: from ? [from.address] : [], to: to.map(({ address }) => address), messageIds };
  }
  return {
    from: await addressesIn("resent-from"),
    to: [...(await addressesIn("resent-to")), ...(await addressesIn("resent-cc"))],
    messageIds: messageIdsIn(fieldValue(headers, "resent-message-id")),
  };
}

export function noteSending(ledger: Ledger, { from, to, messageIds }: Sending): void {
  const isOwn = (address: string): boolean => ledger.addresses.kindOf(address) === "own";
  // Someone's message to the user, which has been filed with the answer.
  if (!from.some(isOwn) && to.some(isOwn)) return;
  for (const address of from) if (address) ledger.addresses.add(address, "own");
  for (const address of to) if (address) ledger.addresses.add(address, "correspondent");
  for (const id of messageIds) ledger.sent.add(id);
}

/** The addresses that the settings name are the user's, whatever Sent shows. */
export function noteOwnAddresses(
  ledger: Ledger,
  { user, address }: Pick<AccountSettings, "user" | "address">,
): void {
  for (const own of [user, address ?? user].map((each) => each.toLowerCase()))
    if (ledger.addresses.kindOf(own) !== "own") ledger.addresses.add(own, "own");
}

export function forgetSendings(ledger: Ledger): void {
  ledger.addresses.clear();
  ledger.sent.clear();
}
