import type { Label } from "../filter/classifier.js";
import { createClassifier, savedFromDump, type ClassifierOptions } from "../filter/create.js";
import { TokenClassifier } from "../filter/classic/tokens.js";
import { train } from "../filter/training/train.js";
import type { Progress } from "../progress.js";
import { adjustmentOf } from "../store/adjustments.js";
import { CheckpointStore } from "../store/checkpoints.js";
import type { Database } from "../store/database.js";
import { ExampleStore, type Listed } from "../store/examples.js";
import { openLearningDatabase, stateOf } from "../store/learning-database.js";
import { mapInThreads } from "../threads/pool.js";
import { gatherEvidence, type KnownSender } from "./ledger-evidence.js";
import featuresTask from "./features-task.js";
import { unpackExcerpt } from "./packing.js";
import { recenciesOf } from "./recency.js";
import { recipeOf, type CheckpointDetails } from "./recipe.js";

export interface BuildJob {
  folder: string;
  options: ClassifierOptions;
}

/** Features take a few kilobytes a message. Those of older examples are made when they are learned. */
const MOST_AHEAD = 20_000;
/** With fewer examples, a further thread costs more than it gains. */
const FEWEST_FOR_THREADS = 5000;
const BATCH_EXAMPLES = 100;

class DamagedExcerptError extends Error {}

/**
 * Trains a model from the stored examples and saves it as the checkpoint. It blocks its thread.
 * It reads one snapshot: what is taught meanwhile is newer than the checkpoint, and so is replayed.
 * Gives the number of examples that were left out because their excerpts are damaged.
 */
export async function buildCheckpoint(
  { folder, options }: BuildJob,
  onProgress: (progress: Progress) => void,
): Promise<number> {
  const database = openLearningDatabase(folder);
  try {
    // Read first, so that a change in the mailbox during the build calls for another.
    const { revision } = stateOf(database);
    const senders = gatherEvidence(folder, database);
    const { identity, details, weights, damaged } = await database.longSnapshot(() =>
      build(database, { options, senders, revision }, onProgress),
    );
    new CheckpointStore<CheckpointDetails>(database, options.classifier).save(details, weights, { identity });
    return damaged;
  } finally {
    database.close();
  }
}

async function build(
  database: Database,
  {
    options,
    senders,
    revision,
  }: { options: ClassifierOptions; senders: Map<number, KnownSender>; revision: number },
  onProgress: (progress: Progress) => void,
) {
  const { identity } = stateOf(database);
  const store = new ExampleStore(database);
  const stored = store.list();
  const { dump, minCount } = adjustmentOf(database, options.classifier);
  const start = dump === null ? undefined : savedFromDump(options, dump);
  const reader = createClassifier(options);
  const ahead = await featuresAhead(store, stored.slice(-MOST_AHEAD), options, onProgress);

  const trainOn = (examples: Listed[]) => {
    const lazy = examples.map(({ seq, label, source, evidence }) => ({
      label,
      source,
      evidence,
      ...senders.get(seq),
      features() {
        if (ahead.get(seq) !== undefined) return ahead.get(seq);
        const excerpt = unpackExcerpt(store.packedExcerpt(seq));
        if (!excerpt) throw new DamagedExcerptError();
        return reader.features(excerpt);
      },
    }));
    const report = (done: number, total: number) => onProgress({ step: "Building the model", done, total });
    return { examples, ...train(() => createClassifier(options, start?.slice()), lazy, report) };
  };

  let trained: ReturnType<typeof trainOn>;
  try {
    trained = trainOn(inLearningOrder(stored));
  } catch (error) {
    if (!(error instanceof DamagedExcerptError)) throw error;
    trained = trainOn(inLearningOrder(stored.filter(({ seq }) => unpackExcerpt(store.packedExcerpt(seq)))));
  }
  const { classifier, calibration, learnedAs, suspects, doubts, examples } = trained;
  const fingerprintAt = (index: number): string => examples[index]!.fingerprint;
  const learned = (label: Label): Listed[] => examples.filter((_, index) => learnedAs[index] === label);
  const upTo = stored.at(-1)?.seq ?? 0;
  if (classifier instanceof TokenClassifier) classifier.table.purge(minCount);
  const details: CheckpointDetails = {
    recipe: recipeOf(options),
    revision,
    builtAt: new Date().toISOString(),
    built: stored.length,
    learnedSince: { ham: 0, spam: 0 },
    builtUpTo: upTo,
    upTo,
    calibration,
    suspects: suspects.map(fingerprintAt),
    questions: doubts.map(({ members, likely }) => ({ fingerprints: members.map(fingerprintAt), likely })),
    recency: recenciesOf(store, { ham: learned("ham"), spam: learned("spam") }),
  };
  return { identity, details, weights: classifier.save(), damaged: stored.length - examples.length };
}

/** Making features is most of a build, and the only part that several cores can share. Gives them by `seq`. */
async function featuresAhead(
  store: ExampleStore,
  examples: Listed[],
  options: ClassifierOptions,
  onProgress: (progress: Progress) => void,
): Promise<Map<number, unknown>> {
  const ahead = new Map<number, unknown>();
  if (examples.length < FEWEST_FOR_THREADS) return ahead;
  function* batches(): Generator<(Uint8Array | undefined)[]> {
    for (let start = 0; start < examples.length; start += BATCH_EXAMPLES)
      yield examples.slice(start, start + BATCH_EXAMPLES).map(({ seq }) => store.packedExcerpt(seq));
  }
  for await (const batch of mapInThreads(featuresTask, options, batches(), { startAfter: 0 })) {
    for (const features of batch) ahead.set(examples[ahead.size]!.seq, features);
    onProgress({ step: "Reading the examples", done: ahead.size, total: examples.length });
  }
  return ahead;
}

/** Mail by its arrival, then the user's verdicts as they were given, so that the latest one wins. */
function inLearningOrder(stored: Listed[]): Listed[] {
  const byArrival = stored
    .filter(({ source }) => source !== "user")
    .sort((a, b) => a.receivedAt - b.receivedAt);
  return [...byArrival, ...stored.filter(({ source }) => source === "user")];
}
