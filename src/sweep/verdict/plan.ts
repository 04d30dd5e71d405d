import type { AccountSettings } from "../../config/settings.js";
import type { Action, Cause } from "../../store/ledger/history.js";
import type { Stay } from "../../store/ledger/verdicts.js";
import type { Brake } from "./brake.js";
import { causeOfDecision, type Decision } from "./decide.js";
import { causeOfStay } from "./stay.js";

export interface Circumstances {
  mode: AccountSettings["mode"];
  /** The filter has learned enough to be trusted with moving mail. */
  filterReady: boolean;
  /** Why its score alone moves nothing at present. */
  brake?: Brake | null;
  /** Why this message must not be moved. */
  stay?: Stay | null;
  /** Why this server cannot take spam to Junk. */
  obstacle?: Extract<Cause, "no-junk-folder" | "cannot-move">;
}

export interface Plan {
  action: Extract<Action, "moved" | "flagged" | "unsure" | "watched">;
  reason: Cause;
}

/** What to do about a verdict; null for nothing. */
export function plan(
  decision: Decision,
  { mode, filterReady, brake, stay, obstacle }: Circumstances,
): Plan | null {
  const [{ verdict }, reason] = [decision, causeOfDecision(decision)];
  if (mode === "watch") return { action: "watched", reason };
  if (verdict === "ham") return null;
  if (verdict === "unsure") return { action: "unsure", reason };
  // No junk keywords here: a mail client might act on them and undo the rescue.
  if (stay) return { action: "unsure", reason: causeOfStay(stay) };
  if (mode === "flag") return { action: "flagged", reason: reason === "filter" ? "mode" : reason };
  if (reason === "filter" && !filterReady) return { action: "flagged", reason: "thin-evidence" };
  if (reason === "filter" && brake) return { action: "flagged", reason: brake };
  if (obstacle) return { action: "flagged", reason: obstacle };
  return { action: "moved", reason };
}
