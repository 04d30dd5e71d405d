import { chmod, copyFile, cp, mkdir, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { checkBinaries } from "./binaries.js";
import { addDependency, dependenciesOf } from "./dependencies.js";
import { thirdPartyLicenses } from "./licenses.js";
import { unpackPackage } from "./registry.js";
import { NODE_VERSION, type Target, TARGETS } from "./targets.js";

export async function copyExecutable(from: string, to: string): Promise<void> {
  await mkdir(dirname(to), { recursive: true });
  await copyFile(from, to);
  await chmod(to, 0o755);
}

async function addNode({ os, node, integrity }: Target, runtime: string): Promise<void> {
  const name = os === "win32" ? "node.exe" : "node";
  const files = os === "win32" ? [`bin/${name}`] : [`bin/${name}`, "LICENSE"];
  await unpackPackage(`${node}@${NODE_VERSION}`, integrity, runtime, files);
  await rename(join(runtime, "bin", name), join(runtime, name));
  await rm(join(runtime, "bin"), { recursive: true });
  if (os !== "win32") return;
  // The package for Windows has no licence file.
  const other = TARGETS["linux-x64"];
  await unpackPackage(`${other.node}@${NODE_VERSION}`, other.integrity, runtime, ["LICENSE"]);
}

/** Fills the folder that every download holds. It is laid out like the npm package, with `runtime/` besides. */
export async function assembleProgram(target: Target, version: string, program: string): Promise<void> {
  await addNode(target, join(program, "runtime"));
  for (const name of ["dist", "docs", "package.json", "README.md", "LICENSE"]) {
    await cp(name, join(program, name), { recursive: true });
  }
  await copyFile("dist/spambroom.xpi", join(program, "spambroom.xpi"));
  const dependencies = await dependenciesOf(target);
  for (const dependency of dependencies) await addDependency(dependency, target, program);
  await writeFile(join(program, "THIRD-PARTY-LICENSES.txt"), await thirdPartyLicenses(program, dependencies));
  await writeFile(join(program, "download.json"), `${JSON.stringify({ version, builtAt: new Date() })}\n`);
  await (target.os === "win32"
    ? copyExecutable("packaging/windows/spambroom.cmd", join(program, "bin", "spambroom.cmd"))
    : copyExecutable("packaging/spambroom.sh", join(program, "bin", "spambroom")));
  await checkBinaries(program, target);
}
