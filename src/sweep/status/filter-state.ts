import type { Summary } from "../../model/model.js";
import type { Account } from "../account.js";
import {
  describeForecast,
  forecast,
  type Forecast,
  NO_FORECAST,
  whatIsNeeded,
} from "../learning/forecast.js";
import { type Brake, BRAKE_NOTICES, brakeOf } from "../verdict/brake.js";
import { knownSpam } from "./record.js";

type Parts = Pick<Account, "ledger" | "model" | "settings">;

/** What the filter has learned, whether it may move mail, and what the record says to expect of it. */
export type FilterState = Omit<Summary, keyof Forecast> & Forecast & { brake: Brake | null };

export function filterStateOf(account: Parts): FilterState {
  const summary = account.model.summary();
  const brake = brakeInForce(account, summary);
  const moves = account.settings.mode === "move" && summary.ready && !brake;
  return { ...summary, ...(moves ? forecast(knownSpam(account.ledger), Date.now()) : NO_FORECAST), brake };
}

/** Why the filter only flags spam and what ends that, in sentences; null if nothing holds it back. */
export function whyOnlyFlagged(account: Parts): string | null {
  const summary = account.model.summary();
  return describeHoldUp({ ...summary, brake: brakeInForce(account, summary) });
}

export function describeHoldUp(
  state: Pick<FilterState, "ready" | "needed" | "awaitsBuild" | "brake">,
): string | null {
  return state.brake ? BRAKE_NOTICES[state.brake] : whatIsNeeded(state);
}

/** A sentence or two to a line. */
export function describeFilter(state: FilterState): string[] {
  const [ham, spam] = [Math.max(0, state.ham - state.suspects), state.spam];
  const next = describeHoldUp(state) ?? describeForecast(state);
  const knows = `The filter knows ${ham} good ${ham === 1 ? "message" : "messages"} and ${spam} spam.`;
  return next ? [knows, next] : [knows];
}

/** A brake is worth a word only where mail would otherwise be moved. */
function brakeInForce({ ledger, settings }: Parts, summary: Summary): Brake | null {
  return settings.mode === "move" && summary.ready ? brakeOf(ledger, summary) : null;
}
