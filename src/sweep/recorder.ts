import { explain, groundsOf } from "../filter/explanation.js";
import type { Excerpt } from "../message/excerpt.js";
import { packExcerpt, unpackExcerpt } from "../model/packing.js";
import { printable } from "../printable.js";
import type { Copy } from "../store/ledger/copies.js";
import type { Action, Cause, HistoryEntry, NewEntry } from "../store/ledger/history.js";
import type { Account } from "./account.js";
import { WHY } from "./verdict/causes.js";

const DAY_MS = 86_400_000;
const EXCERPT_DAYS = 30;
/** In a sweep of more messages than this, moved spam gets no stored excerpt; `explain` fetches it instead. */
const MOST_WITH_EXCERPTS = 500;
/** Finding the strongest reasons for a log line takes too long for a flood. */
const MOST_EXPLAINED = 20;

const DONE: Partial<Record<Action, string>> = {
  moved: "Moved to Junk",
  flagged: "Flagged as spam",
  unsure: "Marked as unsure",
  restored: "Brought back",
};

/** The only writer of the history and its excerpts. It also writes the log's line for each entry. */
export class Recorder {
  private sweep: number | undefined;
  /** Entries whose log line is to name the strongest reasons. */
  private readonly explained = new Set<number>();

  constructor(private readonly account: Pick<Account, "ledger" | "log" | "model">) {}

  /** What a sweep decided about one of the `total` messages that it is judging. */
  judged(entry: NewEntry, excerpt: Excerpt, total: number): number {
    const { ledger, log } = this.account;
    const { action, reason, verdict, fingerprint, subject, sender, score } = entry;
    if (this.sweep === undefined) {
      this.sweep = (ledger.facts.get("sweepNumber") ?? 0) + 1;
      ledger.facts.set("sweepNumber", this.sweep);
    }
    const id = ledger.history.add({ ...entry, sweep: this.sweep });
    const staysInSight = action === "flagged" || action === "unsure";
    if (verdict !== "ham" && (staysInSight || total <= MOST_WITH_EXCERPTS))
      ledger.excerpts.put(fingerprint, packExcerpt(excerpt));
    if (total <= MOST_EXPLAINED && reason === "filter") this.explained.add(id);
    if (action === "watched") {
      const level = verdict === "ham" ? "debug" : "info";
      log[level](`Judged ${verdict} (#${id})`, { score, reason: WHY[reason], sender, subject });
    }
    return id;
  }

  /** A message that stays in place has another verdict than the one that it was tagged with. */
  rejudged(entry: Omit<NewEntry, "reason">): number {
    return this.account.ledger.history.add({ ...entry, reason: "rejudged" });
  }

  corrected(entry: Omit<NewEntry, "action" | "score">): number {
    const { verdict, subject, sender, reason } = entry;
    const id = this.account.ledger.history.add({ ...entry, action: "corrected", score: null });
    this.account.log.info(`Learned as ${verdict} (#${id})`, { subject, sender, reason: WHY[reason] });
    return id;
  }

  /** The way back for the message of an entry that is being undone. */
  restoring({ fingerprint, subject, sender, score, verdict }: HistoryEntry, { id, folder }: Copy): number {
    const about = { fingerprint, subject, sender, score, verdict, copy: id, folder };
    return this.account.ledger.history.add({ ...about, action: "restored", reason: "undo" });
  }

  unreadable(folder: string, uid: number): void {
    const { ledger, log } = this.account;
    const { id: copy, fingerprint = "" } = ledger.copies.at(folder, uid) ?? {};
    const about = { subject: "", sender: "", score: null, verdict: null, copy, fingerprint, folder };
    ledger.history.add({ ...about, action: "unreadable", reason: "unreadable" });
    log.warn(`Message ${uid} in "${printable(folder)}" cannot be read. It stays, and is tried again later.`);
  }

  /** The entry's action has been carried out on the server. */
  done(id: number): void {
    const { ledger, log } = this.account;
    const entry = log.enabled("info") ? ledger.history.get(id) : undefined;
    if (!entry || !DONE[entry.action]) return;
    const { action, reason, subject, sender, score } = entry;
    const clues = this.cluesFor(entry);
    log.info(`${DONE[action]} (#${id})`, { score, reason: WHY[reason], clues, sender, subject });
  }

  /** Says what happened instead of what was planned. */
  amend(id: number, action: Action, reason: Cause): void {
    this.account.ledger.history.amend(id, action, reason);
  }

  setUndone(id: number, undone = true): void {
    this.account.ledger.history.setUndone(id, undone);
  }

  /** Whether the message's `\Flagged` is Spambroom's, which may then also take it off. */
  setStarred(fingerprint: string, starred: boolean): void {
    this.account.ledger.history.setStarred(fingerprint, starred);
  }

  prune(historyDays: number): void {
    const { history, excerpts } = this.account.ledger;
    history.prune(Date.now() - historyDays * DAY_MS);
    excerpts.prune(Date.now() - Math.min(EXCERPT_DAYS, historyDays) * DAY_MS);
  }

  /** Text from the mail, so it has a field of its own that the log can leave out. */
  private cluesFor({ id, fingerprint }: HistoryEntry): string | undefined {
    const { ledger, model } = this.account;
    const packed = this.explained.has(id) && ledger.excerpts.get(fingerprint);
    const excerpt = packed && unpackExcerpt(packed);
    if (!excerpt) return undefined;
    const { sentences } = explain({ ...groundsOf(model.classifier, excerpt), verdict: "spam" });
    return sentences.join(" ");
  }
}
