import { multiselect, select } from "@clack/prompts";
import type { Connection } from "../../imap/connection.js";
import { describeFolders, folderLabel, folderUseOf } from "../../imap/folder-use.js";
import { CANNOT_MOVE, candidatesOf, type ChosenFolders, folderSettings } from "../../setup/folders.js";
import { answerTo } from "../accounts/ask.js";
import { pickJunk, supplyJunk } from "./junk-folder.js";
import { say } from "./say.js";

type Setting = "ignore" | "watch" | "junk";

const CHANGES: { value: Setting; label: string; hint?: string }[] = [
  { value: "ignore", label: "Leave some folders out", hint: "they are then never read" },
  { value: "watch", label: "Sweep more folders", hint: "if rules on your server put new mail into them" },
  { value: "junk", label: "Put spam in another folder" },
];

/** Shows which folders are used until the user is content. Gives the settings that this takes, if any. */
export async function chooseFolders(connection: Connection): Promise<ChosenFolders | undefined> {
  if (!connection.canMove) say("warn", CANNOT_MOVE);
  const listing = await connection.listFolders();
  const found = await connection.findFolders();
  const chosen: ChosenFolders = {};
  if (found.junk === undefined) chosen.junk = await supplyJunk(connection, candidatesOf(found, listing).junk);
  for (;;) {
    const folders = await connection.findFolders(undefined, chosen);
    say(
      "info",
      ["These folders will be read:", ...describeFolders(folderUseOf(folders), Infinity)].join("\n"),
    );
    const candidates = candidatesOf(folders, listing);
    // Where Junk was missing, that question has just been answered.
    const changes = CHANGES.filter(
      ({ value }) => candidates[value].length > 0 && (value !== "junk" || found.junk),
    );
    const setting = await askForChange(changes);
    if (setting === "none") break;
    if (setting === "junk") chosen.junk = await pickJunk(candidates.junk);
    else chosen[setting] = await pickSeveral(setting, candidates[setting], chosen[setting]);
  }
  return folderSettings(chosen);
}

async function askForChange(changes: typeof CHANGES): Promise<Setting | "none"> {
  if (changes.length === 0) return "none";
  const options = [{ value: "none" as const, label: "Yes, it is fine as it is" }, ...changes];
  return answerTo(select<Setting | "none">({ message: "Is that right?", options }));
}

function pickSeveral(
  setting: "ignore" | "watch",
  paths: string[],
  initialValues?: string[],
): Promise<string[]> {
  const question =
    setting === "ignore"
      ? "Which should be left out, with their subfolders?"
      : "Which should be swept for spam too?";
  return answerTo(
    multiselect({
      message: `${question} Space ticks a folder, Enter goes on.`,
      options: paths.map((value) => ({ value, label: folderLabel(value) })),
      initialValues,
      required: false,
      maxItems: 12,
    }),
  );
}
