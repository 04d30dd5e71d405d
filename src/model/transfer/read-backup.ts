import type { PackedExample } from "../../store/examples.js";
import { packExcerpt } from "../packing.js";
import { BACKUP, backupHead, backupLine, LIMITS, type Classic } from "./backup-format.js";
import { ContentError } from "./input-text.js";

export interface BackupContents {
  examples: number;
  /** Empty where there is none. */
  dumps: Record<Classic, string>;
  minCount: number;
}

/** Checks every line and hands on the examples, which count only if it returns. */
export async function readBackup(
  lines: AsyncIterable<string>,
  onExample: (example: PackedExample) => void,
): Promise<BackupContents> {
  const contents: BackupContents = { examples: 0, dumps: { tokens: "", unigram: "" }, minCount: 1 };
  let place: "head" | "body" | "end" = "head";
  let number = 0;
  for await (const line of lines) {
    number++;
    if (line.trim() === "") continue;
    if (place === "head") {
      checkHead(parseJson(line));
      place = "body";
      continue;
    }
    const { data: record } = backupLine.safeParse(parseJson(line));
    if (!record || place === "end") throw new ContentError(`it is damaged at line ${number}`);
    if (record.kind === "example") {
      if (++contents.examples > LIMITS.examples)
        throw new ContentError(`it has over ${LIMITS.examples} examples`);
      const { fingerprint, label, source, receivedAt, evidence = null, excerpt } = record;
      onExample({ fingerprint, label, source, receivedAt, evidence, packed: packExcerpt(excerpt) });
    } else if (record.kind === "dump") {
      const dump = (contents.dumps[record.classifier] += record.text);
      if (dump.length > LIMITS.dumpBytes) throw new ContentError("it holds a dump of more than 64 MB");
    } else if (record.kind === "purge") {
      contents.minCount = record.minCount;
    } else {
      if (record.examples !== contents.examples) {
        throw new ContentError(
          `it is damaged: it holds ${contents.examples} examples and should hold ${record.examples}`,
        );
      }
      place = "end";
    }
  }
  if (place !== "end") throw new ContentError("it is cut off");
  return contents;
}

function checkHead(value: unknown): void {
  const { data: head } = backupHead.safeParse(value);
  if (!head) throw new ContentError('it is not a backup from "model export"');
  if (head.version > BACKUP.version) {
    throw new ContentError(
      `a newer version of Spambroom wrote it (format ${head.version}), so upgrade to read it`,
    );
  }
}

function parseJson(line: string): unknown {
  try {
    return JSON.parse(line);
  } catch {
    return undefined;
  }
}
