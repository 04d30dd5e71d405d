import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { replaceFile } from "../../config/replace-file.js";
import { accountFolder } from "../../config/paths.js";
import { codeOf } from "../../errors.js";

// A rebuild groups mail afresh, so each question that is listed leaves a file with its fingerprints. The id is
// their hash, and so can never come to mean other messages.

const VERSION = 1;
const ID = /^[0-9a-f]{12}$/;
const KEPT_MS = 30 * 86_400_000;

function folderOf(account: string): string {
  return join(accountFolder(account), "questions");
}

function idOf(fingerprints: string[]): string {
  return createHash("sha256").update(fingerprints.join()).digest("hex").slice(0, 12);
}

/** Gives the id under which these messages can be answered for. The first is the one that is shown. */
export function saveQuestion(account: string, [shown, ...others]: string[]): string {
  const fingerprints = [shown!, ...others.sort()];
  const id = idOf(fingerprints);
  const file = join(folderOf(account), `${id}.json`);
  const draft = `${file}.${process.pid}.tmp`;
  mkdirSync(folderOf(account), { recursive: true, mode: 0o700 });
  writeFileSync(draft, JSON.stringify({ version: VERSION, fingerprints }), { mode: 0o600 });
  replaceFile(draft, file);
  return id;
}

/** Gives nothing for an id that was never listed, has expired, or whose file is damaged. */
export function fingerprintsOf(account: string, id: string): string[] | undefined {
  if (!ID.test(id)) return undefined;
  try {
    const text = readFileSync(join(folderOf(account), `${id}.json`), "utf8");
    const { version, fingerprints }: { version?: number; fingerprints?: string[] } = { ...JSON.parse(text) };
    return version === VERSION && Array.isArray(fingerprints) && idOf(fingerprints) === id
      ? fingerprints
      : undefined;
  } catch (error) {
    if (error instanceof SyntaxError || codeOf(error) === "ENOENT") return undefined;
    throw error;
  }
}

/** Call it once a question has been saved. */
export function dropOldQuestions(account: string): void {
  for (const name of readdirSync(folderOf(account))) {
    const file = join(folderOf(account), name);
    const listedAt = statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (listedAt < Date.now() - KEPT_MS) rmSync(file, { force: true });
  }
}
