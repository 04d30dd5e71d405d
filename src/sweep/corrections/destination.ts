import type { Copy } from "../../store/ledger/copies.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Marks, NewTask } from "../../store/ledger/tasks.js";
import type { UserVerdict } from "../../store/ledger/verdicts.js";
import type { Roles } from "../session/roles.js";

interface Parts {
  ledger: Ledger;
  roles: Roles;
}

/** The folder that a sweep took the message from, or else the Inbox. */
export function homeOf({ ledger, roles }: Parts, fingerprint: string): string {
  const folder = ledger.history.list({ fingerprint, actions: ["moved"], limit: 1 })[0]?.folder;
  return folder && roles.swept.includes(folder) ? folder : "INBOX";
}

/** Where a correction takes this copy of its message, and with which marks. */
export function taskFor(parts: Parts, verdict: UserVerdict, copy: Copy): NewTask {
  const { pendingMove, fingerprint } = verdict;
  let target: string | null = null;
  if (pendingMove !== "marks" && pendingMove !== copy.side)
    target = pendingMove === "junk" ? (parts.roles.junk ?? null) : homeOf(parts, fingerprint);
  return { copy: copy.id, entry: null, marks: marksFor(parts, verdict, copy, target !== null), target };
}

function marksFor({ ledger }: Parts, verdict: UserVerdict, copy: Copy, isMoved: boolean): Marks {
  const { label, pendingMove, fingerprint } = verdict;
  if (label) return label === "spam" ? "junked" : "rescued";
  // A reversed correction: the marks return that a sweep had set. They tell another machine that this is no verdict.
  const [last] = ledger.history.list({ fingerprint, actions: ["moved", "flagged", "unsure"], limit: 1 });
  const standing = last && !last.undone ? last.action : undefined;
  const endsInJunk = (isMoved ? pendingMove : copy.side) === "junk";
  if (endsInJunk) return isMoved || standing === "moved" ? "moved" : "undone";
  if (standing === "unsure") return "unsure-again";
  return standing === "flagged" ? "spam-again" : "undone";
}
