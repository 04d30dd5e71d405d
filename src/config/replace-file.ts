import { renameSync } from "node:fs";
import { codeOf } from "../errors.js";

const ATTEMPTS = 10;
const PAUSE_MS = 50;

/** How Windows refuses to rename a file, or to rename over one, that another process has open. */
export function isInUse(error: unknown): boolean {
  return codeOf(error) === "EBUSY" || codeOf(error) === "EPERM";
}

/** Puts a finished draft in a file's place, and waits out a reader or a virus scanner that has either open. */
export function replaceFile(draft: string, file: string): void {
  for (let attempt = 1; ; attempt++) {
    try {
      return renameSync(draft, file);
    } catch (error) {
      if (!isInUse(error) || attempt === ATTEMPTS) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
    }
  }
}
