import { join } from "node:path";
import { accountFolder } from "../config/paths.js";
import { judge, forecast, type Judgement, type Forecast } from "../filter/calibration.js";
import type { Classifier, Label, Reason } from "../filter/classifier.js";
import type { ClassifierOptions } from "../filter/create.js";
import { NEEDED } from "../filter/threshold.js";
import { log, type Log } from "../log/log.js";
import type { Excerpt } from "../message/excerpt.js";
import { hasDump } from "../store/adjustments.js";
import { removeUnusedWeights } from "../store/checkpoints.js";
import type { Database } from "../store/database.js";
import { ExampleStore, type Labelled, type Outcome, type Source } from "../store/examples.js";
import { eraseLearning, openLearningDatabase, stateOf } from "../store/learning-database.js";
import { waitForLock } from "../store/lock.js";
import { buildInBackground, type RebuildOptions } from "./background-build.js";
import { driftOf, type Drift } from "./drift.js";
import { LiveClassifier } from "./live-classifier.js";
import { packExcerpt, unpackExcerpt } from "./packing.js";
import type { CheckpointDetails, FilterSettings } from "./recipe.js";

export type { FilterSettings, Outcome, Source };

export interface Example extends Labelled {
  excerpt: Excerpt;
}

/** An example whose excerpt may already have been through `packExcerpt`. */
export interface NewExample extends Labelled {
  excerpt: Excerpt | Uint8Array;
}

export interface Summary extends Forecast {
  classifier: ClassifierOptions["classifier"];
  /** Examples in the store. */
  ham: number;
  spam: number;
  /** Examples of ham that the last rebuild left out because they look like spam. */
  suspects: number;
  builtAt: string | null;
  /** There are examples but no usable checkpoint, so the forecast says little until the next rebuild. */
  awaitsBuild: boolean;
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

  judge(excerpt: Excerpt): Judgement & { raw: number } {
    return this.judgeAsNow()(excerpt);
  }

  /** For a batch: asks the store only once whether anything has been taught. */
  judgeAsNow(): Model["judge"] {
    const { classifier, calibration } = this.live.current();
    return (excerpt) => {
      const raw = classifier.score(classifier.features(excerpt));
      return { raw, ...judge(calibration, raw, this.settings) };
    };
  }

  /** The strongest reasons for calling it spam, and against. */
  explain(excerpt: Excerpt): { for: Reason[]; against: Reason[] } {
    const reasons = this.classifier.explain(excerpt);
    return {
      for: reasons.filter(({ weight }) => weight > 0).slice(0, REASONS_PER_SIDE),
      against: reasons.filter(({ weight }) => weight < 0).slice(0, REASONS_PER_SIDE),
    };
  }

  /** Stores examples so that they count in the very next score, in every process. */
  teach(...examples: NewExample[]): Outcome[] {
    const outcomes = this.put(examples, true);
    if (outcomes.length > 0 && this.live.checkpoint()) this.live.saveIfBehind();
    return outcomes;
  }

  /** Stores many examples cheaply. They count after the next rebuild. */
  store(examples: NewExample[]): Outcome[] {
    return this.put(examples, false);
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
    return { fingerprint, excerpt, label: found.label, source: found.source, receivedAt: found.receivedAt };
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
      return known?.label === "ham" && known.source !== "user";
    });
  }

  summary(): Summary {
    const details = this.live.checkpoint()?.details;
    const saved = details && forecast(details.calibration, this.settings);
    // A few more examples hardly move a trained model's rates, so they are not worth loading its weights.
    const rates =
      saved?.ready && !this.live.isLoaded ? saved : forecast(this.live.current().calibration, this.settings);
    const counts = this.examples.counts();
    const lacking = (label: Label): number =>
      details ? rates.needed[label] : Math.max(0, NEEDED[label] - counts[label]);
    return {
      classifier: this.settings.classifier,
      ...counts,
      ...rates,
      // Examples that await their first build are not lacking.
      needed: { ham: lacking("ham"), spam: lacking("spam") },
      suspects: this.suspects().length,
      builtAt: details?.builtAt ?? null,
      awaitsBuild: !details && !this.isEmpty(),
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
    return driftOf(details, this.examples.taughtAfter(details.upTo), this.settings);
  }

  private isEmpty(): boolean {
    const { ham, spam } = this.examples.counts();
    return ham + spam === 0 && !hasDump(this.database, this.settings.classifier);
  }

  private put(examples: NewExample[], taught: boolean): Outcome[] {
    const packed = examples.map(({ excerpt, ...labelled }) => ({
      ...labelled,
      packed: excerpt instanceof Uint8Array ? excerpt : packExcerpt(excerpt),
    }));
    return this.examples.put(packed, { taught, cap: this.settings.maxExamples });
  }
}
