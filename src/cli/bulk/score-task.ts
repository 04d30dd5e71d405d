import { readExcerpt } from "../../message/read.js";
import { type Model, openModel } from "../../model/model.js";
import { decide, type Decision } from "../../sweep/verdict/decide.js";
import type { SenderLists } from "../../sweep/verdict/lists.js";
import { standingByLists } from "../../sweep/verdict/senders.js";
import type { Task } from "../../threads/task.js";
import { type Batch, onEachMessage, type Results } from "./batches.js";

export interface Scored extends Decision {
  file: string;
  position?: number;
  score: number;
  /** The classifier's own score, which ranks messages that share a score of 0 or 100. */
  raw: number;
  subject: string;
}

let model: Model | undefined;

/** Each thread opens the model once, and whatever else runs in that thread shares it. */
export function threadModel(choice: Parameters<typeof openModel>): Model {
  return (model ??= openModel(...choice));
}

export default {
  url: import.meta.url,
  start: ({ choice, lists }) =>
    onEachMessage(async ({ file, position, raw: bytes }) => {
      const excerpt = await readExcerpt(bytes);
      const { verdict: filterVerdict, score, raw } = threadModel(choice).judge(excerpt);
      const sender = standingByLists(excerpt, lists);
      const { verdict, reason } = decide({ filterVerdict, userVerdict: null, sender });
      return { file, position, verdict, score, raw, reason, subject: excerpt.subject };
    }),
} satisfies Task<{ choice: Parameters<typeof openModel>; lists: SenderLists }, Batch, Results<Scored>>;
