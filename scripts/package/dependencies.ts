// The node_modules of a download: what package-lock.json gives that platform, less all that only a compiler reads.
import { cp, readFile, rm } from "node:fs/promises";
import { join, posix, relative } from "node:path";
import { glob } from "tinyglobby";
import { unpackPackage } from "./registry.js";
import type { Target } from "./targets.js";

interface Locked {
  /** Only where it differs from the folder's. */
  name?: string;
  version: string;
  integrity: string;
  license?: string;
  os?: string[];
  cpu?: string[];
  libc?: string[];
  hasInstallScript?: boolean;
  dependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
}

export interface Dependency extends Locked {
  name: string;
  /** As in `node_modules/a/node_modules/b`. */
  path: string;
}

const HEADERS_ONLY = ["node-addon-api", "nan"];
const NEVER_LOADED = /\.(map|[cm]?ts)$|(^|\/)(readme|changelog|history)\.md$/i;

/** Where Node.js would find `name` from the package at `from`. */
function locate(lock: Record<string, Locked>, from: string, name: string): string | undefined {
  const path = posix.join(from, "node_modules", name);
  if (path in lock) return path;
  return from
    ? locate(lock, from.slice(0, Math.max(0, from.lastIndexOf("/node_modules/"))), name)
    : undefined;
}

function belongs({ name, os, cpu, libc, hasInstallScript }: Dependency, target: Target): boolean {
  // What has to be built is for older versions of Node.js, as better-sqlite3 12 is, or else optional.
  if (hasInstallScript || HEADERS_ONLY.includes(name)) return false;
  return (
    (os?.includes(target.os) ?? true) &&
    (cpu?.includes(target.cpu) ?? true) &&
    (libc?.includes("glibc") ?? true)
  );
}

export async function dependenciesOf(target: Target): Promise<Dependency[]> {
  const lock = (
    JSON.parse(await readFile("package-lock.json", "utf8")) as { packages: Record<string, Locked> }
  ).packages;
  const found = new Map<string, Dependency>();
  const follow = (from: string): void => {
    for (const name of Object.keys({ ...lock[from]?.dependencies, ...lock[from]?.optionalDependencies })) {
      const path = locate(lock, from, name);
      if (!path || found.has(path)) continue;
      const dependency = { name, ...(lock[path] as Locked), path };
      if (!belongs(dependency, target)) continue;
      found.set(path, dependency);
      follow(path);
    }
  };
  follow("");
  return [...found.values()].sort((one, other) => one.name.localeCompare(other.name));
}

async function isInstalled({ path, version }: Dependency): Promise<boolean> {
  const manifest = await readFile(join(path, "package.json"), "utf8").catch(() => "{}");
  return (JSON.parse(manifest) as Partial<Locked>).version === version;
}

export async function addDependency(
  dependency: Dependency,
  { os, cpu }: Target,
  program: string,
): Promise<void> {
  const { name, version, integrity, path } = dependency;
  const folder = join(program, path);
  if (await isInstalled(dependency)) {
    const filter = (file: string): boolean =>
      relative(path, file) !== "node_modules" && !NEVER_LOADED.test(file);
    await cp(path, folder, { recursive: true, filter });
  } else {
    await unpackPackage(`${name}@${version}`, integrity, folder);
  }
  if (name !== "better-sqlite3") return;
  const spare = await glob(["{deps,src,build}/**", "prebuilds/*", `!prebuilds/${os}-${cpu}.node`], {
    cwd: folder,
  });
  for (const file of [...spare, "deps", "src", "build"])
    await rm(join(folder, file), { recursive: true, force: true });
}
