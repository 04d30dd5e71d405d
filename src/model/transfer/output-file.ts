import { createWriteStream, realpathSync, rmSync, statSync } from "node:fs";
import { dirname } from "node:path";
import type { Writable } from "node:stream";
import { replaceFile as putInPlace } from "../../config/replace-file.js";
import { codeOf, UserError } from "../../errors.js";
import { describeStorageError } from "../../store/errors.js";

/**
 * Lets `write` fill and end a stream. A file is 0600 and appears whole or not at all, so a failure
 * never costs the previous backup. "-" is standard output.
 */
export async function writeOutput(path: string, write: (output: Writable) => Promise<void>): Promise<void> {
  try {
    if (path === "-") return await write(process.stdout);
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory())
      throw new UserError(`${path} is a folder.\nGive the name of a file to write.`);
    // A pipe or a device must be written to, not replaced.
    if (existing && !existing.isFile()) return await write(createWriteStream(path));
    await replaceFile(existing ? realpathSync(path) : path, write);
  } catch (error) {
    // A reader that has seen enough, such as `head`, is no failure.
    if (path === "-" && codeOf(error) === "EPIPE") return;
    if (codeOf(error) === "ENOENT")
      throw new UserError(`Cannot write ${path}: there is no folder ${dirname(path)}.`);
    throw describeStorageError(error, path);
  }
}

async function replaceFile(file: string, write: (output: Writable) => Promise<void>): Promise<void> {
  const draft = `${file}.${process.pid}.partial`;
  const output = createWriteStream(draft, { flags: "wx", mode: 0o600, flush: true });
  try {
    await write(output);
    putInPlace(draft, file);
  } catch (error) {
    if (!output.closed) await new Promise<void>((resolve) => output.destroy().once("close", resolve));
    rmSync(draft, { force: true });
    throw error;
  }
}
