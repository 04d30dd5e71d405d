import type { Summary } from "../../model/model.js";
import type { Cause } from "../../store/ledger/history.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import { ONLY_FLAGGED } from "../learning/forecast.js";

/** Why the filter's score alone does not move mail at present. */
export type Brake = Extract<Cause, "stale-examples" | "many-rescues">;

const LATELY_MS = 7 * 86_400_000;
/** One newsletter that is rescued ten times over is one mistake, and the first rescue has mended it. */
const FEWEST_SENDERS = 3;
const LEAST_SHARE = 1 / 20;

/** Why each brake is on and what lifts it. They hold no counts, since a notice is logged whenever it changes. */
export const BRAKE_NOTICES: Record<Brake, string> = {
  "stale-examples":
    `${ONLY_FLAGGED}. The good mail that the filter knows is much older than the spam, so any new ` +
    "mail may look like spam to it. Moving resumes once it knows recent good mail: read and keep, or answer, " +
    'new good mail, or run "spambroom review".',
  "many-rescues":
    `${ONLY_FLAGGED}, because you have lately had to rescue several good messages that the filter ` +
    'took for spam. Moving resumes by itself within a week of the last such mistake. "spambroom review" helps ' +
    "the filter to learn.",
};

export function brakeOf(ledger: Ledger, { stale }: Pick<Summary, "stale">): Brake | null {
  if (stale) return "stale-examples";
  return rescuesPileUp(ledger) ? "many-rescues" : null;
}

/** What this brake flags counts like a move, so that it holds for as long as the filter goes on erring. */
function rescuesPileUp({ history }: Ledger): boolean {
  const since = Date.now() - LATELY_MS;
  const mistakes = history.condemnedAndCalledGood(since);
  if (new Set(mistakes.map(({ sender }) => sender)).size < FEWEST_SENDERS) return false;
  // Someone who looks into Junk once a month rescues from a month of moves.
  const start = mistakes.reduce((earliest, { at }) => Math.min(earliest, at), since);
  return mistakes.length >= history.countCondemned(start) * LEAST_SHARE;
}
