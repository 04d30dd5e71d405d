import { existsSync } from "node:fs";
import type { Settings } from "../config/settings.js";
import { API_PREFIX, ERROR_STATUS } from "../daemon/api/types.js";
import { Pairing, pairingFile } from "../daemon/pairing.js";
import { type DaemonState, runningDaemons } from "../daemon/running-daemons.js";
import { failure, failureFrom, type Finding, ok, warning } from "./finding.js";

const ANSWER_TIMEOUT_MS = 10_000;

async function answers(port: number): Promise<boolean> {
  try {
    const signal = AbortSignal.timeout(ANSWER_TIMEOUT_MS);
    const response = await fetch(`http://127.0.0.1:${port}${API_PREFIX}/status`, { signal });
    await response.arrayBuffer();
    // Asked without a token, a working daemon says just this.
    return response.status === ERROR_STATUS.unauthorized;
  } catch {
    return false;
  }
}

async function checkProcess({ pid, apiPort, apiError }: DaemonState): Promise<Finding> {
  if (apiError) return failureFrom("daemon", apiError, 'See "spambroom logs --level error".');
  if (apiPort === null) return ok("daemon", `Running as process ${pid}, without the API.`);
  if (await answers(apiPort))
    return ok("daemon", `Running as process ${pid}; the API answers on port ${apiPort}.`);
  const fix = 'Restart it; "spambroom service install" restarts the service.';
  return failure("daemon", `Process ${pid} does not answer on port ${apiPort}.`, fix);
}

export async function checkDaemon(accounts: string[], hasService: boolean): Promise<Finding[]> {
  const daemons = runningDaemons();
  if (daemons.length === 0 && hasService) {
    const fix = 'See "spambroom logs --level error", then start it again with "spambroom service install".';
    return [warning("daemon", "The service is installed but not running, so new mail is not filtered.", fix)];
  }
  if (daemons.length === 0) {
    const fix = 'Run "spambroom service install", or "spambroom run".';
    return [warning("daemon", "Not running, so mail is swept only when you ask.", fix)];
  }
  const findings = await Promise.all(daemons.map(checkProcess));
  const unserved = accounts.filter((name) => !daemons.some((daemon) => daemon.accounts.includes(name)));
  if (unserved.length === 0) return findings;
  const fix = 'Start "spambroom run" without --account, and see "spambroom logs --level error".';
  return [...findings, warning("daemon", `No daemon serves ${unserved.join(", ")}.`, fix)];
}

export function checkPairing({ api }: Settings): Finding[] {
  if (!api.enabled) return [ok("pairing", "The API is switched off, so the add-on is not used.")];
  const pairing = existsSync(pairingFile()) ? new Pairing() : undefined;
  const names = pairing?.clients().map(({ name }) => name) ?? [];
  pairing?.close();
  if (names.length > 0) return [ok("pairing", `Paired with ${names.join(", ")}.`)];
  return [
    warning("pairing", "No add-on is paired.", 'If you use Thunderbird, run "spambroom pair".', {
      fix: "It is optional, and only for Thunderbird.",
      remedy: "add-on",
    }),
  ];
}
