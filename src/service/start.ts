import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { paths } from "../config/paths.js";
import { loadSettings } from "../config/settings.js";
import { runningDaemons } from "../daemon/running-daemons.js";
import { UserError } from "../errors.js";
import { logFolder } from "../log/files.js";
import { waitForLock } from "../store/lock.js";
import { currentDownload } from "./download.js";
import { addToMenu } from "./menu.js";
import { isInPlace, placementOf, putInPlace } from "./placement.js";
import { installAnyService, isServiceInstalled, stopEverything } from "./service.js";
import { stopDaemons, waitUntil } from "./stopping.js";

const DAEMON_WAIT_MS = 60_000;

/** An impatient second click waits for the first, and then finds nothing left to do. */
async function oneAtATime<T>(work: () => Promise<T>): Promise<T> {
  const lock = await waitForLock(join(paths().data, "start.lock"));
  try {
    return await work();
  } finally {
    lock.release();
  }
}

/** Copies a download that runs from where it was unpacked, and gives the folder of the copy to go on with. */
export async function placeDownload(): Promise<string | undefined> {
  const download = currentDownload();
  const placement = download && placementOf(download);
  if (!placement) return undefined;
  if (isInPlace(placement)) return void (await addToMenu(placement.folder));
  await oneAtATime(() => putInPlace(download, placement));
  return placement.folder;
}

/** Sees to it that this version's daemon runs, now and after every login. Gives the lines to show. */
export function ensureRunning(): Promise<string[]> {
  return oneAtATime(async () => {
    // A daemon would fail on a mistake in the settings with nobody there to read why.
    const settings = loadSettings();
    // An app can be replaced under its running daemon, so the service's build is noted.
    const note = join(paths().data, "service-build.json");
    const download = currentDownload();
    const build = JSON.stringify(download);
    if (download && (await readFile(note, "utf8").catch(() => "")) !== build) await stopEverything();
    await stopDaemons(runningDaemons().filter(({ publicOrigin }) => publicOrigin === undefined));
    if (runningDaemons().length > 0 && (!download || isServiceInstalled())) return [];

    await stopDaemons();
    const lines = await installAnyService();
    if (download) await writeFile(note, build, { mode: 0o600 });
    if (await waitUntil(() => runningDaemons().length > 0, DAEMON_WAIT_MS)) return lines;
    throw new UserError(
      `Spambroom is installed, but did not start within a minute.\nRestart the computer and try again. The log in ${logFolder(settings.log)} may say why.`,
    );
  });
}
