import { ignoreRefusal } from "../../imap/errors.js";
import { hasFlag } from "../../imap/keywords.js";
import type { Copy } from "../../store/ledger/copies.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Marks, Task } from "../../store/ledger/tasks.js";
import type { UserVerdict } from "../../store/ledger/verdicts.js";
import type { Actions } from "../actions/carry-out.js";
import type { Queue } from "../actions/queue.js";
import { isDeleted, KEYWORD } from "../keywords.js";
import { isNewTo } from "../scan/arrivals.js";
import { gapsIn } from "../scan/junk-gaps.js";
import type { Locations } from "../scan/locations.js";
import type { Reader } from "../scan/reader.js";
import type { Scanner } from "../scan/scanner.js";
import type { Sighting } from "../scan/sighting.js";
import type { UnreadableMail } from "../scan/unreadable.js";
import type { Roles } from "../session/roles.js";
import { isDragLater } from "./latest.js";
import type { UserVerdicts } from "./user-verdicts.js";

/** How long a correction waits for a message that the server may have and does not show. */
const LONGEST_WAIT_MS = 7 * 86_400_000;

interface Parts {
  ledger: Ledger;
  roles: Roles;
  scanner: Scanner;
  reader: Reader;
  unreadable: UnreadableMail;
  locations: Locations;
  verdicts: UserVerdicts;
  queue: Queue;
  actions: Actions;
}

/** A message that turned up where the ledger does not have it. */
interface Found {
  folder: string;
  message: Sighting;
}

/** The folder that a sweep took the message from, or else the Inbox. */
export function homeOf({ ledger, roles }: Pick<Parts, "ledger" | "roles">, fingerprint: string): string {
  const folder = ledger.history.list({ fingerprint, actions: ["moved"], limit: 1 })[0]?.folder;
  return folder && roles.swept.includes(folder) ? folder : "INBOX";
}

/** Takes corrections to the server: finds each message, marks it, and moves it to the side where it belongs. */
export class PendingMoves {
  constructor(private readonly parts: Parts) {}

  /** `justSaid` is the fingerprint of a message whose verdict is known to be later than any drag. Gives the tasks made. */
  async deliver({ justSaid }: { justSaid?: string } = {}): Promise<Task[]> {
    const { ledger, scanner, actions } = this.parts;
    const pending = ledger.verdicts.pending();
    if (pending.length === 0) return [];
    const seen = await scanner.confirm(scanner.twinsOf(pending));
    const lost = pending.filter(
      (verdict) => verdict.pendingMove !== "marks" && this.copiesOf(verdict).length === 0,
    );
    const { found, sawAll } = await this.lookFor(new Set(lost.map(({ fingerprint }) => fingerprint)));
    const waited = pending.filter(({ fingerprint }) => fingerprint !== justSaid);
    const untraceable = waited.filter((verdict) =>
      this.hidesTripToJunk(verdict, found.get(verdict.fingerprint)),
    );
    const lastGapAt =
      untraceable.length > 0 ? ((await this.lastGapInJunk().catch(ignoreRefusal)) ?? Infinity) : 0;
    const inDoubt = untraceable.filter(({ at }) => at < lastGapAt);

    const tasks = ledger.transaction(() =>
      pending.flatMap((verdict) => {
        const { fingerprint, pendingMove, at } = verdict;
        const now = ledger.verdicts.get(fingerprint);
        // Changed while we were looking: that one gets a turn of its own.
        if (now?.pendingMove !== pendingMove || now.at !== at) return [];
        const place = found.get(fingerprint);
        if (inDoubt.includes(verdict)) return this.callOff(verdict, { mayBeRescued: true });
        if (place && fingerprint !== justSaid && this.wasDraggedSince(verdict, place))
          return this.callOff(verdict);
        if (fingerprint !== justSaid && this.wasRescuedElsewhere(verdict, seen)) return this.callOff(verdict);
        const isHidden = lost.includes(verdict)
          ? !place && !sawAll
          : this.copiesOf(verdict).some(({ id }) => !seen.has(id));
        if (isHidden)
          return Date.now() - Math.max(at, now.returnedAt) > LONGEST_WAIT_MS ? this.callOff(verdict) : [];
        if (place) this.enter(verdict, place);
        return this.enqueue(now);
      }),
    );
    await actions.finish(tasks);
    return tasks;
  }

  private copiesOf({ fingerprint }: UserVerdict, { gone = 0 } = {}): Copy[] {
    return this.parts.ledger.copies.of(fingerprint).filter((copy) => copy.gone === gone);
  }

  /** Searches the mail that no sweep has taken in yet. `sawAll` is false if the server kept some of that back. */
  private async lookFor(sought: Set<string>): Promise<{ found: Map<string, Found>; sawAll: boolean }> {
    const { roles, scanner, reader, unreadable } = this.parts;
    const found = new Map<string, Found>();
    const lookIn = async (path: string): Promise<boolean> => {
      const folder = await scanner.open(path);
      const { uids, isComplete } = await scanner.changes(folder);
      let keptBack = unreadable.isAnyAwaited(path);
      for await (const batch of reader.identify(folder, uids.reverse())) {
        for (const message of batch.messages.filter(({ flags }) => !isDeleted(flags))) {
          const fingerprint = message.aliases.find((alias) => sought.delete(alias));
          if (fingerprint) found.set(fingerprint, { folder: path, message: { ...message, fingerprint } });
        }
        keptBack ||= batch.unreadable.length > 0;
        if (sought.size === 0) break;
      }
      return isComplete && !keptBack;
    };
    let sawAll = true;
    for (const path of [...roles.junkFolders, ...roles.swept]) {
      if (sought.size > 0 && !(await lookIn(path).catch(ignoreRefusal))) sawAll = false;
    }
    return { found, sawAll };
  }

  private wasDraggedSince(verdict: UserVerdict, { folder, message }: Found): boolean {
    const { ledger, roles } = this.parts;
    const [from, to] = [this.copiesOf(verdict, { gone: 1 })[0]?.side, roles.sideOf(folder)];
    const hasMoved = from !== undefined && (from !== to || isNewTo(ledger, folder)(message.uid));
    return hasMoved && isDragLater(verdict.pendingMove, { from, to });
  }

  /** Another machine has marked it as good since this one last saw it so. */
  private wasRescuedElsewhere(verdict: UserVerdict, seen: Map<number, string[]>): boolean {
    const isMarked = ({ id }: Copy): boolean => hasFlag(seen.get(id) ?? [], KEYWORD.rescued);
    return verdict.label === "spam" && verdict.stay !== "rescued" && this.copiesOf(verdict).some(isMarked);
  }

  /** Spam in a swept folder that the user could have junked and rescued without its UID showing that. */
  private hidesTripToJunk(verdict: UserVerdict, place: Found | undefined): boolean {
    const { ledger, roles } = this.parts;
    if (verdict.pendingMove !== "junk") return false;
    if (place) return roles.sideOf(place.folder) === "inbox" && !this.wasDraggedSince(verdict, place);
    // Its UID proves that it has lain still only if the ledger has had that UID since before the verdict.
    const knownSince = ({ folder, notedAt }: Copy): number =>
      Math.max(notedAt, ledger.folders.get(folder)?.numberedAt ?? 0);
    return this.copiesOf(verdict).some((copy) => copy.side === "inbox" && knownSince(copy) > verdict.at);
  }

  /** When a message was last found to have gone through Junk unseen, now included. */
  private async lastGapInJunk(): Promise<number> {
    const { ledger, roles, scanner } = this.parts;
    for (const path of roles.junkFolders) {
      const changes = await scanner.changes(await scanner.open(path));
      if (gapsIn(changes, ledger.facts.get("skipsUids") ?? false).passed > 0) return Infinity;
    }
    return ledger.facts.get("passedThroughJunkAt") ?? 0;
  }

  /** Leaves the message where the user has put it, for the sweep to take in. */
  private callOff({ fingerprint }: UserVerdict, { mayBeRescued = false } = {}): Task[] {
    const { verdicts } = this.parts;
    verdicts.setPendingMove(fingerprint, null);
    if (mayBeRescued) verdicts.keep(fingerprint, "maybe-rescued");
    return [];
  }

  /** What is entered counts as seen, so its move teaches nothing. */
  private enter(verdict: UserVerdict, { folder, message }: Found): void {
    const { queue, locations } = this.parts;
    const [earlier] = this.copiesOf(verdict, { gone: 1 });
    if (earlier) queue.overtaken(earlier.id);
    locations.enter(folder, message, "excluded", earlier?.id);
  }

  private enqueue(verdict: UserVerdict): Task[] {
    const { ledger, verdicts, queue } = this.parts;
    const copies = this.copiesOf(verdict);
    // A move whose outcome is unknown must end first.
    if (copies.some(({ id }) => (ledger.tasks.of(id)?.state ?? "recorded") !== "recorded")) return [];
    verdicts.setPendingMove(verdict.fingerprint, null);
    return copies.map((copy) => {
      const target = this.targetFor(verdict, copy);
      const marks = this.marksFor(verdict, copy, target);
      return queue.add({ copy: copy.id, entry: null, marks, target }, "user");
    });
  }

  private targetFor({ pendingMove, fingerprint }: UserVerdict, copy: Copy): string | null {
    if (pendingMove === "marks" || pendingMove === copy.side) return null;
    return pendingMove === "junk" ? (this.parts.roles.junk ?? null) : homeOf(this.parts, fingerprint);
  }

  private marksFor(
    { label, pendingMove, fingerprint }: UserVerdict,
    copy: Copy,
    target: string | null,
  ): Marks {
    if (label) return label === "spam" ? "junked" : "rescued";
    // A reversed correction: the marks return that a sweep had set. They tell another machine that this is no verdict.
    const [last] = this.parts.ledger.history.list({
      fingerprint,
      actions: ["moved", "flagged", "unsure"],
      limit: 1,
    });
    const standing = last && !last.undone ? last.action : undefined;
    const endsInJunk = target === null ? copy.side === "junk" : pendingMove === "junk";
    if (endsInJunk) return target !== null || standing === "moved" ? "moved" : "undone";
    if (standing === "unsure") return "unsure-again";
    return standing === "flagged" ? "spam-again" : "undone";
  }
}
