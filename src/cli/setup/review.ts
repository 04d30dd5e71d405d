import { confirm } from "@clack/prompts";
import type { AccountSettings } from "../../config/settings.js";
import { listQuestions } from "../../sweep/review/questions.js";
import { answerTo } from "../accounts/ask.js";
import { interview } from "../review/interview.js";
import { withAccount } from "../sweeping/each-account.js";
import { say } from "./say.js";

export function offerReview(settings: AccountSettings): Promise<void> {
  return withAccount(settings, async (account) => {
    const questions = await listQuestions(account);
    if (questions.length === 0) return;
    say("info", "The filter is in doubt about some of your mail. Your answers make it better.");
    const message = `Answer ${questions.length === 1 ? "1 question" : `${questions.length} questions`} now?`;
    if (await answerTo(confirm({ message }))) await interview(account, questions);
    else say("info", '"spambroom review" asks them whenever you like.');
  });
}
