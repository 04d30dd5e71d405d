import { serve } from "../shared/tasks.js";
import { followOpenedMessages, refreshButtons } from "./button.js";
import { checkInRegularly } from "./check-in.js";
import { createMenu, obeyCommands } from "./commands.js";
import { correct, undoLastCorrection } from "./corrections.js";
import { dashboardSpace, openDashboard } from "./dashboard-space.js";
import { cancelMany, correctMany, progressOfMany } from "./many.js";
import { sendOrQueue } from "./outbox.js";
import { learnFromSpamButton } from "./spam-button.js";
import { setUpTags } from "./tags.js";

// Listeners are added at once: only those can wake a suspended add-on.
followOpenedMessages();
learnFromSpamButton();
obeyCommands();
checkInRegularly();
serve({
  correct: async (messageId, label) => correct([await messenger.messages.get(messageId)], label),
  correctMany,
  progressOfMany,
  cancelMany,
  undo: undoLastCorrection,
  async listSender(address, list) {
    await sendOrQueue("POST /senders", { address, list });
    void refreshButtons();
  },
  refreshButtons,
  openDashboard,
});
messenger.notifications.onClicked.addListener((id) => id.startsWith("outage") && openDashboard());
// Having this listener is what makes Thunderbird run the script when it starts.
messenger.runtime.onStartup.addListener(() => {});
messenger.runtime.onInstalled.addListener(async ({ reason }) => {
  if (reason === "install") await messenger.tabs.create({ url: "welcome.html" });
});
void Promise.all([setUpTags(), createMenu(), dashboardSpace()]);
