import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

/** A Spambroom that `npm run package` made, with Node.js inside. */
export interface Download {
  /** Holds `download.json`, `dist/` and `runtime/`. */
  folder: string;
  version: string;
  builtAt: string;
}

export function downloadIn(folder: string): Download | undefined {
  try {
    const { version, builtAt } = JSON.parse(readFileSync(join(folder, "download.json"), "utf8")) as Download;
    return version && builtAt ? { folder, version, builtAt } : undefined;
  } catch {
    // A clone or an npm package has no such file, and a damaged copy is as good as none.
    return undefined;
  }
}

/** Gives nothing in a clone or an npm package. */
export function currentDownload(): Download | undefined {
  return downloadIn(resolve(fileURLToPath(new URL("../..", import.meta.url))));
}

export function isNewer(one: Download, other: Download): boolean {
  const byVersion = one.version.localeCompare(other.version, "en", { numeric: true });
  return byVersion === 0 ? one.builtAt > other.builtAt : byVersion > 0;
}
