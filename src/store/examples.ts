import type { Label } from "../filter/classifier.js";
import { type Evidence, WITHOUT_LABEL } from "../filter/evidence.js";
import type { Database } from "./database.js";
import { noteChange } from "./learning-database.js";

/** Where a label came from: a folder, good mail that the user kept, the user's verdict, or `learn`. */
export type Source = "folder" | "kept" | "user" | "file";

/** "overruled": the store holds the opposite label from a weightier source, and keeps that. */
export type Outcome = "added" | "relabelled" | "unchanged" | "overruled";

export interface Labelled {
  fingerprint: string;
  label: Label;
  source: Source;
  /** Milliseconds since 1970. A fraction may break ties. */
  receivedAt: number;
  /** What was seen of it, where its label is only a folder's. */
  evidence?: Evidence | null;
}

export interface PackedExample extends Labelled {
  packed: Uint8Array;
}

/** `seq` rises with each example stored. */
export interface Listed extends Labelled {
  seq: number;
}

const WEIGHT: Record<Source, number> = { kept: 0, folder: 0, file: 1, user: 2 };
const DAY_MS = 86_400_000;
const COLUMNS = "seq, fingerprint, label, source, received_at AS receivedAt, evidence";

/** When an example counts: at once, after a rebuild that is then due, or whenever the next one comes. */
export type Urgency = "taught" | "stored" | "noted";

/** The labelled excerpts from which every model is built. */
export class ExampleStore {
  constructor(private readonly database: Database) {}

  /** Stores all or none, then evicts down to `cap`. Only a `taught` example is replayed on top of the checkpoint. */
  put(examples: Iterable<PackedExample>, { urgency, cap }: { urgency: Urgency; cap: number }): Outcome[] {
    return this.database.transaction(() => {
      let changed = false;
      let needsRebuild = false;
      const outcomes = Array.from(examples, (example): Outcome => {
        const known = this.find(example.fingerprint);
        const outcome = outcomeOf(example, known);
        if (outcome === "overruled") return outcome;
        if (known && outcome === "unchanged" && WEIGHT[example.source] <= WEIGHT[known.source])
          return outcome;
        if (known) this.database.run("DELETE FROM examples WHERE seq = ?", known.seq);
        this.insert(example, urgency === "taught");
        changed = true;
        needsRebuild ||= urgency === "stored" || known !== undefined;
        return outcome;
      });
      const evicted = this.evict(cap);
      if (changed || evicted > 0) noteChange(this.database, { needsRebuild });
      return outcomes;
    });
  }

  /** Gives how many of them were there. */
  remove(fingerprints: string[]): number {
    return this.database.transaction(() => {
      const removed = fingerprints.filter(
        (fingerprint) => this.database.run("DELETE FROM examples WHERE fingerprint = ?", fingerprint).changes,
      );
      if (removed.length > 0) noteChange(this.database, { needsRebuild: true });
      return removed.length;
    });
  }

  find(fingerprint: string): Listed | undefined {
    return this.database.get(`SELECT ${COLUMNS} FROM examples WHERE fingerprint = ?`, fingerprint);
  }

  packedExcerpt(seq: number): Uint8Array | undefined {
    return this.database.get<{ packed: Uint8Array }>("SELECT packed FROM excerpts WHERE seq = ?", seq)
      ?.packed;
  }

  /** In the order in which they were stored. */
  list(): Listed[] {
    return this.database.all(`SELECT ${COLUMNS} FROM examples ORDER BY seq`);
  }

  taughtAfter(seq: number): Listed[] {
    return this.database.all(`SELECT ${COLUMNS} FROM examples WHERE taught AND seq > ? ORDER BY seq`, seq);
  }

  /** How many that were stored after this one wait for a rebuild. */
  waitingAfter(seq: number): number {
    return this.database.get<{ n: number }>(
      "SELECT count(*) AS n FROM examples WHERE seq > ? AND NOT taught",
      seq,
    )!.n;
  }

  setEvidence(seq: number, evidence: Evidence): void {
    this.database.run("UPDATE examples SET evidence = ? WHERE seq = ?", evidence, seq);
  }

  /** Of the examples that have a label. */
  counts(): Record<Label, number> {
    const counts = this.held();
    const unlabelled = this.database.all<{ label: Label; n: number }>(
      "SELECT label, count(*) AS n FROM examples WHERE evidence IN (SELECT value FROM json_each(?)) GROUP BY +label",
      JSON.stringify(WITHOUT_LABEL),
    );
    for (const { label, n } of unlabelled) counts[label] -= n;
    return counts;
  }

  private held(): Record<Label, number> {
    const count = (label: Label): number =>
      this.database.get<{ n: number }>("SELECT count(*) AS n FROM examples WHERE label = ?", label)!.n;
    return { ham: count("ham"), spam: count("spam") };
  }

  private insert(example: PackedExample, taught: boolean): void {
    const { fingerprint, label, source, receivedAt, evidence, packed } = example;
    // A forged date must not make a message the newest for ever.
    const time = Number.isFinite(receivedAt) && receivedAt < Date.now() + DAY_MS ? receivedAt : Date.now();
    const { lastInsertRowid } = this.database.run(
      "INSERT INTO examples (fingerprint, label, source, received_at, taught, evidence) VALUES (?, ?, ?, ?, ?, ?)",
      ...[fingerprint, label, source, time, Number(taught), evidence],
    );
    this.database.run("INSERT INTO excerpts VALUES (?, ?)", lastInsertRowid, packed);
  }

  /** Each class has a right to half the room, and may use what the other leaves free. */
  private evict(cap: number): number {
    const counts = this.held();
    const excess = counts.ham + counts.spam - cap;
    if (excess <= 0) return 0;
    const hamKept = Math.min(counts.ham, Math.max(Math.ceil(cap / 2), cap - counts.spam));
    const evicted = { ham: counts.ham - hamKept, spam: excess - (counts.ham - hamKept) };
    for (const [label, count] of Object.entries(evicted)) {
      this.database.run(
        `DELETE FROM examples WHERE seq IN
           (SELECT seq FROM examples WHERE label = ? ORDER BY source = 'user', received_at, seq LIMIT ?)`,
        ...[label, count],
      );
    }
    return excess;
  }
}

function outcomeOf(example: Labelled, known: Labelled | undefined): Outcome {
  if (!known) return "added";
  if (known.label === example.label) return "unchanged";
  return WEIGHT[example.source] < WEIGHT[known.source] ? "overruled" : "relabelled";
}
