// The message list's context menu and the keyboard shortcuts, which offer the same commands.

import { messageOf } from "../../web/client.js";
import { allOf, chosenIn } from "../shared/messages.js";
import { describeOutcome } from "../shared/outcome.js";
import { text } from "../shared/strings.js";
import { correct, undoLastCorrection } from "./corrections.js";
import { openDashboard } from "./dashboard-space.js";
import { confirmMany, MANY } from "./many.js";
import { notify } from "./notify.js";

async function run(command: string, messages: MessageHeader[]): Promise<void> {
  try {
    if (command === "dashboard") {
      await openDashboard();
    } else if (command === "undo") {
      await undoLastCorrection();
      await notify("correction", text("undone"));
    } else if ((command === "spam" || command === "ham") && messages.length) {
      if (messages.length >= MANY) await confirmMany(messages, command);
      else await notify("correction", describeOutcome(await correct(messages, command)));
    }
  } catch (error) {
    await notify("correction", messageOf(error));
  }
}

export async function createMenu(): Promise<void> {
  const contexts = ["message_list"];
  await messenger.menus.removeAll();
  messenger.menus.create({ id: "spam", title: text("markSpam"), contexts });
  messenger.menus.create({ id: "ham", title: text("markHam"), contexts });
  messenger.menus.create({ id: "undo", title: text("undoLast"), contexts });
  messenger.menus.create({ id: "separator", type: "separator", contexts });
  messenger.menus.create({ id: "dashboard", title: text("openDashboard"), contexts });
}

export function obeyCommands(): void {
  messenger.menus.onClicked.addListener(async ({ menuItemId, selectedMessages }) =>
    run(menuItemId, selectedMessages ? await allOf(selectedMessages) : []),
  );
  messenger.commands.onCommand.addListener(async (command, tab) => run(command, await chosenIn(tab)));
}
