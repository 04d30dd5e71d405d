import { select } from "@clack/prompts";
import { type AccountSettings, updateSettings } from "../../config/settings.js";
import { printable } from "../../printable.js";
import { openAccount } from "../../sweep/account.js";
import { describeForecast } from "../../sweep/learning/forecast.js";
import { trainAccount, type TrainResult } from "../../sweep/train.js";
import { answerTo } from "../accounts/ask.js";
import { progressBar } from "../progress.js";
import { say } from "./say.js";

const MOST_SUSPECTS_SHOWN = 5;

/** Learns from the account's mail, and shows what the filter would do with it. */
export async function trainAndShow(settings: AccountSettings): Promise<void> {
  say(
    "step",
    'Learning from your mail. Nothing is moved or marked as read.\nIf you stop it, "spambroom setup" carries on.',
  );
  const account = openAccount(settings);
  const bar = progressBar();
  let result: TrainResult;
  try {
    result = await trainAccount(account, { onProgress: bar.update });
  } finally {
    bar.finish();
    account.close();
  }
  say("success", describeForecast(result.summary).join("\n"));
  for (const notice of result.notices) say("warn", notice);
  const { suspects } = result;
  if (suspects.length === 0) return;
  const shown = suspects.slice(0, MOST_SUSPECTS_SHOWN);
  say(
    "info",
    [
      `${suspects.length} in your Inbox ${suspects.length === 1 ? "looks" : "look"} like spam:`,
      ...shown.map(
        ({ sender, subject }) => `  ${printable(sender, 30).padEnd(30)}  ${printable(subject, 40)}`,
      ),
      ...(suspects.length > shown.length ? [`  and ${suspects.length - shown.length} more`] : []),
      'Old mail stays where it is, unless you run "spambroom sweep --existing".',
    ].join("\n"),
  );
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
