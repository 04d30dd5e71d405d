// What Thunderbird's reviewers build the add-on from: its own files, and only the packages that build them.

import { strToU8 } from "fflate";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { glob } from "tinyglobby";
import { ROOT, writeArchive } from "./build.js";

export const SOURCE_ARCHIVE = join(ROOT, "dist", "spambroom-source.zip");

const FILES = [
  "LICENSE",
  "manifest.json",
  "tsconfig.json",
  "plugin/**",
  "web/**",
  "!web/browser/**",
  "src/daemon/api/types.ts",
  "scripts/add-on/{build,main}.ts",
];
const TOOLS = ["esbuild", "fflate", "tinyglobby", "tsx"];

type Versions = Record<string, string>;
type Locked = Record<string, { version: string; dependencies?: Versions; optionalDependencies?: Versions }>;

/** The lock file's entries for these packages and all that they need. */
function lockedWith(names: string[], all: Locked): Locked {
  const kept: Locked = {};
  const keep = (name: string, from: string): void => {
    const folders = from.split(/(?=\/node_modules\/)/);
    const nested = folders.map((_, at) => `${folders.slice(0, at + 1).join("")}/node_modules/${name}`);
    const path = [`node_modules/${name}`, ...nested].findLast((candidate) => candidate in all);
    if (!path || path in kept) return;
    const { dependencies, optionalDependencies } = (kept[path] = all[path]!);
    for (const needed of Object.keys({ ...dependencies, ...optionalDependencies })) keep(needed, path);
  };
  for (const name of names) keep(name, "");
  return kept;
}

export async function writeSourceArchive(path = SOURCE_ARCHIVE): Promise<void> {
  const { packages } = JSON.parse(await readFile(join(ROOT, "package-lock.json"), "utf8")) as {
    packages: Locked;
  };
  const devDependencies = Object.fromEntries(
    TOOLS.map((name) => [name, packages[`node_modules/${name}`]!.version]),
  );
  const identity = { name: "spambroom-add-on", version: packages[""]!.version };
  const own = { ...identity, license: "MIT", devDependencies };
  const json = (value: object): Uint8Array => strToU8(`${JSON.stringify(value, null, 2)}\n`);
  const files: Record<string, Uint8Array> = {
    "README.md": await readFile(join(ROOT, "scripts", "add-on", "source-readme.md")),
    "package.json": json({
      ...own,
      private: true,
      type: "module",
      scripts: { build: "tsx scripts/add-on/main.ts" },
    }),
    "package-lock.json": json({
      ...identity,
      lockfileVersion: 3,
      requires: true,
      packages: { "": own, ...lockedWith(TOOLS, packages) },
    }),
  };
  for (const name of (await glob(FILES, { cwd: ROOT })).sort())
    files[name] = await readFile(join(ROOT, name));
  await writeArchive(path, files);
}
