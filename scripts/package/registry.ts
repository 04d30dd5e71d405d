import { createHash } from "node:crypto";
import { mkdir, mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { mustRun } from "../support/processes.js";

const FETCH_LIMIT_MS = 10 * 60_000;

/** Unpacks an npm package, or only these files of it. npm's cache spares every fetch but the first. */
export async function unpackPackage(
  spec: string,
  integrity: string,
  into: string,
  only: string[] = [],
): Promise<void> {
  const scratch = await mkdtemp(join(tmpdir(), "spambroom-fetch-"));
  try {
    const args = ["pack", spec, "--prefer-offline", "--ignore-scripts", "--loglevel=error"];
    const archive = join(
      scratch,
      (await mustRun("npm", args, { cwd: scratch, timeoutMs: FETCH_LIMIT_MS })).trim(),
    );
    const found = `sha512-${createHash("sha512")
      .update(await readFile(archive))
      .digest("base64")}`;
    if (found !== integrity)
      throw new Error(`${spec} has the checksum ${found}, where ${integrity} is pinned.`);
    await mkdir(into, { recursive: true });
    const members = only.map((file) => `package/${file}`);
    await mustRun("tar", [
      "-xzf",
      archive,
      "-C",
      into,
      "--strip-components=1",
      "--no-same-owner",
      ...members,
    ]);
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
