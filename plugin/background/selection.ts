import { chosenIn } from "../shared/messages.js";

/**
 * As selected messages leave a list, Thunderbird selects and shows another, and so marks that as read.
 * Nothing takes the place of messages that are not selected.
 */
export async function deselect(isLeaving: (message: MessageHeader) => boolean): Promise<void> {
  const tabs = (await messenger.tabs.query({})).filter(({ type }) => type === "mail");
  await Promise.allSettled(
    tabs.map(async (tab) => {
      if ((await chosenIn(tab)).some(isLeaving)) await messenger.mailTabs.setSelectedMessages(tab.id, []);
    }),
  );
}
