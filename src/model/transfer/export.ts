import { pipeline } from "node:stream/promises";
import { createGzip } from "node:zlib";
import type { Label } from "../../filter/classifier.js";
import { hasLabel } from "../../filter/evidence.js";
import { adjustmentOf } from "../../store/adjustments.js";
import type { Database } from "../../store/database.js";
import { ExampleStore } from "../../store/examples.js";
import { unpackExcerpt } from "../packing.js";
import { BACKUP, CLASSICS } from "./backup-format.js";
import { writeOutput } from "./output-file.js";

const DUMP_PIECE_LENGTH = 100_000;

/** `damaged` examples could not be read, and were left out. */
export type Exported = Record<Label | "damaged", number>;

/** Writes the labelled examples and the dumps, as they were at one moment, as gzipped JSON lines. */
export async function exportBackup(database: Database, path: string): Promise<Exported> {
  const exported = { ham: 0, spam: 0, damaged: 0 };

  function* records(): Generator<object> {
    yield { ...BACKUP, createdAt: new Date().toISOString() };
    const store = new ExampleStore(database);
    for (const { seq, evidence, ...labelled } of store.list()) {
      // A reader that knows nothing of evidence would take deleted mail for good.
      if (!hasLabel(evidence)) continue;
      const excerpt = unpackExcerpt(store.packedExcerpt(seq));
      exported[excerpt ? labelled.label : "damaged"]++;
      if (excerpt) yield { kind: "example", ...labelled, ...(evidence && { evidence }), excerpt };
    }
    for (const classifier of CLASSICS) {
      const { dump, minCount } = adjustmentOf(database, classifier);
      if (minCount > 1) yield { kind: "purge", minCount };
      for (let at = 0; dump !== null && at < dump.length; at += DUMP_PIECE_LENGTH) {
        yield { kind: "dump", classifier, text: dump.slice(at, at + DUMP_PIECE_LENGTH) };
      }
    }
    yield { kind: "end", examples: exported.ham + exported.spam };
  }

  function* lines(): Generator<string> {
    for (const record of records()) yield `${JSON.stringify(record)}\n`;
  }

  await database.longSnapshot(() => writeOutput(path, (output) => pipeline(lines, createGzip(), output)));
  return exported;
}
