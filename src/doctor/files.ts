import { accessSync, chmodSync, constants, existsSync, readdirSync, statfsSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { paths } from "../config/paths.js";
import { secretPath } from "../config/secrets.js";
import { settingsPath } from "../config/settings-file.js";
import type { Settings } from "../config/settings.js";
import { listLogs, logFolder } from "../log/files.js";
import { failure, type Finding, ok, warning } from "./finding.js";
import { shellWord } from "./shell-word.js";

const LOW_SPACE_MB = 100;
const MAX_NAMED = 5;

function isUsable(path: string): boolean {
  try {
    accessSync(path, constants.R_OK | constants.W_OK);
    return true;
  } catch {
    // A temporary file may have gone since it was listed.
    return !existsSync(path);
  }
}

/** The path and all below it. Nothing is opened, since closing a database would drop this process's locks on it. */
function tree(path: string): string[] {
  if (!existsSync(path)) return [];
  if (!isUsable(path)) return [path];
  const below = readdirSync(path, { withFileTypes: true });
  return [
    path,
    ...below.flatMap((entry) =>
      entry.isDirectory() ? tree(join(path, entry.name)) : join(path, entry.name),
    ),
  ];
}

function isExposed(path: string): boolean {
  // Windows guards the user's folders with access lists, which a mode does not show.
  return (
    process.platform !== "win32" && ((statSync(path, { throwIfNoEntry: false })?.mode ?? 0) & 0o077) !== 0
  );
}

/** Leaves out what lies within another of them, which a recursive command covers. */
function outermost(found: string[]): string[] {
  return found.filter((path) => !found.includes(dirname(path)));
}

function named(found: string[]): string {
  const more = found.length > MAX_NAMED ? ` and ${found.length - MAX_NAMED} more` : "";
  return found.slice(0, MAX_NAMED).join(", ") + more;
}

function logFolders(settings: Settings | undefined): string[] {
  return settings?.log.file.enabled ? [logFolder(settings.log)] : [];
}

function ownFiles(settings: Settings | undefined): string[] {
  const logs =
    settings && logFolders(settings).every(isUsable) ? listLogs(settings.log).map(({ path }) => path) : [];
  return [settingsPath(), ...tree(dirname(secretPath(""))), ...tree(paths().data), ...logs];
}

/** Takes from other users the access that `checkFiles` complains of. */
export function makePrivate(settings: Settings): void {
  for (const path of ownFiles(settings).filter(isExposed)) chmodSync(path, statSync(path).mode & 0o700);
}

/** `settings` is missing where they could not be read. */
export function checkFiles(settings: Settings | undefined): Finding[] {
  const { data } = paths();
  const all = ownFiles(settings);
  const findings: Finding[] = [];

  const exposed = outermost(all.filter(isExposed));
  if (exposed.length > 0) {
    const fix = `Run: chmod -R go-rwx ${exposed.map(shellWord).join(" ")}`;
    findings.push(
      failure("files", `Other users are given access to ${named(exposed)}.`, fix, { remedy: "make-private" }),
    );
  }
  const barred = [...all, ...logFolders(settings)].filter((path) => !isUsable(path));
  if (barred.length > 0) {
    const fix = "Make them yours again with chown and chmod. Running Spambroom once with sudo causes this.";
    findings.push(failure("files", `You cannot read and write ${named(barred)}.`, fix));
  }
  const disk = existsSync(data) ? statfsSync(data) : undefined;
  const freeMb = disk ? Math.floor((disk.bavail * disk.bsize) / 1e6) : Infinity;
  if (freeMb < LOW_SPACE_MB) {
    findings.push(
      warning("files", `Only ${freeMb} MB are free for ${data}.`, "Make room: a full disk stops sweeps."),
    );
  }
  return findings.length > 0
    ? findings
    : [ok("files", "Settings, secrets, data and logs are private and writable.")];
}
