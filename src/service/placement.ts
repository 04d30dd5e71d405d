// An archive is started from wherever it was unpacked, and that folder may be tidied away. So it copies itself.
import { existsSync, realpathSync } from "node:fs";
import { cp, mkdir, rename, rm } from "node:fs/promises";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { messageOf, UserError } from "../errors.js";
import { type Download, downloadIn, isNewer } from "./download.js";
import { callAll } from "./manager-calls.js";
import { stopEverything } from "./service.js";

const IN_APP = "Contents/Resources/program";
const SHARED_APP = "/Applications/Spambroom.app";

export interface Placement {
  /** What is copied or removed as a whole: the program's folder, or the app around it. */
  from: string;
  to: string;
  /** The program's folder at `to`. */
  folder: string;
}

/** Gives nothing on Windows, where the installer places and removes the program. */
export function placementOf({ folder }: Download, platform = process.platform): Placement | undefined {
  if (platform === "win32") return undefined;
  if (platform !== "darwin") {
    const to = join(homedir(), ".local", "lib", "spambroom");
    return { from: folder, to, folder: to };
  }
  const from = resolve(folder, "../../..");
  if (join(from, IN_APP) !== folder) {
    throw new UserError(
      `${folder} was taken out of its app.\nUnpack the download again, and open Spambroom.app.`,
    );
  }
  // One that was dragged to Applications may stay there.
  const to = from === SHARED_APP ? from : join(homedir(), "Applications", "Spambroom.app");
  return { from, to, folder: join(to, IN_APP) };
}

export function isInPlace({ from, to }: Placement): boolean {
  return existsSync(to) && realpathSync(from) === realpathSync(to);
}

/** Leaves a copy that is as new or newer alone, so that starting a forgotten download does no harm. */
export async function putInPlace(download: Download, { from, to, folder }: Placement): Promise<void> {
  const placed = downloadIn(folder);
  if (placed && existsSync(join(folder, "runtime", "node")) && !isNewer(download, placed)) return;
  const draft = `${to}.new`;
  try {
    await rm(draft, { recursive: true, force: true });
    await mkdir(dirname(to), { recursive: true });
    // Whole before anything is stopped, so that a full disk leaves the earlier version running.
    await cp(from, draft, { recursive: true });
  } catch (error) {
    await rm(draft, { recursive: true, force: true }).catch(() => {});
    throw new UserError(
      `Spambroom could not copy itself to ${to}: ${messageOf(error)}.\nCheck the free disk space and that folder's permissions.`,
    );
  }
  // The user has let this app open. Marked as a fresh download, its copy could not be started by launchd.
  if (folder !== to)
    await callAll([{ command: ["xattr", "-dr", "com.apple.quarantine", draft], mayFail: true }]);
  await stopEverything();
  await rm(to, { recursive: true, force: true });
  await rename(draft, to);
}
