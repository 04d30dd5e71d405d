import { mkdir, mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import type { Job } from "./job.js";
import { packForLinux } from "./linux.js";
import { packForMac } from "./macos.js";
import { type TargetName, TARGETS } from "./targets.js";
import { packForWindows } from "./windows.js";

const PACKERS = { linux: packForLinux, darwin: packForMac, win32: packForWindows } satisfies Record<
  string,
  (job: Job) => Promise<string>
>;

/** Makes one download of what is in `dist/`, and gives its path. */
export async function buildDownload(name: TargetName, folder: string): Promise<string> {
  const target = TARGETS[name];
  const { version } = JSON.parse(await readFile("package.json", "utf8")) as { version: string };
  const scratch = await mkdtemp(join(tmpdir(), "spambroom-package-"));
  try {
    await mkdir(folder, { recursive: true });
    return await PACKERS[target.os]({
      target,
      version,
      scratch,
      stem: resolve(folder, `spambroom-${version}-${name}`),
    });
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}
