import { type Zippable, zipSync } from "fflate";
import { readFile, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { glob } from "tinyglobby";
import { macIcon } from "./icons.js";
import type { Job } from "./job.js";
import { assembleProgram, copyExecutable } from "./program.js";

/** A zip entry has a mode only if it says that it was made on Unix. */
const UNIX = 3;

export async function packForMac({ target, version, scratch, stem }: Job): Promise<string> {
  const contents = join(scratch, "Spambroom.app", "Contents");
  await assembleProgram(target, version, join(contents, "Resources", "program"));
  await copyExecutable("packaging/macos/start.sh", join(contents, "MacOS", "Spambroom"));
  await writeFile(join(contents, "Resources", "spambroom.icns"), await macIcon());
  const plist = await readFile("packaging/macos/Info.plist", "utf8");
  await writeFile(join(contents, "Info.plist"), plist.replaceAll("@VERSION@", version));

  const entries: Zippable = {};
  for (const path of (await glob("**", { cwd: scratch, dot: true })).sort()) {
    const mode = (await stat(join(scratch, path))).mode & 0o100 ? 0o100755 : 0o100644;
    entries[path] = [await readFile(join(scratch, path)), { os: UNIX, attrs: mode * 2 ** 16 }];
  }
  await writeFile(`${stem}.zip`, zipSync(entries));
  return `${stem}.zip`;
}
