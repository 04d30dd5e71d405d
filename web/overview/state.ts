import type { AccountStatus, Verdict } from "../../src/daemon/api/types.js";
import { folderName } from "../words.js";

interface State {
  tone: Verdict;
  word: string;
  sentence: string;
}

export function junkOf({ folders }: AccountStatus): string {
  return folders.junk === null ? "the junk folder" : folderName(folders.junk);
}

/** A first training that waits for a failing server is not work. */
export function isAtWork({ job, training, outage }: AccountStatus): boolean {
  return job?.state === "running" || Boolean(training && (training.progress || !outage));
}

/** What the account does with spam just now. */
export function stateOf(account: AccountStatus): State {
  const { outage, training, mode, filter } = account;
  const unsure = (word: string, sentence: string): State => ({ tone: "unsure", word, sentence });
  if (outage) return { tone: "spam", word: "Not filtering", sentence: "New mail is not being filtered." };
  if (training)
    return unsure("Learning", "Spambroom is learning from your mail. New mail is checked after that.");
  if (mode === "watch")
    return unsure("Only watching", "New mail is checked, but nothing is moved or flagged.");
  if (!filter.ready)
    return unsure("Still learning", "Spam is flagged, and will be moved once the filter knows enough.");
  if (filter.brake) return unsure("Holding back", "Spam is flagged, and not moved for now.");
  if (mode === "flag")
    return { tone: "ham", word: "Filtering", sentence: "New spam is flagged and left in place." };
  return { tone: "ham", word: "Filtering", sentence: `New spam is moved to ${junkOf(account)}.` };
}
