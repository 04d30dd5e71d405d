import { MAX_MESSAGE_BYTES } from "../../src/daemon/api/types.js";
import type { RawMessage } from "../../src/daemon/api/types.js";
import { accountFor } from "./account-match.js";
import { stored } from "./storage.js";

export async function allOf(list: MessageList): Promise<MessageHeader[]> {
  const messages = [...list.messages];
  while (list.id) {
    list = await messenger.messages.continueList(list.id);
    messages.push(...list.messages);
  }
  return messages;
}

/** The messages that a command given in this tab is about. */
export async function chosenIn(tab: Tab): Promise<MessageHeader[]> {
  if (tab.type === "mail") return allOf(await messenger.mailTabs.getSelectedMessages(tab.id));
  if (tab.type !== "messageDisplay") return [];
  return allOf(await messenger.messageDisplay.getDisplayedMessages(tab.id));
}

/** The Spambroom account that sweeps where the message lies. */
export async function accountOf({ folder }: MessageHeader): Promise<string | null> {
  const mailAccount = (await messenger.accounts.list(false)).find(({ id }) => id === folder?.accountId);
  return mailAccount ? accountFor(mailAccount, await stored()) : null;
}

/** In base64. */
export async function rawOf({ id }: MessageHeader): Promise<string> {
  const bytes = await messenger.messages.getRaw(id, { data_format: "BinaryString" });
  return btoa(bytes.slice(0, MAX_MESSAGE_BYTES));
}

export async function readMessage(message: MessageHeader): Promise<RawMessage> {
  const [account, raw] = await Promise.all([accountOf(message), rawOf(message)]);
  return { account, raw };
}
