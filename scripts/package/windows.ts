import { readdir, stat, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { glob } from "tinyglobby";
import { ensurePrograms } from "../support/debian.js";
import { mustRun } from "../support/processes.js";
import { windowsIcon } from "./icons.js";
import { type Job, PACK_LIMIT_MS } from "./job.js";
import { assembleProgram } from "./program.js";

async function compile(script: string, defined: Record<string, string | number>): Promise<void> {
  const definitions = Object.entries(defined).map(([name, value]) => `-D${name}=${value}`);
  const args = ["-V2", "-WX", ...definitions, `packaging/windows/${script}`];
  await mustRun("makensis", args, { timeoutMs: PACK_LIMIT_MS });
}

async function kilobytesIn(folder: string): Promise<number> {
  const files = await glob("**", { cwd: folder, dot: true, absolute: true });
  const sizes = await Promise.all(files.map(async (file) => (await stat(file)).size));
  return Math.round(sizes.reduce((sum, size) => sum + size) / 1024);
}

export async function packForWindows({ target, version, scratch, stem }: Job): Promise<string> {
  await ensurePrograms({ makensis: "nsis" });
  const program = join(scratch, "program");
  await assembleProgram(target, version, program);
  // Windows takes only numbers for a version.
  const common = { VERSION: version.replace(/[-+].*/, ""), ICON: join(scratch, "spambroom.ico") };
  await writeFile(common.ICON, await windowsIcon());
  await compile("launcher.nsi", { ...common, OUTPUT: join(program, "Spambroom.exe") });

  const deletions = (await readdir(program, { withFileTypes: true })).map(
    (entry) => `${entry.isDirectory() ? "RMDir /r" : "Delete"} "$INSTDIR\\${entry.name}"\n`,
  );
  const DELETIONS = join(scratch, "deletions.nsh");
  await writeFile(DELETIONS, deletions.join(""));
  const OUTPUT = `${stem}-setup.exe`;
  await compile("installer.nsi", {
    ...common,
    OUTPUT,
    DELETIONS,
    PROGRAM: program,
    KILOBYTES: await kilobytesIn(program),
  });
  return OUTPUT;
}
