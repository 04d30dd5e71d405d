import type { Connection } from "../../imap/connection.js";
import type { FolderStatus } from "../../imap/status.js";
import type { Side } from "../../store/ledger/copies.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Roles } from "../session/roles.js";
import type { UnreadableMail } from "./unreadable.js";

type Counters = FolderStatus & { unseen?: number };

interface Parts {
  connection: Pick<Connection, "statuses" | "status">;
  ledger: Ledger;
  roles: Pick<Roles, "sideOf" | "swept">;
  unreadable: UnreadableMail;
}

/** Whether mail is opened or answered says something only where it is kept. */
export function flagsMatter(side: Side): boolean {
  return side === "inbox" || side === "archive" || side === "all";
}

/** Tells from the server's counters which folders are worth opening. */
export class FolderWatch {
  private readonly counters = new Map<string, Counters>();

  constructor(private readonly parts: Parts) {}

  /** Those that differ from what the ledger has, or of which the server does not say. */
  async changedAmong(paths: string[]): Promise<string[]> {
    const reported = await this.parts.connection.statuses(paths);
    for (const [path, counters] of reported) this.counters.set(path, counters);
    return paths.filter((path) => !this.matchesLedger(path, reported.get(path)));
  }

  /** The same for the swept folders. It asks about each, so that all their counters are at hand afterwards. */
  async hasSweptChanged(): Promise<boolean> {
    const hasInboxChanged = await this.hasInboxChanged();
    return (await this.changedAmong(this.parts.roles.swept.slice(1))).length > 0 || hasInboxChanged;
  }

  /** Whether its last reported UIDVALIDITY is another than the ledger's. */
  isRenumbered(path: string): boolean {
    const reported = this.counters.get(path)?.uidValidity;
    return reported !== undefined && reported !== this.parts.ledger.folders.get(path)?.uidValidity;
  }

  /** As last reported. */
  countersOf(path: string): Counters | undefined {
    return this.counters.get(path);
  }

  /** The daemon keeps the Inbox selected, so that it has to be asked in another way. */
  private async hasInboxChanged(): Promise<boolean> {
    const { connection } = this.parts;
    const counters =
      (await connection.statuses(["INBOX"])).get("INBOX") ?? (await connection.status("INBOX"));
    this.counters.set("INBOX", counters);
    return !this.matchesLedger("INBOX", counters);
  }

  private matchesLedger(path: string, counters: Counters | undefined): boolean {
    const { ledger, roles, unreadable } = this.parts;
    const state = ledger.folders.get(path);
    if (!counters?.uidValidity || !state?.verified) return false;
    if (state.backlog === 0 && (!state.hasBeenRead || state.mayLackMail)) return false;
    if (counters.uidValidity !== state.uidValidity || counters.uidNext !== state.lastUid + 1) return false;
    const hasSameFlags = counters.highestModseq
      ? counters.highestModseq === state.modseq
      : counters.unseen === state.unseen;
    if (flagsMatter(roles.sideOf(path)) && !hasSameFlags) return false;
    const withheld = [...unreadable.in(path)];
    if (withheld.some(([, isDue]) => isDue) || ledger.copies.unplaced(path).length > 0) return false;
    const uncopied = withheld.filter(([uid]) => !ledger.copies.at(path, uid)).length;
    return counters.messages === ledger.copies.count(path) + uncopied + state.backlog;
  }
}
