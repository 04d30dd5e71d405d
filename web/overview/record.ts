import type { AccountStatus, Tally } from "../../src/daemon/api/types.js";
import { element } from "../dom.js";

const ROWS: [keyof Tally, string][] = [
  ["moved", "Spam moved"],
  ["reported", "Spam that you had to report"],
  ["rescued", "Good mail rescued from Spambroom"],
  ["rescuedFromProvider", "Good mail rescued from your provider"],
];

/** What really happened, and what that says to expect. */
export function recordView(record: AccountStatus["record"], catchRate: number | null): Node[] {
  if (!record) return [];
  const rows = ROWS.map(([key, label]) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, label),
      ...[record.last7Days, record.last30Days].map((tally) =>
        element("td", {}, tally[key].toLocaleString("en")),
      ),
    ),
  );
  const headings = ["The record", "7 days", "30 days"].map((each) => element("th", { scope: "col" }, each));
  const table = element(
    "table",
    { class: "record" },
    element("thead", {}, element("tr", {}, ...headings)),
    element("tbody", {}, ...rows),
  );
  if (catchRate === null) return [table];
  // Rounded down, so that it never promises all.
  const share = Math.min(99, Math.floor(catchRate * 100));
  return [
    table,
    element("p", {}, `By this record, it catches about ${share}% of the spam that reaches your Inbox.`),
  ];
}
