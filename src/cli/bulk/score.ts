import { accountSettings, type Settings } from "../../config/settings.js";
import { readMessages } from "../../message/files/read-files.js";
import { chooseModel } from "../../model/choose.js";
import type { Model } from "../../model/model.js";
import { printable } from "../../printable.js";
import { notice, print, printJson } from "../output.js";
import { progressBar } from "../progress.js";
import { isProblem, mapMessages } from "./batches.js";
import type { BulkOptions } from "./options.js";
import scoreTask, { type Scored, threadModel } from "./score-task.js";

export async function score(paths: string[], options: BulkOptions, settings: Settings): Promise<void> {
  const choice = chooseModel(settings, options);
  const [account] = choice;
  const { allow, block, allowTo } = account === null ? settings : accountSettings(settings, account);
  const model = threadModel(choice);
  const counts = { ham: 0, unsure: 0, spam: 0 };
  try {
    await prepare(model);
    for await (const results of mapMessages(
      scoreTask,
      { choice, lists: { allow, block, allowTo } },
      readMessages(paths),
    )) {
      for (const result of results) {
        if (isProblem(result)) continue;
        counts[result.verdict]++;
        if (options.json) printJson(result);
        else print(scoreLine(result));
      }
    }
  } finally {
    model.close();
  }
  const { ham, unsure, spam } = counts;
  if (!options.json) print(`Total: ${ham + unsure + spam} Ham: ${ham} Unsure: ${unsure} Spam: ${spam}`);
}

async function prepare(model: Model): Promise<void> {
  const bar = progressBar();
  await model.prepare({ onProgress: bar.update }).finally(bar.finish);
  const { ham, spam, builtAt } = model.summary();
  if (ham + spam === 0 && builtAt === null) {
    notice(
      'Nothing has been learned yet, so these scores mean nothing. Use "spambroom learn" or "spambroom train".',
    );
  }
}

function scoreLine({ file, position, verdict, score, reason }: Scored): string {
  const cause = reason === "filter" ? "" : `  (${reason} list)`;
  return `${verdict.padEnd(6)} ${String(score).padStart(3)}  ${printable(file)}${position ? `#${position}` : ""}${cause}`;
}
