import type { Host } from "../../../web/host.js";
import { accountFor } from "../../shared/account-match.js";
import { mainFolders } from "../../shared/folders.js";
import { allOf } from "../../shared/messages.js";
import { stored } from "../../shared/storage.js";
import { text } from "../../shared/strings.js";

const FETCH_CHECKS = 25;
const FETCH_CHECK_MS = 200;

async function find(
  filter: Parameters<typeof messenger.messages.query>[0],
): Promise<MessageHeader | undefined> {
  return (await allOf(await messenger.messages.query(filter)))[0];
}

/** Thunderbird learns what is new in a folder only when it shows it, and Junk may never have been shown. */
async function fetchFrom(folder: MailFolder, headerMessageId: string): Promise<MessageHeader | undefined> {
  const { tabId } = await messenger.mailTabs.create({ displayedFolderId: folder.id });
  try {
    for (let check = 0; check < FETCH_CHECKS; check++) {
      await new Promise((resolve) => setTimeout(resolve, FETCH_CHECK_MS));
      const message = await find({ folderId: folder.id, headerMessageId });
      if (message) return message;
    }
    return undefined;
  } finally {
    await messenger.tabs.remove(tabId);
  }
}

export const openMessage: NonNullable<Host["openMessage"]> = async ({ messageId, account }) => {
  const values = await stored();
  const mailAccount = (await messenger.accounts.list(false)).find(
    (each) => accountFor(each, values) === account.name,
  );
  if (!mailAccount) throw new Error(text("accountNotHere", account.name));
  const { junk, inbox } = await mainFolders(mailAccount.id, account.name);
  let message = await find({ accountId: mailAccount.id, headerMessageId: messageId });
  for (const folder of [junk, inbox]) if (folder) message ??= await fetchFrom(folder, messageId);
  if (!message) throw new Error(text("messageNotFound"));
  await messenger.messageDisplay.open({ messageId: message.id, location: "tab" });
};
