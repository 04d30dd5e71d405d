import { existsSync, realpathSync } from "node:fs";

/** Folders named for a version, each with the link that its package manager points at the newest. */
const VERSIONED: [RegExp, string][] = [
  [/\/Cellar\/([^/]+)\/[^/]+\//, "/opt/$1/"],
  [/\/snap\/([^/]+)\/x?\d+\//, "/snap/$1/current/"],
];

/** Node.js reports its path with links resolved, and an upgrade by Homebrew or snap deletes that folder. */
export function lastingPath(path: string): string {
  const linked = VERSIONED.map(([folder, link]) => path.replace(folder, link)).find(
    (other) => other !== path,
  );
  return linked && existsSync(linked) && realpathSync(linked) === realpathSync(path) ? linked : path;
}
