import type { Label, Verdict } from "../../filter/classifier.js";
import type { Database } from "../database.js";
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
  | "mode"
  | "no-junk-folder"
  | "cannot-move"
  | "dragged"
  | "undo"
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
  example: { label: Label; source: "folder" | "kept" | "user" | "file"; receivedAt: number } | null;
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

type Row = Omit<HistoryEntry, "at" | "pending" | "undone"> & { at: number; pending: number; undone: number };

const PENDING = "EXISTS (SELECT 1 FROM tasks WHERE entry = history.id)";
const SELECT = `SELECT id, at, action, fingerprint, subject, sender, score, verdict, reason, folder,
  ${PENDING} AS pending, undone FROM history`;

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
    return this.select(
      `WHERE action IN ('unsure', 'flagged') AND NOT undone
       AND EXISTS (SELECT 1 FROM copies WHERE copies.id = copy AND side = 'inbox' AND NOT gone)
       AND NOT EXISTS (SELECT 1 FROM verdicts WHERE verdicts.fingerprint = history.fingerprint AND label IS NOT NULL)
       AND NOT EXISTS (SELECT 1 FROM history later WHERE later.fingerprint = history.fingerprint
         AND later.copy = history.copy AND later.id > history.id AND NOT later.undone)
       ORDER BY id DESC LIMIT ?`,
      limit,
    );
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
       WHERE at >= ? AND at < ? AND NOT (action = 'corrected' AND undone) GROUP BY action`,
      since.getTime(),
      until.getTime(),
    );
    const count = (action: Action): number => rows.find((row) => row.action === action)?.count ?? 0;
    return Object.fromEntries(ACTIONS.map((action) => [action, count(action)])) as Record<Action, number>;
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

  private select(rest: string, ...parameters: unknown[]): HistoryEntry[] {
    return this.db.all<Row>(`${SELECT} ${rest}`, ...parameters).map((row) => ({
      ...row,
      at: new Date(row.at).toISOString(),
      pending: row.pending === 1,
      undone: row.undone === 1,
    }));
  }
}
