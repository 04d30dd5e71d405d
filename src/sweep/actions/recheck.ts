import type { AccountSettings } from "../../config/settings.js";
import type { Cause } from "../../store/ledger/history.js";
import type { Marks, NewTask } from "../../store/ledger/tasks.js";
import type { UserVerdict } from "../../store/ledger/verdicts.js";
import type { Brake } from "../verdict/brake.js";
import { causeOfStay, wasPutInInbox } from "../verdict/stay.js";

export interface Now {
  said: Pick<UserVerdict, "label" | "stay"> | undefined;
  mode: AccountSettings["mode"];
  hasJunk: boolean;
  /** Only for a move that rests on the filter's score alone. */
  brake?: Brake | null;
}

/**
 * Between the recording of a sweep's task and its turn, the user may have spoken or the settings changed. Gives the
 * marks with which the message is then left in place, or null if the task still holds.
 */
export function recheck(
  { entry, marks }: Pick<NewTask, "entry" | "marks">,
  { said, mode, hasJunk, brake }: Now,
): { marks: Marks; cause: Cause } | null {
  const isSweeps = entry !== null && ["moved", "spam", "unsure"].includes(marks);
  if (!isSweeps) return null;
  if (said?.label === "ham") return { marks: "rescued", cause: "user" };
  if (marks !== "moved") return null;
  if (said?.stay)
    return { marks: wasPutInInbox(said.stay) ? "undone" : "unsure-again", cause: causeOfStay(said.stay) };
  if (mode !== "move") return { marks: "spam", cause: "mode" };
  if (brake) return { marks: "spam", cause: brake };
  return hasJunk ? null : { marks: "spam", cause: "no-junk-folder" };
}
