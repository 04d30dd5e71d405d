import { join } from "node:path";
import { accountFolder } from "../config/paths.js";
import {
  judge,
  type Judgement,
  type Readiness,
  readinessOf,
  senderWeight,
  weigh,
} from "../filter/calibration.js";
import type { Classifier, Label, Reason } from "../filter/classifier.js";
import type { ClassifierOptions } from "../filter/create.js";
import { type Evidence, hasLabel } from "../filter/evidence.js";
import type { Familiarity } from "../filter/familiarity.js";
import type { Sketch } from "../filter/near-copies.js";
import { isStale } from "../filter/staleness.js";
import { NEEDED } from "../filter/threshold.js";
import { log, type Log } from "../log/log.js";
import type { Excerpt } from "../message/excerpt.js";
import { hasDump } from "../store/adjustments.js";
import { removeUnusedWeights } from "../store/checkpoints.js";
import type { Database } from "../store/database.js";
import { ExampleStore, type Labelled, type Outcome, type Source, type Urgency } from "../store/examples.js";
import { eraseLearning, noteChange, openLearningDatabase, stateOf } from "../store/learning-database.js";
import { waitForLock } from "../store/lock.js";
import { buildInBackground, type RebuildOptions } from "./background-build.js";
import { driftOf, type Drift } from "./drift.js";
import { LiveClassifier } from "./live-classifier.js";
import { packExcerpt, unpackExcerpt } from "./packing.js";
import type { CheckpointDetails, FilterSettings, Question } from "./recipe.js";

export type { FilterSettings, Outcome, Question, Source };

export interface Example extends Labelled {
  excerpt: Excerpt;
}

/** An example whose excerpt may already have been through `packExcerpt`. */
export interface NewExample extends Labelled {
  excerpt: Excerpt | Uint8Array;
}

export interface Summary extends Readiness {
  classifier: ClassifierOptions["classifier"];
  /** Examples in the store. */
  ham: number;
  spam: number;
  /** Examples of ham that the last rebuild left out because they look like spam. */
  suspects: number;
  builtAt: string | null;
  /** There are examples but no usable checkpoint, so `ready` says little until the next rebuild. */
  awaitsBuild: boolean;
  /** The good examples are so old that any new mail may look like spam. */
  stale: boolean;
}

const REASONS_PER_SIDE = 5;

/** `null` opens the model that is used when there is no account. */
export function openModel(account: string | null, settings: FilterSettings): Model {
  return new Model(accountFolder(account), settings, account === null ? log : log.forAccount(account));
}

/** One account's filter. The examples are the truth, and the classifier a cache that follows them. */
export class Model {
  /** For work on the store as a whole: backups, dumps, and many look-ups in one snapshot. */
  readonly database: Database;
  private readonly examples: ExampleStore;
  private readonly live: LiveClassifier;
  private readonly options: ClassifierOptions;
  private readonly closing = new AbortController();

  constructor(
    private readonly folder: string,
    readonly settings: FilterSettings,
    private readonly log: Log,
  ) {
    this.database = openLearningDatabase(folder, {
      onDamaged: (keptAs) => log.error(`The database of examples was damaged, and is kept as ${keptAs}.`),
    });
    this.options = { classifier: settings.classifier, tokens: settings.tokens };
    this.examples = new ExampleStore(this.database);
    this.live = new LiveClassifier(this.database, this.options);
  }

  /** Changes when the examples were lost to damage or erased, so that folders must be read again. */
  get identity(): string {
    return stateOf(this.database).identity;
  }

  /** For reading its tables. What it is made to learn directly is not stored. */
  get classifier(): Classifier {
    return this.live.current().classifier;
  }

  /** Whether `rebuild` would take in something that the classifier lacks. */
  get needsRebuild(): boolean {
    const details = this.live.checkpoint()?.details;
    if (!details) return !this.isEmpty();
    return details.revision !== stateOf(this.database).revision || this.drift(details) !== "slight";
  }

  /** False while it has examples that it has never been built from. Its scores then mean little. */
  get isBuilt(): boolean {
    return this.live.checkpoint() !== undefined || this.isEmpty();
  }

  /** Whether any example has been stored that counts only after a rebuild. */
  get hasWaiting(): boolean {
    return this.examples.waitingAfter(this.live.checkpoint()?.details.builtUpTo ?? 0) > 0;
  }

  /**
   * Call before judging. It rebuilds if there is no usable checkpoint, as after a change of classifier,
   * or if the classifier has drifted too far to act on. A score that is `onlyShown` does not wait for that.
   */
  async prepare({ onlyShown, ...options }: RebuildOptions & { onlyShown?: boolean } = {}): Promise<void> {
    // Loading is what finds damaged weights, but is wasted where there is no checkpoint at all.
    const details = (this.live.isLoaded || this.live.checkpoint()) && this.live.current().checkpoint?.details;
    const due = details ? !onlyShown && this.drift(details) === "unsafe" : !this.isEmpty();
    if (due) await this.rebuild(options);
  }

  judge(excerpt: Excerpt, familiarity?: Familiarity): Judgement & { raw: number } {
    return this.judgeAsNow()(excerpt, familiarity);
  }

  /** For a batch: asks the store only once whether anything has been taught. */
  judgeAsNow(): Model["judge"] {
    const { classifier, calibration } = this.live.current();
    return (excerpt, familiarity) => {
      const weighed = weigh(classifier, classifier.features(excerpt));
      return { raw: weighed.raw, ...judge(calibration, weighed, this.settings, familiarity) };
    };
  }

  /** The strongest reasons for calling it spam, and against. */
  explain(excerpt: Excerpt, familiarity: Familiarity = "stranger"): { for: Reason[]; against: Reason[] } {
    const ofSender = senderWeight(familiarity, this.settings);
    const reasons = [...(ofSender ? [ofSender] : []), ...this.classifier.explain(excerpt)].sort(
      (a, b) => Math.abs(b.weight) - Math.abs(a.weight),
    );
    return {
      for: reasons.filter(({ weight }) => weight > 0).slice(0, REASONS_PER_SIDE),
      against: reasons.filter(({ weight }) => weight < 0).slice(0, REASONS_PER_SIDE),
    };
  }

  /** Stores examples so that they count in the very next score, in every process. */
  teach(...examples: NewExample[]): Outcome[] {
    const outcomes = this.put(examples, "taught");
    if (outcomes.length > 0 && this.live.checkpoint()) this.live.saveIfBehind();
    return outcomes;
  }

  /** Stores many examples cheaply. They count after the next rebuild. */
  store(examples: NewExample[]): Outcome[] {
    return this.put(examples, "stored");
  }

  /** The same for examples whose label is in doubt. A few of them are no reason to rebuild. */
  note(examples: NewExample[]): Outcome[] {
    return this.put(examples, "noted");
  }

  /** Counts from the next rebuild. */
  setEvidence(changed: { fingerprint: string; evidence: Evidence }[]): void {
    this.database.transaction(() => {
      for (const { fingerprint, evidence } of changed) {
        const seq = this.examples.find(fingerprint)?.seq;
        if (seq !== undefined) this.examples.setEvidence(seq, evidence);
      }
    });
  }

  /** Calls for a rebuild, since the mailbox now says something else about the examples. */
  reconsider(): void {
    this.database.transaction(() => noteChange(this.database, { needsRebuild: true }));
  }

  /** Gives how many of them had been learned. */
  forget(...fingerprints: string[]): number {
    return this.examples.remove(fingerprints);
  }

  /** Forgets everything, and leaves no trace of it in the files. Gives the number of examples erased. */
  erase(): number {
    const { ham, spam } = this.examples.counts();
    eraseLearning(this.database);
    removeUnusedWeights(this.database);
    this.database.shrink();
    return ham + spam;
  }

  labelOf(fingerprint: string): { label: Label; source: Source } | undefined {
    const found = this.examples.find(fingerprint);
    return found && { label: found.label, source: found.source };
  }

  exampleOf(fingerprint: string): Example | undefined {
    const found = this.examples.find(fingerprint);
    const excerpt = found && unpackExcerpt(this.examples.packedExcerpt(found.seq));
    if (!excerpt) return undefined;
    const { label, source, receivedAt, evidence } = found;
    return { fingerprint, excerpt, label, source, receivedAt, ...(evidence && { evidence }) };
  }

  /** Trains afresh from the examples, in another process. Judging and teaching go on meanwhile. */
  async rebuild({ onProgress, signal: given }: RebuildOptions = {}): Promise<{ suspects: string[] }> {
    const signal = AbortSignal.any(given ? [given, this.closing.signal] : [this.closing.signal]);
    let waited = false;
    const lock = await waitForLock(join(this.folder, "rebuild.lock"), {
      signal,
      onWait: () => (waited = true),
    });
    try {
      // Whoever held the lock may have done the work.
      if (waited && !this.needsRebuild) return { suspects: this.suspects() };
      // The cap may have been lowered since the last example came.
      this.store([]);
      const damaged = await buildInBackground(
        { folder: this.folder, options: this.options },
        { onProgress, signal },
      );
      if (damaged > 0) this.log.warn(`Left out ${damaged} stored examples whose excerpts are damaged.`);
      signal.throwIfAborted();
      return { suspects: this.suspects() };
    } finally {
      lock.release();
    }
  }

  /** Fingerprints of the ham that the last rebuild left out because it looks like spam. */
  suspects(): string[] {
    return (this.live.checkpoint()?.details.suspects ?? []).filter((fingerprint) => {
      const known = this.examples.find(fingerprint);
      return known?.label === "ham" && known.source !== "user" && hasLabel(known.evidence);
    });
  }

  /** What the last rebuild could not settle, the question whose answer teaches most first. */
  questions(): Question[] {
    return this.live.checkpoint()?.details.questions ?? [];
  }

  /** Undefined for a classifier that cannot tell near-copies. */
  sketchOf(excerpt: Excerpt): Sketch | undefined {
    const { classifier } = this;
    return classifier.sketch?.(classifier.features(excerpt));
  }

  summary(): Summary {
    const details = this.live.checkpoint()?.details;
    const saved = details && readinessOf(details.calibration);
    // A model that was ready stays so, and then its weights need not be loaded.
    const { ready, needed } = saved?.ready ? saved : readinessOf(this.live.current().calibration);
    const { byArrival, byHeaders } = details?.recency ?? {};
    const counts = this.examples.counts();
    const lacking = (label: Label): number =>
      details ? needed[label] : Math.max(0, NEEDED[label] - counts[label]);
    return {
      classifier: this.settings.classifier,
      ...counts,
      ready,
      // Examples that await their first build are not lacking.
      needed: { ham: lacking("ham"), spam: lacking("spam") },
      suspects: this.suspects().length,
      builtAt: details?.builtAt ?? null,
      awaitsBuild: !details && !this.isEmpty(),
      stale: Boolean((byArrival && isStale(byArrival, Date.now())) || (byHeaders && isStale(byHeaders))),
    };
  }

  /** Frees the weights until they are next needed. An idle model does so by itself. */
  release(): void {
    this.live.release();
  }

  /** Also ends a rebuild that is under way. */
  close(): void {
    this.closing.abort();
    this.release();
    this.database.close();
  }

  private drift(details: CheckpointDetails): Drift {
    const newer = this.examples.taughtAfter(details.upTo);
    return driftOf(details, { newer, waiting: this.examples.waitingAfter(details.builtUpTo) }, this.settings);
  }

  private isEmpty(): boolean {
    const { ham, spam } = this.examples.counts();
    return ham + spam === 0 && !hasDump(this.database, this.settings.classifier);
  }

  private put(examples: NewExample[], urgency: Urgency): Outcome[] {
    const packed = examples.map(({ excerpt, ...labelled }) => ({
      ...labelled,
      packed: excerpt instanceof Uint8Array ? excerpt : packExcerpt(excerpt),
    }));
    return this.examples.put(packed, { urgency, cap: this.settings.maxExamples });
  }
}
