import { type Settings, updateSettings } from "../../config/settings.js";
import { clearTally, readTally } from "../../log/tally.js";
import { printable } from "../../printable.js";
import type { Account } from "../../sweep/account.js";
import type { AccountWorkers } from "../account-workers.js";
import type { Pairing } from "../pairing.js";
import type { Worker } from "../worker.js";
import { correctEntries, correctMessages, takeBackCorrections } from "./bulk.js";
import { ApiError } from "./error.js";
import { assessMessage, bringBack, correctEntry, correctMessage, takeBackCorrection } from "./mail.js";
import { listMessages, messageDetail } from "./messages.js";
import { answerQuestions, questionDetail, questionsOf } from "./questions.js";
import type { Handlers } from "./endpoint.js";
import { addEntries, listSender, removeEntry, senderEntries } from "./senders.js";
import { dayCounts, recentMoves, reviewList, unopenedStatus, workerStatus } from "./views.js";
import { withoutCommands } from "./wording.js";

const DEFAULT_ROWS = 50;
const DEFAULT_DAYS = 30;

/** What the API needs of the daemon. */
export interface DaemonView {
  readonly version: string;
  readonly startedAt: string;
  readonly settings: Settings;
  readonly workers: AccountWorkers;
}

export function handlersFor(daemon: DaemonView, pairing: Pairing): Handlers {
  const { workers } = daemon;

  /** `null` stands for the first account. */
  const workerOf = (name: string | null): Worker => {
    const worker = name === null ? [...workers.byAccount.values()][0] : workers.byAccount.get(name);
    if (worker) return worker;
    const unopened = name === null ? undefined : workers.unopened.get(name);
    if (unopened) throw new ApiError("unavailable", unopened.error);
    throw new ApiError(
      "not-found",
      `The daemon serves no account${name === null ? "" : ` named "${printable(name)}"`}.`,
    );
  };
  const workersOf = (name?: string): Worker[] =>
    name === undefined ? [...workers.byAccount.values()] : [workerOf(name)];
  const accountsOf = (name?: string): Account[] => workersOf(name).map(({ account }) => account.current);

  return {
    "POST /unpair": (_, token) => {
      pairing.revokeToken(token);
      return {};
    },
    "GET /status": () => {
      const { version, startedAt, settings } = daemon;
      const accounts = [
        ...[...workers.byAccount.values()].map((worker) => workerStatus(worker, settings.alerts)),
        ...[...workers.unopened.values()].map((unopened) => unopenedStatus(unopened, settings.alerts)),
      ];
      const { count, recent } = readTally();
      const worded = recent.map((error) => ({ ...error, message: withoutCommands(error.message) }));
      return { version, startedAt, accounts, errors: { count, recent: worded } };
    },
    "POST /errors/clear": async () => {
      await clearTally();
      return {};
    },
    "POST /assess": ({ account, raw }) => assessMessage(workerOf(account), raw),
    "POST /corrections": (correction) => correctMessage(workerOf(correction.account), correction),
    "POST /corrections/undo": ({ account, id }) => takeBackCorrection(workerOf(account), id),
    "POST /corrections/batch": (batch) => correctMessages(workerOf(batch.account), batch),
    "POST /corrections/undo/batch": ({ account, ids }) => takeBackCorrections(workerOf(account), ids),
    "GET /senders": () => ({ entries: senderEntries(daemon.settings) }),
    "POST /senders/add": async (request) => ({ added: await addEntries(daemon.settings, request) }),
    "POST /senders/remove": async (entry) => {
      await removeEntry(daemon.settings, entry);
      return {};
    },
    "POST /senders": async ({ address, list }) => {
      await listSender(daemon.settings, address, list);
      return {};
    },
    "GET /messages": ({ account, limit = DEFAULT_ROWS, ...query }) =>
      listMessages(workersOf(account), { ...query, limit }),
    "GET /messages/detail": ({ account, id }) => messageDetail(workerOf(account), id),
    "POST /messages/verdicts": ({ account, ids, label }) => correctEntries(workerOf(account), ids, label),
    "GET /questions/detail": ({ account, id }) => questionDetail(workerOf(account), id),
    "GET /moves": ({ account, limit = DEFAULT_ROWS }) => ({ moves: recentMoves(accountsOf(account), limit) }),
    "POST /moves/bring-back": async ({ account, id }) => {
      await bringBack(workerOf(account), id);
      return {};
    },
    "GET /review": ({ account, limit = DEFAULT_ROWS }) => ({
      messages: reviewList(accountsOf(account), limit),
    }),
    "POST /review/verdict": async ({ account, id, label }) => {
      await correctEntry(workerOf(account), id, label);
      return {};
    },
    "GET /questions": async ({ account, limit }) => ({
      questions: (await Promise.all(workersOf(account).map((worker) => questionsOf(worker, limit)))).flat(),
    }),
    "POST /questions/answers": (answers) => answerQuestions(workerOf(answers.account), answers),
    "GET /days": ({ account, days = DEFAULT_DAYS }) => ({ days: dayCounts(accountsOf(account), days) }),
    "POST /jobs": ({ account, kind }) => {
      const worker = workerOf(account);
      if (worker.job?.state === "running")
        throw new ApiError("busy", `A ${worker.job.kind} is still running.`);
      worker.startJob(kind);
      return {};
    },
    "POST /settings": async ({ account, ...chosen }) => {
      workerOf(account);
      await updateSettings((stored) => void Object.assign(stored.accounts?.[account] ?? {}, chosen));
      return {};
    },
  };
}
