import { select } from "@clack/prompts";
import { type AccountSettings, updateSettings } from "../../config/settings.js";
import { describeFilter, filterStateOf } from "../../sweep/status/filter-state.js";
import { trainAccount } from "../../sweep/train.js";
import { answerTo } from "../accounts/ask.js";
import { progressBar } from "../progress.js";
import { withAccount } from "../sweeping/each-account.js";
import { say } from "./say.js";

/** Learns from the account's mail, and shows what the filter knows. */
export async function trainAndShow(settings: AccountSettings): Promise<void> {
  say(
    "step",
    'Learning from your mail. Nothing is moved or marked as read.\nIf you stop it, "spambroom setup" carries on.',
  );
  await withAccount(settings, async (account) => {
    const bar = progressBar();
    const { notices } = await trainAccount(account, { onProgress: bar.update }).finally(bar.finish);
    say("success", describeFilter(filterStateOf(account)).join("\n"));
    for (const notice of notices) say("warn", notice);
  });
}

export async function chooseMode({ name, mode: current }: AccountSettings): Promise<void> {
  const options = [
    {
      value: "move" as const,
      label: "Move it to Junk",
      hint: 'unsure mail stays; "spambroom undo" brings mail back',
    },
    { value: "flag" as const, label: "Flag it, and leave it in the Inbox" },
    { value: "watch" as const, label: "Only record it", hint: 'see "spambroom history"' },
  ];
  const mode = await answerTo(
    select({ message: "What should happen to new spam?", options, initialValue: current }),
  );
  if (mode === current) return;
  await updateSettings(({ accounts }) => {
    if (accounts?.[name]) accounts[name].mode = mode;
  });
}
