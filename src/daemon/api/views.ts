import type { AccountSettings, Settings } from "../../config/settings.js";
import { messageOf } from "../../errors.js";
import type { HistoryEntry } from "../../store/ledger/history.js";
import type { Account } from "../../sweep/account.js";
import type { Assessment as Assessed } from "../../sweep/assess.js";
import { withJunkNamed } from "../../sweep/junk-name.js";
import { accountHealth } from "../../sweep/session/health.js";
import { adviceFor } from "../../sweep/status/advice.js";
import { describeHoldUp, filterStateOf } from "../../sweep/status/filter-state.js";
import { recordOf } from "../../sweep/status/record.js";
import type { UnopenedAccount } from "../account-workers.js";
import type { Outage, Worker } from "../worker.js";
import type { AccountStatus, Assessment, DayCounts, MessageSummary, Move } from "./types.js";
import { withoutCommands } from "./wording.js";

// Each view names its fields one by one, so that nothing reaches a client just by being in the settings.

type Alerts = Settings["alerts"];

function identityOf({ name, host, user, address, mode, strictness }: AccountSettings) {
  return { name, host, user, address: address ?? null, mode, strictness };
}

function outageView({ since, error }: Outage, { afterMinutes }: Alerts): AccountStatus["outage"] {
  return {
    since,
    error: withoutCommands(error),
    alert: Date.now() - Date.parse(since) >= afterMinutes * 60_000,
  };
}

export function unopenedStatus(unopened: UnopenedAccount, alerts: Alerts): AccountStatus {
  const filter = { ham: 0, spam: 0, ready: false, needs: null, brake: null, catchRate: null };
  return {
    ...identityOf(unopened.settings),
    folders: { junk: null, swept: [] },
    lastSweepAt: null,
    training: null,
    outage: outageView(unopened, alerts),
    filter,
    record: null,
    advice: [],
    job: null,
  };
}

export function workerStatus(worker: Worker, alerts: Alerts): AccountStatus {
  const account = worker.account.current;
  try {
    const { trainedAt, lastSweepAt, failingSince, lastError } = accountHealth(account);
    const outage = failingSince === null ? worker.outage : { since: failingSince, error: lastError ?? "" };
    const [filter, record] = [filterStateOf(account), recordOf(account.ledger)];
    const { ham, spam, ready, brake, catchRate } = filter;
    const { facts } = account.ledger;
    const junk = facts.get("junkPath") ?? null;
    const worded = (sentences: string): string => withJunkNamed(withoutCommands(sentences), junk);
    const needs = describeHoldUp(filter);
    const { job, isTraining, trainingProgress } = worker;
    return {
      ...identityOf(account.settings),
      folders: { junk, swept: facts.get("folderUse")?.swept ?? [] },
      lastSweepAt,
      training: isTraining || trainedAt === null ? { progress: trainingProgress } : null,
      outage: outage ? outageView(outage, alerts) : null,
      filter: { ham, spam, ready, needs: needs && worded(needs), brake, catchRate },
      record,
      advice: trainedAt ? adviceFor(account, filter, record).map(worded) : [],
      job: job && { ...job, error: job.error && withoutCommands(job.error) },
    };
  } catch (error) {
    // One account's unreadable files must not hide the others.
    const since = worker.outage?.since ?? new Date().toISOString();
    return unopenedStatus({ settings: account.settings, since, error: messageOf(error) }, alerts);
  }
}

export function assessmentView({ name }: Account, assessed: Assessed): Assessment {
  const { score, verdict, reason, overridden, ready, sender, senderList, signal, explanation, reasons } =
    assessed;
  return {
    account: name,
    score,
    verdict,
    decidedBy: reason,
    overridden,
    ready,
    sender: sender || null,
    senderList,
    signal,
    explanation,
    reasons,
  };
}

function summaryOf({ name }: Account, { id, at, subject, sender, score }: HistoryEntry): MessageSummary {
  return { account: name, id, at, subject, sender, score: score ?? 0 };
}

function newest<T extends MessageSummary>(messages: T[], limit: number): T[] {
  return messages.sort((a, b) => b.at.localeCompare(a.at)).slice(0, limit);
}

export function recentMoves(accounts: Account[], limit: number): Move[] {
  const movesOf = (account: Account): Move[] => {
    const { history, copies } = account.ledger;
    return history.list({ actions: ["moved"], limit }).map((entry) => {
      const copy = copies.get(history.copyOf(entry.id) ?? 0);
      return {
        ...summaryOf(account, entry),
        canBringBack: !entry.undone && copy?.side === "junk" && !copy.gone,
      };
    });
  };
  return newest(
    accounts.flatMap((account) => account.ledger.snapshot(() => movesOf(account))),
    limit,
  );
}

export function reviewList(accounts: Account[], limit: number): MessageSummary[] {
  const listOf = (account: Account): MessageSummary[] =>
    account.ledger.history.review(limit).map((entry) => summaryOf(account, entry));
  return newest(accounts.flatMap(listOf), limit);
}

export function dayCounts(accounts: Account[], days: number): DayCounts[] {
  const sums = new Map<string, DayCounts>();
  for (const { day, moved, flagged, unsure, corrected } of accounts.flatMap(({ ledger }) =>
    ledger.history.perDay(days),
  )) {
    const sum = sums.get(day) ?? { day, caught: 0, flagged: 0, unsure: 0, corrected: 0 };
    sum.caught += moved;
    sum.flagged += flagged + unsure;
    sum.unsure += unsure;
    sum.corrected += corrected;
    sums.set(day, sum);
  }
  return [...sums.values()];
}
