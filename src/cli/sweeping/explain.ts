import type { Command } from "commander";
import { pickAccounts, type Settings } from "../../config/settings.js";
import type { Reason } from "../../filter/classifier.js";
import type { Signal } from "../../filter/explanation.js";
import { readMessageFile } from "../../message/files/read-files.js";
import { modelFor } from "../../model/choose.js";
import { printable } from "../../printable.js";
import type { HistoryEntry } from "../../store/ledger/history.js";
import { assess, type Assessment, assessWithoutAccount } from "../../sweep/assess.js";
import { WHY } from "../../sweep/verdict/causes.js";
import { entryOf, recall, UnknownMessageError } from "../../sweep/corrections/recall.js";
import { notice, print, printJson, table } from "../output.js";
import { startSession } from "../session.js";
import { onlyAccount, withAccount } from "./each-account.js";
import { actionWords, clockTime, verdictWord } from "./history-table.js";

interface Options {
  account?: string;
  json?: boolean;
}

interface Explanation {
  /** What was done at the time, for a history id. */
  entry: HistoryEntry | null;
  /** What the filter says now; null if the message is no longer to be had. */
  assessment: Assessment | null;
}

const HEADLINES: Record<Signal, string> = {
  good: "Good.",
  neutral: "Nothing definite. Spambroom does not take it for spam, but cannot vouch for it.",
  warning: "Be careful, whatever the score.",
  spam: "Spam.",
};

export async function run(which: string, { account, json }: Options, command: Command): Promise<void> {
  const settings = await startSession(command);
  const explanation = /^\d+$/.test(which)
    ? await explainEntry(settings, Number(which), account)
    : await explainFile(settings, which, account);
  if (json) printJson(explanation);
  else show(explanation);
}

function explainEntry(settings: Settings, id: number, name?: string): Promise<Explanation> {
  return withAccount(onlyAccount(pickAccounts(settings, name)), async (account) => {
    const entry = entryOf(account, id);
    try {
      return { entry, assessment: await assess(account, await recall(account, entry.fingerprint)) };
    } catch (error) {
      if (!(error instanceof UnknownMessageError)) throw error;
      notice(error.message);
      return { entry, assessment: null };
    }
  });
}

async function explainFile(settings: Settings, path: string, name?: string): Promise<Explanation> {
  const raw = await readMessageFile(path);
  if (name !== undefined || Object.keys(settings.accounts).length > 0) {
    return {
      entry: null,
      assessment: await withAccount(onlyAccount(pickAccounts(settings, name)), (account) =>
        assess(account, raw),
      ),
    };
  }
  const model = modelFor(settings, {});
  try {
    return { entry: null, assessment: await assessWithoutAccount(model, settings, raw) };
  } finally {
    model.close();
  }
}

function show({ entry, assessment }: Explanation): void {
  const { sender, subject } = (assessment ?? entry)!;
  const rows = [
    ["From", printable(sender, 200)],
    ["Subject", printable(subject, 200)],
  ];
  if (entry) {
    const score = entry.score === null ? "" : `, score ${entry.score}`;
    rows.push(["Then", `${actionWords(entry)} on ${clockTime(entry.at)}${score} (${WHY[entry.reason]})`]);
  }
  if (assessment)
    rows.push([
      entry ? "Now" : "Verdict",
      `${verdictWord(assessment.verdict)}, score ${assessment.score} (${assessment.why})`,
    ]);
  table(rows);
  if (!assessment) return;
  const { signal, explanation, overridden, reasons, ready } = assessment;
  print(`\n${HEADLINES[signal]}`);
  for (const sentence of explanation) print(`  - ${printable(sentence)}`);
  if (overridden) print(`\n${overridden}`);
  if (reasons.for.length + reasons.against.length > 0) print("\nDetails");
  showReasons("For spam", reasons.for);
  showReasons("Against", reasons.against);
  if (!ready) print("\nThe filter has learned too little for the score to mean much.");
}

function showReasons(heading: string, reasons: Reason[]): void {
  if (reasons.length === 0) return;
  print(`\n${heading}`);
  table(
    reasons.map(({ kind, text, weight }) => [
      "",
      `${weight > 0 ? "+" : ""}${weight.toFixed(2)}`,
      kind,
      printable(text, kind === "sign" ? Infinity : 80),
    ]),
  );
}
