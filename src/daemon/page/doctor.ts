import { z } from "zod/v3";
import { endpoint, type Endpoints } from "../api/endpoint.js";
import type { DaemonView } from "../api/handlers.js";
import { withoutCommands } from "../api/wording.js";
import type { Pairing } from "../pairing.js";
import type { DoctorRoutes, PageFinding } from "./types.js";

const FRESH_MS = 15 * 60_000;
const SERVER_CHECKS = ["connection", "sign-in"];
const REQUEST = z.object({ afresh: z.boolean(), seen: z.string() });

export interface Examiner {
  findings(): AsyncIterable<PageFinding & { check: string }>;
  makePrivate(): void;
}

/** The doctor examines the daemon too, so it is handed in from above, and loaded when first asked for. */
export type Doctor = () => Promise<Examiner>;

export function doctorEndpoints(
  daemon: DaemonView,
  doctor: Doctor,
  pairing: Pairing,
): Endpoints<DoctorRoutes> {
  const { workers } = daemon;
  let latest: { situation: string; at: number; findings: Promise<PageFinding[]> } | undefined;

  async function examine(): Promise<PageFinding[]> {
    const findings: PageFinding[] = [];
    const waiting = new Set(
      [...workers.byAccount].filter(([, { isTraining }]) => isTraining).map(([name]) => name),
    );
    for await (const { check, ...finding } of (await doctor()).findings()) {
      const { account, status, message } = finding;
      if (account !== null && status === "failure" && SERVER_CHECKS.includes(check)) waiting.add(account);
      // While an account learns or cannot sign in, it has neither a model nor a sweep, and that is no fault of its own.
      if (waiting.has(account ?? "") && (check === "model" || check === "sweeps")) continue;
      findings.push({ ...finding, message: withoutCommands(message) });
    }
    return findings;
  }

  return {
    "POST /page/doctor": endpoint(REQUEST, async ({ afresh, seen }) => {
      const situation = JSON.stringify([seen, daemon.settings, pairing.clients().length]);
      if (afresh || latest?.situation !== situation || Date.now() - latest.at > FRESH_MS)
        latest = { situation, at: Date.now(), findings: examine() };
      return { findings: await latest.findings };
    }),
    "POST /page/doctor/make-private": async () => {
      (await doctor()).makePrivate();
      return {};
    },
  };
}
