import { printable } from "../../printable.js";
import type { HistoryEntry } from "../../store/ledger/history.js";
import { table } from "../output.js";

/** Local time to the minute. */
export function clockTime(iso: string): string {
  const time = new Date(iso);
  return new Date(time.getTime() - time.getTimezoneOffset() * 60_000)
    .toISOString()
    .slice(0, 16)
    .replace("T", " ");
}

/** Only JSON and the tools for corpora say "ham". */
export function verdictWord(verdict: HistoryEntry["verdict"]): string {
  return verdict === "ham" ? "good" : (verdict ?? "");
}

export function actionWords({ action, verdict, pending, undone }: HistoryEntry): string {
  const words =
    action === "corrected" || action === "watched" ? `${action}: ${verdictWord(verdict)}` : action;
  return words + (undone ? " (undone)" : pending ? " (waiting)" : "");
}

/** `recorded` is false for a dry run, whose entries have no id or time worth showing. */
export function printEntries(entries: HistoryEntry[], { recorded = true } = {}): void {
  if (entries.length === 0) return;
  const rows = entries.map((entry) => [
    entry.id,
    clockTime(entry.at),
    actionWords(entry),
    entry.score ?? "",
    printable(entry.sender, 32),
    entry.action === "unreadable" ? `(in ${entry.folder})` : printable(entry.subject, 60),
  ]);
  table(
    [["ID", "TIME", "ACTION", "SCORE", "SENDER", "SUBJECT"], ...rows].map((row) =>
      row.slice(recorded ? 0 : 2),
    ),
  );
}
