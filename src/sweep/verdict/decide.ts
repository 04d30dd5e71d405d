import type { Label, Verdict } from "../../filter/classifier.js";
import type { Cause } from "../../store/ledger/history.js";
import type { Standing } from "./senders.js";

export interface Decision {
  verdict: Verdict;
  reason: Extract<Cause, "filter" | "user" | "allow" | "block" | "trusted">;
}

export interface Evidence {
  filterVerdict: Verdict;
  userVerdict: Label | null;
  sender: Standing;
}

export function decide({ filterVerdict, userVerdict, sender }: Evidence): Decision {
  if (userVerdict) return { verdict: userVerdict, reason: "user" };
  if (sender.list === "block") return { verdict: "spam", reason: "block" };
  if (sender.list === "allow" && !sender.forged) return { verdict: "ham", reason: "allow" };
  // A correspondent's account may be hijacked, so warn, but never hide their mail.
  if (filterVerdict === "spam" && sender.trusted && !sender.forged)
    return { verdict: "unsure", reason: "trusted" };
  return { verdict: filterVerdict, reason: "filter" };
}
