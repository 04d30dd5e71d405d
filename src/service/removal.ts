import { readdir, rm, rmdir } from "node:fs/promises";
import { basename, dirname } from "node:path";
import { paths } from "../config/paths.js";
import { eraseSecret, secretPath } from "../config/secrets.js";
import { UserError } from "../errors.js";
import { confirm, showingFailure, tell } from "./dialogs.js";
import { currentDownload } from "./download.js";
import { removeFromMenu } from "./menu.js";
import { placementOf } from "./placement.js";
import { stopEverything } from "./service.js";

/** Gives a line for each password that stays in the keyring. */
async function erase(): Promise<string[]> {
  const left: string[] = [];
  // By the secrets' files, since the settings may be unreadable.
  const files = await readdir(dirname(secretPath(""))).catch(() => []);
  for (const file of files.filter((name) => name.endsWith(".json"))) {
    const entry = await eraseSecret(decodeURIComponent(basename(file, ".json")));
    if (entry) left.push(`The keyring did not erase Spambroom's entry "${entry}". Delete it there.`);
  }
  for (const folder of Object.values(paths()))
    await rm(folder, { recursive: true, force: true, maxRetries: 10 });
  // On Windows and Linux, the logs' folder lies in one more that is Spambroom's own.
  const aroundLogs = dirname(paths().logs);
  if (basename(aroundLogs) === "spambroom") await rmdir(aroundLogs).catch(() => {});
  return left;
}

/** Gives the lines to show. */
export async function removeProgram({ eraseData }: { eraseData: boolean }): Promise<string[]> {
  if (eraseData && process.env.SPAMBROOM_HOME) {
    throw new UserError(
      `SPAMBROOM_HOME names ${paths().config}, which may hold other files too.\nRemove Spambroom without erasing, then delete that folder yourself.`,
    );
  }
  await stopEverything();
  // Before the program goes, since it takes the program to reach the keyring.
  const aboutData = eraseData
    ? ["Settings, passwords and what was learned are erased.", ...(await erase())]
    : ["Settings and what was learned are kept."];
  const download = currentDownload();
  const placement = download && placementOf(download);
  if (!placement) return ["Spambroom is stopped, and its service is removed.", ...aboutData];
  await removeFromMenu(placement.folder);
  await rm(placement.to, { recursive: true, force: true });
  return ["Spambroom is removed.", ...aboutData];
}

export function removeFromDesktop(): Promise<void> {
  return showingFailure(async () => {
    const question = "Remove Spambroom? It stops filtering, and your mail stays as it is.";
    // Where no window can ask, the click on "Remove Spambroom" is the answer, and the data stays.
    if ((await confirm(question, { yes: "Remove", no: "Cancel" })) === false) return;
    const eraseData = await confirm("Also erase its settings, passwords and what it has learned?", {
      yes: "Erase",
      no: "Keep",
    });
    await tell((await removeProgram({ eraseData: eraseData === true })).join("\n"));
  });
}
