import type { Label, Verdict } from "../../filter/classifier.js";
import type { Database } from "../database.js";
import type { Labelled } from "../examples.js";
import type { PendingMove, Stay } from "./verdicts.js";

/** `skipped` was to be moved or marked, but had left its folder by then. */
export const ACTIONS = [
  "moved",
  "flagged",
  "unsure",
  "watched",
  "restored",
  "corrected",
  "skipped",
  "unreadable",
] as const;
export type Action = (typeof ACTIONS)[number];

/** What settled a verdict or an action. */
export type Cause =
  | "filter"
  | "user"
  | "allow"
  | "block"
  | "trusted"
  | "held"
  | "maybe-rescued"
  | "answered"
  | "unverified"
  | "refused"
  | "thin-evidence"
  | "stale-examples"
  | "many-rescues"
  | "mode"
  | "no-junk-folder"
  | "cannot-move"
  | "dragged"
  | "review"
  | "undo"
  | "rejudged"
  | "gone"
  | "unreadable";

export interface HistoryEntry {
  id: number;
  /** ISO 8601. */
  at: string;
  action: Action;
  fingerprint: string;
  subject: string;
  sender: string;
  score: number | null;
  verdict: Verdict | null;
  reason: Cause;
  /** Where the message was at the time. */
  folder: string | null;
  /** Recorded, and not yet done on the server. */
  pending: boolean;
  /** Taken back, or overruled by the user. */
  undone: boolean;
}

/** What a correction replaced, so that it can be reversed. */
export interface Earlier {
  label: Label | null;
  stay: Stay | null;
  /** Where the message belongs once the correction is reversed. */
  pendingMove: PendingMove;
  example: Omit<Labelled, "fingerprint"> | null;
}

export interface NewEntry extends Omit<HistoryEntry, "id" | "at" | "pending" | "undone"> {
  sweep?: number;
  copy?: number;
  /** A client's own id for a correction. */
  request?: string;
  earlier?: Earlier;
}

export interface HistoryQuery {
  since?: Date;
  afterId?: number;
  sweep?: number;
  fingerprint?: string;
  actions?: readonly Action[];
  limit?: number;
}

export interface DayCounts {
  /** YYYY-MM-DD in local time. */
  day: string;
  moved: number;
  flagged: number;
  unsure: number;
  corrected: number;
}

/** Spam that a sweep left in place, and that the user then called spam. Times are epoch ms. */
export interface Report {
  at: number;
  receivedAt: number;
  /** The sweep knew it for spam, and was not allowed to move it. */
  wasFlagged: 0 | 1;
}

/** A message by its latest entry. `at` is epoch ms, and `action` says how that entry stands now. */
export type Latest = Pick<HistoryEntry, "id" | "action" | "fingerprint" | "subject" | "sender"> & {
  at: number;
};

/** Entries with an id above the first number, up to the second. */
export type IdRange = [after: number, last: number];

type Row = Omit<HistoryEntry, "at" | "pending" | "undone"> & { at: number; pending: number; undone: number };

const PENDING = "EXISTS (SELECT 1 FROM tasks WHERE entry = history.id)";
const SELECT = `SELECT id, at, action, fingerprint, subject, sender, score, verdict, reason, folder,
  ${PENDING} AS pending, undone FROM history`;

/** The filter's score alone had it moved, or would have but for the rescues. */
const CONDEMNED = `(action = 'moved' AND reason = 'filter' OR action = 'flagged' AND reason = 'many-rescues')`;
const CAUGHT = `action = 'moved' AND NOT undone AND NOT ${PENDING}`;
/** A correction that is still the user's word on its message. */
const STANDS = `action = 'corrected' AND NOT undone
  AND verdict = (SELECT label FROM verdicts WHERE verdicts.fingerprint = history.fingerprint)`;
/** Where a correction found its message, unless that was a drag. */
const SIDE_BEFORE = "earlier ->> 'pendingMove'";

const precededBy = (condition: string): string => `EXISTS (SELECT 1 FROM history prior
  WHERE prior.fingerprint = history.fingerprint AND prior.id < history.id AND (${condition}))`;
const WAS_MOVED = precededBy("prior.action = 'moved'");
const WAS_CORRECTED = precededBy("prior.action = 'corrected' AND NOT prior.undone");

const LABEL = "(SELECT label FROM verdicts WHERE verdicts.fingerprint = history.fingerprint)";
const IN_PLACE = `action IN ('unsure', 'flagged')
  AND EXISTS (SELECT 1 FROM copies WHERE copies.id = copy AND side = 'inbox' AND NOT gone)`;
const followedBy = (condition: string): string => `EXISTS (SELECT 1 FROM history later
  WHERE later.fingerprint = history.fingerprint AND later.id > history.id AND (${condition}))`;
const AWAITS_VERDICT = `${IN_PLACE} AND NOT undone AND ${LABEL} IS NULL
  AND NOT ${followedBy("later.copy = history.copy AND NOT later.undone")}`;
/** An answer in a review leaves spam as it is, unless the user also has it moved. */
const UNSURE_AND_CALLED_SPAM = `action = 'unsure' AND ${LABEL} = 'spam' AND ${IN_PLACE}
  AND ${followedBy("later.reason = 'review' AND NOT later.undone")}
  AND NOT ${followedBy("later.copy = history.copy AND later.action != 'corrected'")}`;
/** The filter came to find it good, and may change its mind again, as when corrections are taken back. */
const LOST_ITS_TAG = `undone AND ${IN_PLACE}
  AND NOT EXISTS (SELECT 1 FROM verdicts WHERE verdicts.fingerprint = history.fingerprint
    AND (label IS NOT NULL OR stay IS NOT NULL))
  AND NOT ${followedBy("later.copy = history.copy AND NOT (later.action = 'corrected' AND later.undone)")}`;
const TAGGED = `(${AWAITS_VERDICT} OR ${UNSURE_AND_CALLED_SPAM} OR ${LOST_ITS_TAG})`;
/** Spam whose move has to wait is flagged meanwhile, and mail that has lost its tag is left alone. */
const ACTION_NOW = `CASE WHEN action = 'moved' AND ${PENDING} THEN 'flagged'
  WHEN reason = 'rejudged' AND ${LABEL} IS NOT NULL THEN 'corrected'
  WHEN action IN ('unsure', 'flagged') AND undone THEN 'skipped' ELSE action END`;

/** What was done to which message, and why. Lists come newest first. */
export class History {
  constructor(private readonly db: Database) {}

  add(entry: NewEntry): number {
    const { sweep, action, copy, fingerprint, subject, sender, score, verdict, reason, folder } = entry;
    const { lastInsertRowid } = this.db.run(
      `INSERT INTO history (sweep, at, action, copy, fingerprint, subject, sender, score, verdict, reason, folder, request, earlier)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      ...[sweep, Date.now(), action, copy, fingerprint, subject, sender, score, verdict, reason, folder],
      ...[entry.request, entry.earlier && JSON.stringify(entry.earlier)],
    );
    return Number(lastInsertRowid);
  }

  get(id: number): HistoryEntry | undefined {
    return this.select("WHERE id = ?", id)[0];
  }

  ofRequest(request: string): HistoryEntry | undefined {
    return this.select("WHERE request = ?", request)[0];
  }

  list({ since, afterId, sweep, fingerprint, actions, limit = -1 }: HistoryQuery = {}): HistoryEntry[] {
    const filters = Object.entries({
      "at >= ?": since?.getTime(),
      "id > ?": afterId,
      "sweep = ?": sweep,
      "fingerprint = ?": fingerprint,
      "action IN (SELECT value FROM json_each(?))": actions && JSON.stringify(actions),
    }).filter(([, value]) => value !== undefined);
    const condition = filters.map(([test]) => test).join(" AND ") || "1";
    return this.select(
      `WHERE ${condition} ORDER BY id DESC LIMIT ?`,
      ...filters.map(([, value]) => value),
      limit,
    );
  }

  /** Marked mail that the user has given no verdict on, and that is not known to have left its folder. */
  review(limit = 100): HistoryEntry[] {
    return this.select(`WHERE ${AWAITS_VERDICT} ORDER BY id DESC LIMIT ?`, limit);
  }

  /** The entries whose tag is or was on mail in a swept folder, and is to follow the message's verdict. */
  tagged(range: IdRange): HistoryEntry[] {
    return this.select(`WHERE id > ? AND id <= ? AND ${TAGGED} ORDER BY id DESC`, ...range);
  }

  taggedOf(fingerprint: string): HistoryEntry[] {
    return this.select(`WHERE fingerprint = ? AND ${TAGGED} ORDER BY id DESC`, fingerprint);
  }

  /** The sweep's move by which the message lies in Junk, if it does. */
  standingMoveOf(fingerprint: string): HistoryEntry | undefined {
    return this.select(
      `WHERE fingerprint = ? AND ${CAUGHT}
       AND EXISTS (SELECT 1 FROM copies WHERE copies.id = copy AND side = 'junk' AND NOT gone) ORDER BY id DESC`,
      fingerprint,
    )[0];
  }

  /** The messages whose latest entry is in this range. A correction that was taken back does not count. */
  latest(range: IdRange, { awaitingVerdict }: { awaitingVerdict: boolean }): Latest[] {
    const awaits = `EXISTS (SELECT 1 FROM history WHERE fingerprint = latest.fingerprint AND ${AWAITS_VERDICT})`;
    return this.db.all<Latest>(
      `SELECT * FROM (
         SELECT id, at, ${ACTION_NOW} AS action, fingerprint, subject, sender FROM history
         WHERE id > ? AND id <= ? AND NOT (action = 'corrected' AND undone)
         AND (fingerprint = '' OR NOT ${followedBy("NOT (later.action = 'corrected' AND later.undone)")})
       ) latest WHERE ${awaitingVerdict ? awaits : "1"} ORDER BY id DESC`,
      ...range,
    );
  }

  /** Covers all entries, the newest first, for reading a long history in steps. */
  ranges(size: number): IdRange[] {
    const first = this.db.get<{ id: number | null }>("SELECT min(id) AS id FROM history")?.id ?? 1;
    const ranges: IdRange[] = [];
    for (let last = this.lastId(); last >= first; last -= size) ranges.push([last - size, last]);
    return ranges;
  }

  /** One entry for each of the last `days` days, the oldest first. */
  perDay(days: number): DayCounts[] {
    const now = new Date();
    const midnight = (back: number): Date =>
      new Date(now.getFullYear(), now.getMonth(), now.getDate() - back);
    return Array.from({ length: days }, (_, index) => {
      const start = midnight(days - 1 - index);
      const day = new Date(start.getTime() - start.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
      const { moved, flagged, unsure, corrected } = this.counts(start, midnight(days - 2 - index));
      return { day, moved, flagged, unsure, corrected };
    });
  }

  counts(since: Date, until = new Date(Date.now() + 1)): Record<Action, number> {
    const rows = this.db.all<{ action: Action; count: number }>(
      `SELECT action, count(*) AS count FROM history
       WHERE at >= ? AND at < ? AND NOT (action = 'corrected' AND undone) AND reason != 'rejudged'
       GROUP BY action`,
      since.getTime(),
      until.getTime(),
    );
    const count = (action: Action): number => rows.find((row) => row.action === action)?.count ?? 0;
    return Object.fromEntries(ACTIONS.map((action) => [action, count(action)])) as Record<Action, number>;
  }

  /** The filter's mistakes that the user has called good since then, each with the time of the mistake. */
  condemnedAndCalledGood(since: number): { sender: string; at: number }[] {
    return this.db.all(
      `SELECT history.sender, history.at FROM verdicts CROSS JOIN history USING (fingerprint)
       WHERE label = 'ham' AND verdicts.at >= ? AND ${CONDEMNED}`,
      since,
    );
  }

  countCondemned(since: number): number {
    return this.count(CONDEMNED, since);
  }

  /** Moves to Junk that were made and not taken back. */
  countCaught(since: number): number {
    return this.count(CAUGHT, since);
  }

  /** When the messages of such moves had arrived. */
  arrivalsOfCaught(arrivedSince: number): number[] {
    const sql = `SELECT receivedAt FROM history CROSS JOIN copies ON copies.id = copy
      WHERE at >= ? AND receivedAt >= ? AND ${CAUGHT}`;
    return this.db.all<{ receivedAt: number }>(sql, arrivedSince, arrivedSince).map((row) => row.receivedAt);
  }

  /** Leaves out answers in a review, and mail on which the user has only changed their mind. */
  reports(since: number, arrivedSince: number): Report[] {
    return this.db.all<Report>(
      `SELECT at, receivedAt, ${precededBy("prior.verdict = 'spam' AND prior.action IN ('flagged', 'watched') AND prior.reason != 'rejudged'")} AS wasFlagged
       FROM history CROSS JOIN copies ON copies.id = copy
       WHERE at >= ? AND receivedAt >= ? AND verdict = 'spam' AND ${STANDS}
       AND (reason = 'dragged' OR reason = 'user' AND ${SIDE_BEFORE} = 'inbox')
       AND NOT ${WAS_MOVED} AND NOT ${WAS_CORRECTED}`,
      ...[since, arrivedSince],
    );
  }

  /** Good mail that was in Junk: by a sweep's move, or by the hand of neither a sweep nor the user. */
  countRescues(since: number): { ours: number; others: number } {
    const good = `verdict = 'ham' AND ${STANDS} AND NOT ${WAS_CORRECTED}`;
    const wasInJunk = `(reason = 'dragged' OR copy IS NOT NULL AND ${SIDE_BEFORE} = 'junk')`;
    return {
      ours: this.count(`${good} AND ${WAS_MOVED}`, since),
      others: this.count(`${good} AND ${wasInJunk} AND NOT ${WAS_MOVED}`, since),
    };
  }

  /** The messages that the filter's score had moved within this time, and that still lie in Junk. */
  leftInJunk(after: number, until: number): { fingerprint: string; receivedAt: number }[] {
    return this.db.all(
      `SELECT history.fingerprint, receivedAt FROM history CROSS JOIN copies ON copies.id = copy
       WHERE at > ? AND at <= ? AND ${CAUGHT} AND reason = 'filter' AND side = 'junk' AND NOT gone`,
      ...[after, until],
    );
  }

  lastId(): number {
    return this.db.get<{ id: number | null }>("SELECT max(id) AS id FROM history")?.id ?? 0;
  }

  lastSweepThatMoved(): number | undefined {
    const sql = "SELECT sweep FROM history WHERE action = 'moved' ORDER BY id DESC LIMIT 1";
    return this.db.get<{ sweep: number }>(sql)?.sweep;
  }

  copyOf(id: number): number | undefined {
    return (
      this.db.get<{ copy: number | null }>("SELECT copy FROM history WHERE id = ?", id)?.copy ?? undefined
    );
  }

  requestOf(id: number): string | undefined {
    const sql = "SELECT request FROM history WHERE id = ?";
    return this.db.get<{ request: string | null }>(sql, id)?.request ?? undefined;
  }

  earlierOf(id: number): Earlier | undefined {
    const text = this.db.get<{ earlier: string | null }>(
      "SELECT earlier FROM history WHERE id = ?",
      id,
    )?.earlier;
    return text ? (JSON.parse(text) as Earlier) : undefined;
  }

  /** Says what happened instead of what was planned. */
  amend(id: number, action: Action, reason: Cause): void {
    this.db.run("UPDATE history SET action = ?, reason = ? WHERE id = ?", action, reason, id);
  }

  setUndone(id: number, undone = true): void {
    this.db.run("UPDATE history SET undone = ? WHERE id = ?", Number(undone), id);
  }

  setStarred(fingerprint: string, starred: boolean): void {
    this.db.run("UPDATE history SET starred = ? WHERE fingerprint = ?", Number(starred), fingerprint);
  }

  starred(fingerprint: string): boolean {
    return this.db.get("SELECT 1 FROM history WHERE fingerprint = ? AND starred", fingerprint) !== undefined;
  }

  prune(before: number): void {
    this.db.run(`DELETE FROM history WHERE at < ? AND NOT ${PENDING}`, before);
  }

  private count(condition: string, since: number): number {
    const sql = `SELECT count(*) AS count FROM history WHERE at >= ? AND ${condition}`;
    return this.db.get<{ count: number }>(sql, since)?.count ?? 0;
  }

  private select(rest: string, ...parameters: unknown[]): HistoryEntry[] {
    return this.db.all<Row>(`${SELECT} ${rest}`, ...parameters).map((row) => ({
      ...row,
      at: new Date(row.at).toISOString(),
      pending: row.pending === 1,
      undone: row.undone === 1,
    }));
  }
}
