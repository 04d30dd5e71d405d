import type { Excerpt } from "../../message/excerpt.js";

/**
 * What the receiving server found against a message's sender. `dmarc`, `compauth`: the sender is forged. `spf`: it
 * came from a host that the sender does not list and bears no good signature, as also happens to forwarded mail.
 */
export type FailedCheck = "dmarc" | "compauth" | "spf";

export function isForged(failed: FailedCheck | null): boolean {
  return failed === "dmarc" || failed === "compauth";
}

export function failedCheckOf({ headers }: Pick<Excerpt, "headers">): FailedCheck | null {
  const results = ownResults(headers).join(";");
  const resultsOf = (method: string): string[] =>
    [...results.matchAll(new RegExp(`(?:^|;)\\s*${method}\\s*=\\s*(\\w+)`, "g"))].map(
      ([, result]) => result!,
    );
  const dmarc = resultsOf("dmarc");
  if (dmarc.includes("fail")) return "dmarc";
  if (resultsOf("compauth").includes("fail")) return "compauth";
  // Forwarding breaks SPF and leaves a signature whole.
  const isSigned = dmarc.includes("pass") || resultsOf("dkim").includes("pass");
  return resultsOf("spf").includes("fail") && !isSigned ? "spf" : null;
}

/** The domains for which the receiving server found SPF or a signature good, and whether SPF failed. */
export function checkedDomainsOf({ headers }: Pick<Excerpt, "headers">): {
  passed: string[];
  spfFailed: boolean;
} {
  const checks = ownResults(headers).join(";").split(";");
  const passed = checks
    .filter((check) => /^\s*(spf|dkim)\s*=\s*pass\b/.test(check))
    .flatMap((check) => /\b(?:smtp\.mailfrom|header\.[di])\s*=\s*(?:\S*@)?([\w.-]+)/.exec(check)?.[1] ?? []);
  return { passed, spfFailed: checks.some((check) => /^\s*spf\s*=\s*fail\b/.test(check)) };
}

/**
 * Servers add their headers on top, so the receiving server's results are the first, and any from the same server
 * before the next Received. A "pass" further down is the sender's word.
 */
function ownResults(headers: Excerpt["headers"]): string[] {
  const results: string[] = [];
  for (const [name, raw] of headers) {
    if (name === "received" && results.length > 0) break;
    if (name !== "authentication-results") continue;
    const value = raw
      .toLowerCase()
      .replace(/\([^()]*\)|"[^"]*"/g, " ")
      .trim();
    if (serverOf(value) === serverOf(results[0] ?? value)) results.push(value);
  }
  return results;
}

/** iCloud writes a header for each check, under names such as dmarc.icloud.com and spf.icloud.com. */
function serverOf(results: string): string {
  const labels = results.split(/[;\s]/, 1)[0]!.split(".");
  return labels.slice(labels.length > 2 ? 1 : 0).join(".");
}
