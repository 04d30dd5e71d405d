import type { Task } from "../../store/ledger/tasks.js";

/** What the server shows of a move that was begun. */
export interface Findings {
  state: Task["state"];
  /** The server moves by COPY and UID EXPUNGE. */
  byCopy: boolean;
  /** Null where it is not to be seen, in a folder that does not show all its mail. */
  originalIsThere: boolean | null;
  copyIsThere: boolean;
  /** The target may have a copy that it does not list yet. */
  copyMayYetShow: boolean;
}

/**
 * - `arrived`: the move is done. `arrived-unseen`: it is, and the message has left the target or is not listed there.
 * - `abandoned`: the user has moved or deleted the message.
 * - `copied`: only the original has to go.
 * - `copy-lost`: the user has moved or deleted the copy, so the original must stay.
 * - `unsent`: the move never happened.
 */
export type Outcome =
  "arrived" | "arrived-unseen" | "abandoned" | "copied" | "copy-lost" | "unsent" | "unknown";

export function outcomeOf({
  state,
  byCopy,
  originalIsThere,
  copyIsThere,
  copyMayYetShow,
}: Findings): Outcome {
  // After a COPY it is the rule that the original is there. After a MOVE its absence is what we expect.
  if (originalIsThere === null && (byCopy || !(copyIsThere || state === "accepted"))) return "unknown";
  if (copyIsThere) return originalIsThere ? "copied" : "arrived";
  if (!originalIsThere) return state === "accepted" && !byCopy ? "arrived-unseen" : "abandoned";
  if (copyMayYetShow) return "unknown";
  return state === "copied" || (state === "accepted" && byCopy) ? "copy-lost" : "unsent";
}
