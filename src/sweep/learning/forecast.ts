import type { Summary } from "../../model/model.js";

/** What is missing before spam is moved, as a sentence; null once nothing is. */
export function whatIsNeeded({ ready, needed, awaitsBuild }: Summary): string | null {
  if (ready) return null;
  if (awaitsBuild) return "The model has yet to be built from what was learned. The next sweep does that.";
  const missing = [
    ...(needed.spam > 0 ? [`${needed.spam} more spam in Junk`] : []),
    ...(needed.ham > 0
      ? [`${needed.ham} more good ${needed.ham === 1 ? "message" : "messages"} in the Inbox`]
      : []),
  ];
  const advice =
    needed.ham > 0 ? 'Then run "spambroom train".' : "Drag spam there as it comes, and sweeps learn from it.";
  return `Spam is only flagged for now. Moving it takes ${missing.join(" and ") || "more mail to learn from"}. ${advice}`;
}

/** What the filter has learned and what to expect of it, a sentence to a line. */
export function describeForecast(summary: Summary): string[] {
  const { ham, spam, ready, thin, catchRate, lossRate } = summary;
  const lines = [`The filter knows ${ham} good ${ham === 1 ? "message" : "messages"} and ${spam} spam.`];
  if (!ready) return [...lines, whatIsNeeded(summary)!];
  if (catchRate !== null && lossRate !== null) {
    const lost = lossRate < 0.0001 ? "under 0.01" : `about ${(lossRate * 100).toFixed(2)}`;
    lines.push(
      `Expect it to catch about ${Math.floor(catchRate * 100)}% of spam, and to take ${lost}% of good mail for spam.`,
    );
  }
  if (thin)
    lines.push("The evidence is thin, so these rates are a rough guess. Look into Junk now and then.");
  return lines;
}
