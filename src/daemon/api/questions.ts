import { UsageError } from "../../errors.js";
import { recordAnswers, UnknownQuestionError } from "../../sweep/review/answers.js";
import { putRight } from "../../sweep/review/put-right.js";
import { fingerprintsOf } from "../../sweep/review/question-ids.js";
import { listQuestions } from "../../sweep/review/questions.js";
import type { Worker } from "../worker.js";
import { ApiError } from "./error.js";
import { delivering } from "./mail.js";
import { detailOf } from "./messages.js";
import type { Answers, AnswersResult, MessageDetail, Question } from "./types.js";
import { withoutCommands } from "./wording.js";

export function questionsOf(worker: Worker, limit?: number): Promise<Question[]> {
  return worker.account.use(async (account) => {
    const questions = await listQuestions(account, { limit, wait: !worker.isTraining });
    return questions.map((question) => ({ account: account.name, ...question }));
  });
}

export function questionDetail(worker: Worker, id: string): Promise<MessageDetail> {
  const [shown] = fingerprintsOf(worker.account.current.name, id) ?? [];
  if (!shown) throw new ApiError("not-found", "That question is no longer open.");
  return detailOf(worker, shown);
}

export async function answerQuestions(
  worker: Worker,
  { answers, move = false }: Answers,
): Promise<AnswersResult> {
  try {
    const outcome = await delivering(worker, async (account, options) =>
      putRight(account, recordAnswers(account, answers), { ...options, move }),
    );
    worker.account.rebuildSoon();
    return outcome;
  } catch (error) {
    if (error instanceof UnknownQuestionError)
      throw new ApiError("not-found", withoutCommands(error.message));
    throw error instanceof UsageError ? new ApiError("invalid", error.message) : error;
  }
}
