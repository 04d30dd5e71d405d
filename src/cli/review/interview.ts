import { confirm, select } from "@clack/prompts";
import type { Label } from "../../filter/classifier.js";
import type { Account } from "../../sweep/account.js";
import { type Answered, recordAnswers } from "../../sweep/review/answers.js";
import { countMisplaced, putRight } from "../../sweep/review/put-right.js";
import type { Question } from "../../sweep/review/questions.js";
import { answerTo } from "../accounts/ask.js";
import { progressBar } from "../progress.js";
import { say } from "../setup/say.js";
import { describeMoves, describeOutcome, describeQuestion, isAny } from "./wording.js";

type Choice = Label | "skip" | "stop";

const CHOICES: { value: Choice; label: string; hint?: string }[] = [
  { value: "spam", label: "Spam" },
  { value: "ham", label: "Good mail" },
  { value: "skip", label: "Skip", hint: "I am not sure" },
  { value: "stop", label: "Stop", hint: "keeps the answers so far" },
];

/** Asks the questions, offers to put the mail right, and rebuilds. Tells whether the user chose to stop. */
export async function interview(account: Account, questions: Question[]): Promise<{ stopped: boolean }> {
  say("info", "Choose with the arrow keys and Enter. No mail is moved unless you agree to that at the end.");
  const answered: Answered[] = [];
  let stopped = false;
  for (const [index, question] of questions.entries()) {
    say("step", [`Question ${index + 1} of ${questions.length}`, ...describeQuestion(question)].join("\n"));
    const message =
      question.alike > 0 ? `What are these ${question.alike + 1} messages?` : "What is this message?";
    // An Enter too many must not teach anything.
    const label = await answerTo(select<Choice>({ message, options: CHOICES, initialValue: "skip" }));
    stopped = label === "stop";
    if (label === "stop") break;
    // Recorded at once, so that Ctrl-C loses no answer.
    if (label !== "skip") answered.push(...recordAnswers(account, [{ id: question.id, label }]));
  }
  if (answered.length > 0) await conclude(account, answered);
  else say("info", "Nothing was changed.");
  return { stopped };
}

async function conclude(account: Account, answered: Answered[]): Promise<void> {
  const misplaced = countMisplaced(account, answered);
  const move =
    isAny(misplaced) && (await answerTo(confirm({ message: `Move ${describeMoves(misplaced)}?` })));
  const bar = progressBar();
  const outcome = await putRight(account, answered, { move, onProgress: bar.update }).finally(bar.finish);
  say("success", describeOutcome(outcome, move).join("\n"));
  await account.model.rebuild({ onProgress: bar.update }).finally(bar.finish);
}
