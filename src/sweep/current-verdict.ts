import type { Verdict } from "../filter/classifier.js";
import type { HistoryEntry } from "../store/ledger/history.js";
import type { Account } from "./account.js";
import type { Assessment } from "./assess.js";
import { storedMessage } from "./corrections/recall.js";
import { withJunkNamed } from "./junk-name.js";
import { WHY } from "./verdict/causes.js";
import type { Decision } from "./verdict/decide.js";
import { causeOfStay } from "./verdict/stay.js";

// What is shown for a message is today's assessment, and its tag follows that (`retag.ts`). Where the tag cannot
// follow, the verdict goes by the tag instead, so that the two never differ.

/** As much of an assessment as the history can stand in for. */
export type Recorded = Pick<Assessment, "verdict" | "reason" | "score" | "signal">;

const SIGNAL = { ham: "neutral", unsure: "warning", spam: "spam" } as const;
const REASONS: Partial<Record<HistoryEntry["reason"], Decision["reason"]>> = {
  allow: "allow",
  unverified: "allow",
  block: "block",
  trusted: "trusted",
};

export function currentVerdict(account: Account, assessed: Assessment): Assessment {
  const { ledger } = account;
  const { fingerprint, verdict, reason } = assessed;
  if (reason === "user") return assessed;
  const moved = ledger.history.standingMoveOf(fingerprint);
  if (moved) {
    const was = withJunkNamed("It was moved to Junk as spam", ledger.facts.get("junkPath"));
    return standing(assessed, moved, `${was}, and would not be today. If it is good, choose "Not spam".`);
  }
  const tagged = ledger.history.taggedOf(fingerprint).find(({ undone }) => !undone);
  if (tagged && !storedMessage(account, fingerprint))
    return standing(assessed, tagged, "It was tagged long ago, and would be judged otherwise today.");
  // Having taken it for good because it was kept, the filter would only be agreeing with its own guess.
  const example = tagged && verdict === "ham" && reason === "filter" && account.model.labelOf(fingerprint);
  if (example && example.label === "ham" && example.source !== "user")
    return standing(assessed, tagged, "It looked like spam when it came, and you have not said what it is.");
  const stay = verdict === "spam" && ledger.verdicts.get(fingerprint)?.stay;
  if (!stay) return assessed;
  // A sweep tags such spam as unsure.
  const why = WHY[causeOfStay(stay)];
  const overridden = `${why[0]!.toUpperCase()}${why.slice(1)}.`;
  return { ...assessed, verdict: "unsure", signal: "warning", why, overridden };
}

/** For a message whose text is no longer kept. */
export function recordedVerdict({ ledger }: Account, entry: HistoryEntry): Recorded {
  const { fingerprint } = entry;
  const judged = fingerprint
    ? ledger.history.list({ fingerprint }).find(({ score }) => score !== null)
    : entry;
  const recorded = recordedIn(judged ?? entry);
  const { label, stay } = ledger.verdicts.get(fingerprint) ?? {};
  if (label)
    return { ...recorded, verdict: label, reason: "user", signal: label === "ham" ? "good" : "spam" };
  const hasLostTag = judged?.undone && (judged.action === "flagged" || judged.action === "unsure");
  if (hasLostTag) return { ...recorded, verdict: "ham", signal: SIGNAL.ham };
  const mustStay = stay && recorded.verdict === "spam" && !ledger.history.standingMoveOf(fingerprint);
  return mustStay ? { ...recorded, verdict: "unsure", signal: SIGNAL.unsure } : recorded;
}

/** The verdict that an entry's tag stands for, which is good once it was taken off. */
export function tagOf({ action, undone }: HistoryEntry): Verdict {
  if (undone) return "ham";
  return action === "unsure" ? "unsure" : "spam";
}

export function isTagStale({ ledger }: Account, { fingerprint, verdict }: Assessment): boolean {
  return ledger.history.taggedOf(fingerprint).some((entry) => tagOf(entry) !== verdict);
}

function recordedIn(entry: HistoryEntry): Recorded {
  const verdict = entry.action === "unsure" ? "unsure" : (entry.verdict ?? "unsure");
  const reason = REASONS[entry.reason] ?? "filter";
  return { verdict, reason, score: entry.score ?? 0, signal: SIGNAL[verdict] };
}

/** `changed` takes the place of today's explanation, if that argues for another verdict. */
function standing(assessed: Assessment, entry: HistoryEntry, changed: string): Assessment {
  const recorded = recordedIn(entry);
  if (recorded.verdict === assessed.verdict) return { ...assessed, ...recorded };
  return { ...assessed, ...recorded, why: WHY[entry.reason], overridden: null, explanation: [changed] };
}
