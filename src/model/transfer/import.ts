import { UserError } from "../../errors.js";
import { DumpError, kindOfDump } from "../../filter/classic/dump-lines.js";
import { adjust } from "../../store/adjustments.js";
import { removeUnusedWeights } from "../../store/checkpoints.js";
import type { Database } from "../../store/database.js";
import { ExampleStore, type Outcome, type PackedExample } from "../../store/examples.js";
import { eraseLearning } from "../../store/learning-database.js";
import type { Model } from "../model.js";
import { CLASSICS, LIMITS, type Classic } from "./backup-format.js";
import { importDump } from "./dumps.js";
import { ContentError, linesOf, readText } from "./input-text.js";
import { readBackup } from "./read-backup.js";

export type Imported = ({ kind: "backup" } & Record<Outcome, number>) | { kind: "dump"; classifier: Classic };

export interface ImportOptions {
  /** Erase what has been learned, instead of adding to it. */
  replace?: boolean;
}

/** Takes in a backup or a classic classifier's dump, whole or not at all. It counts after the next rebuild. */
export async function importFile(model: Model, path: string, options: ImportOptions = {}): Promise<Imported> {
  const pieces = readText(path);
  try {
    let start = "";
    while (start.trim() === "" && start.length < LIMITS.lineLength) {
      const next = await pieces.next();
      if (next.done) throw new ContentError("it is empty");
      start += next.value;
    }
    const whole = (async function* () {
      yield start;
      yield* pieces;
    })();
    return await (start.trimStart().startsWith("{") ? takeBackup : takeDump)(model, whole, options);
  } catch (error) {
    if (!(error instanceof ContentError || error instanceof DumpError)) throw error;
    const name = path === "-" ? "standard input" : path;
    throw new UserError(`Cannot import ${name}: ${error.message}.\nNothing was changed.`);
  } finally {
    await pieces.return(undefined);
  }
}

async function takeDump(
  model: Model,
  pieces: AsyncIterable<string>,
  options: ImportOptions,
): Promise<Imported> {
  let text = "";
  for await (const piece of pieces) {
    text += piece;
    if (text.length > LIMITS.dumpBytes)
      throw new ContentError("it is not a backup, and a dump may have 64 MB at most");
  }
  const classifier = kindOfDump(text);
  if (!classifier) {
    throw new ContentError('it is neither a backup from "model export" nor a dump from "model tokens --out"');
  }
  commit(model.database, options, () => importDump(model.database, classifier, text));
  return { kind: "dump", classifier };
}

/** The examples wait in a temporary table, so that neither memory nor the write lock is held while reading. */
async function takeBackup(
  model: Model,
  pieces: AsyncIterable<string>,
  options: ImportOptions,
): Promise<Imported> {
  const { database } = model;
  database.run(
    "CREATE TEMP TABLE IF NOT EXISTS staged (fingerprint, label, source, receivedAt, evidence, packed)",
  );
  try {
    const { examples, dumps, minCount } = await readBackup(linesOf(pieces, LIMITS.lineLength), (example) =>
      database.run(
        "INSERT INTO staged VALUES (@fingerprint, @label, @source, @receivedAt, @evidence, @packed)",
        example,
      ),
    );
    function* staged(): Generator<PackedExample> {
      for (let row = 1; row <= examples; row++)
        yield database.get("SELECT * FROM staged WHERE rowid = ?", row)!;
    }
    const tally = { added: 0, relabelled: 0, unchanged: 0, overruled: 0 };
    commit(database, options, () => {
      const cap = model.settings.maxExamples;
      for (const outcome of new ExampleStore(database).put(staged(), { urgency: "stored", cap }))
        tally[outcome]++;
      for (const classifier of CLASSICS)
        if (dumps[classifier]) importDump(database, classifier, dumps[classifier]);
      if (minCount > 1) adjust(database, "tokens", { minCount });
    });
    return { kind: "backup", ...tally };
  } finally {
    database.run("DROP TABLE IF EXISTS temp.staged");
  }
}

function commit(database: Database, { replace }: ImportOptions, change: () => void): void {
  database.transaction(() => {
    if (replace) eraseLearning(database);
    change();
  });
  if (replace) removeUnusedWeights(database);
}
