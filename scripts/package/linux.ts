import { copyFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { mustRun } from "../support/processes.js";
import { type Job, PACK_LIMIT_MS } from "./job.js";
import { assembleProgram, copyExecutable } from "./program.js";

export async function packForLinux({ target, version, scratch, stem }: Job): Promise<string> {
  const folder = join(scratch, basename(stem));
  await assembleProgram(target, version, join(folder, "program"));
  await copyExecutable("packaging/linux/start.sh", join(folder, "Start Spambroom"));
  await copyFile("packaging/linux/README.txt", join(folder, "README.txt"));
  const archive = `${stem}.tar.gz`;
  const impersonal = ["--owner=0", "--group=0", "--numeric-owner", "--mode=u+rw,go=rX"];
  await mustRun("tar", ["-czf", archive, ...impersonal, "-C", scratch, basename(stem)], {
    timeoutMs: PACK_LIMIT_MS,
  });
  return archive;
}
