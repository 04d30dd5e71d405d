import { multiselect, select } from "@clack/prompts";
import { line } from "../../config/schema/fields.js";
import type { AccountSettings } from "../../config/settings.js";
import type { Connection } from "../../imap/connection.js";
import { archiveFolders } from "../../imap/filed-folders.js";
import { type FolderEntry, isSelectable } from "../../imap/folder-names.js";
import type { Folders } from "../../imap/folder-roles.js";
import { describeFolders, folderLabel, folderUseOf } from "../../imap/folder-use.js";
import { answerTo } from "../accounts/ask.js";
import { pickJunk, supplyJunk } from "./junk-folder.js";
import { say } from "./say.js";

type Setting = "ignore" | "watch" | "junk";
type Chosen = Partial<Pick<AccountSettings["folders"], Setting>>;

const CHANGES: { value: Setting; label: string; hint?: string }[] = [
  { value: "ignore", label: "Leave some folders out", hint: "they are then never read" },
  { value: "watch", label: "Sweep more folders", hint: "if rules on your server put new mail into them" },
  { value: "junk", label: "Put spam in another folder" },
];

/** Shows which folders are used until the user is content. Gives the settings that this takes, if any. */
export async function chooseFolders(connection: Connection): Promise<Chosen | undefined> {
  if (!connection.canMove) say("warn", "This server cannot move mail safely, so spam will only be flagged.");
  const listing = await connection.listFolders();
  const found = await connection.findFolders();
  const chosen: Chosen = {};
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
  const made = Object.entries(chosen).filter(([, value]) => value?.length);
  return made.length > 0 ? Object.fromEntries(made) : undefined;
}

/** The folders that each setting could name. */
function candidatesOf(folders: Folders, listing: FolderEntry[]): Record<Setting, string[]> {
  const { junk, sent, trash, all, watch, filed, ignored } = folders;
  // The settings cannot hold a name with a control character.
  const offered = (paths: string[], ...except: (string | undefined)[]): string[] =>
    [...new Set(paths)]
      .filter((path) => !["INBOX", junk, ...except].includes(path) && line.safeParse(path).success)
      .sort((a, b) => a.localeCompare(b));
  const selectable = listing.filter(isSelectable).map(({ path }) => path);
  return {
    ignore: offered(Object.values(folderUseOf(folders)).flat()),
    watch: offered([...watch, ...filed], ...archiveFolders(listing)),
    junk: offered(selectable, sent, trash, all, ...ignored),
  };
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
