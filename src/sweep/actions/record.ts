import type { Task } from "../../store/ledger/tasks.js";
import type { Recorder } from "../recorder.js";
import type { Roles } from "../session/roles.js";
import type { Judged } from "../verdict/judge.js";
import { senderOf } from "../verdict/senders.js";
import type { Queue } from "./queue.js";

const MARKS_OF = { moved: "moved", flagged: "spam", unsure: "unsure" } as const;

interface Parts {
  recorder: Recorder;
  queue: Queue;
  roles: Pick<Roles, "junk">;
  dryRun: boolean;
}

/** Where a judged message is, and how many are being judged along with it. */
export interface Place {
  folder: string;
  copy: number;
  total: number;
}

/** Writes the history entry and the task for what was planned, before any of it is done. */
export function recordPlan(
  { recorder, queue, roles, dryRun }: Parts,
  { mail, judgement, verdict, plan }: Judged,
  { folder, copy, total }: Place,
): Task | undefined {
  if (!plan) return undefined;
  const { fingerprint, excerpt } = mail;
  const about = { fingerprint, subject: excerpt.subject, sender: senderOf(excerpt), score: judgement.score };
  const entry = recorder.judged({ ...plan, ...about, verdict, copy, folder }, excerpt, total);
  if (dryRun || plan.action === "watched") return undefined;
  const target = plan.action === "moved" ? roles.junk! : null;
  return queue.add({ copy, entry, marks: MARKS_OF[plan.action], target });
}
