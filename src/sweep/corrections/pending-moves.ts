import type { Copy } from "../../store/ledger/copies.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Marks, Task } from "../../store/ledger/tasks.js";
import type { UserVerdict } from "../../store/ledger/verdicts.js";
import type { Actions } from "../actions/carry-out.js";
import type { Queue } from "../actions/queue.js";
import { isDeleted } from "../keywords.js";
import type { Locations } from "../scan/locations.js";
import type { Reader } from "../scan/reader.js";
import type { Scanner } from "../scan/scanner.js";
import type { Roles } from "../session/roles.js";
import type { UserVerdicts } from "./user-verdicts.js";

interface Parts {
  ledger: Ledger;
  roles: Roles;
  scanner: Scanner;
  reader: Reader;
  locations: Locations;
  verdicts: UserVerdicts;
  queue: Queue;
  actions: Actions;
}

/** The folder that a sweep took the message from, or else the Inbox. */
export function homeOf({ ledger, roles }: Pick<Parts, "ledger" | "roles">, fingerprint: string): string {
  const folder = ledger.history.list({ fingerprint, actions: ["moved"], limit: 1 })[0]?.folder;
  return folder && roles.swept.includes(folder) ? folder : "INBOX";
}

/** Takes corrections to the server: finds each message, marks it, and moves it to the side where it belongs. */
export class PendingMoves {
  constructor(private readonly parts: Parts) {}

  async deliver(): Promise<void> {
    const { ledger, scanner, actions } = this.parts;
    const pending = ledger.verdicts.pending();
    if (pending.length === 0) return;
    await scanner.confirm(scanner.twinsOf(pending));
    const lost = pending.filter(
      ({ fingerprint, pendingMove }) =>
        pendingMove !== "marks" && ledger.copies.of(fingerprint).every((copy) => copy.gone),
    );
    await this.lookFor(new Set(lost.map(({ fingerprint }) => fingerprint)));
    await actions.finish(ledger.transaction(() => pending.flatMap((verdict) => this.enqueue(verdict))));
  }

  private enqueue({ fingerprint, pendingMove }: UserVerdict): Task[] {
    const { ledger, verdicts, queue } = this.parts;
    const verdict = ledger.verdicts.get(fingerprint);
    // Changed while we were looking: that one gets a turn of its own.
    if (verdict?.pendingMove !== pendingMove) return [];
    verdicts.setPendingMove(fingerprint, null);
    return ledger.copies.of(fingerprint).flatMap((copy) => {
      if (copy.gone || (ledger.tasks.of(copy.id)?.state ?? "recorded") !== "recorded") return [];
      const change = { marks: marksFor(verdict, copy), target: this.targetFor(verdict, copy) };
      return queue.add({ copy: copy.id, entry: null, ...change }, "user");
    });
  }

  private targetFor({ pendingMove, fingerprint }: UserVerdict, copy: Copy): string | null {
    if (pendingMove === "marks" || pendingMove === copy.side) return null;
    return pendingMove === "junk" ? (this.parts.roles.junk ?? null) : homeOf(this.parts, fingerprint);
  }

  /** Searches the mail that no sweep has taken in yet. What is found counts as seen, so its move teaches nothing. */
  private async lookFor(sought: Set<string>): Promise<void> {
    const { ledger, roles, scanner, reader, locations, queue } = this.parts;
    for (const path of [...roles.junkFolders, ...roles.swept]) {
      if (sought.size === 0) return;
      const folder = await scanner.open(path);
      for await (const { messages } of reader.identify(folder, (await scanner.newUids(folder)).reverse())) {
        ledger.transaction(() => {
          for (const message of messages) {
            if (isDeleted(message.flags) || !sought.delete(message.fingerprint)) continue;
            const earlier = ledger.copies.of(message.fingerprint).find((copy) => copy.gone);
            if (earlier) queue.overtaken(earlier.id);
            locations.enter(path, message, "excluded", earlier?.id);
          }
        });
        if (sought.size === 0) break;
      }
    }
  }
}

function marksFor({ label, pendingMove }: UserVerdict, copy: Copy): Marks {
  if (label) return label === "spam" ? "junked" : "rescued";
  // A reversed correction. The keywords tell another machine that this move is no verdict.
  return pendingMove === "junk" && copy.side !== "junk" ? "moved" : "undone";
}
