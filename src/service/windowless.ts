import { join } from "node:path";
import type { Launch } from "./definition.js";
import { currentDownload } from "./download.js";
import { keeperCommand } from "./keeper.js";

export interface WindowsCommand {
  program: string;
  /** Already quoted. */
  args: string;
}

/** Starts the keeper on Windows, where node.exe by itself would open a console window. */
export function windowless(launch: Launch, file: string): WindowsCommand {
  const download = currentDownload();
  if (download) return { program: join(download.folder, "Spambroom.exe"), args: `/keep "${file}"` };
  const words = keeperCommand(launch, file).map((word) => `"${word}"`);
  return { program: "conhost.exe", args: `--headless ${words.join(" ")}` };
}
