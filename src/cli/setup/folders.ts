import { select } from "@clack/prompts";
import type { Connection } from "../../imap/connection.js";
import { RefusedError } from "../../imap/errors.js";
import { isSelectable } from "../../imap/folder-names.js";
import { printable } from "../../printable.js";
import { answerTo } from "../accounts/ask.js";
import { say } from "./say.js";

/** Settles the Junk folder. Gives its path only where it would not be found by itself next time. */
export async function chooseJunk(connection: Connection): Promise<string | undefined> {
  const { junk, sent, trash } = await connection.findFolders();
  const named = (path: string | undefined): string => (path === undefined ? "not found" : printable(path));
  say("info", `Folders\nJunk   ${named(junk)}\nSent   ${named(sent)}\nTrash  ${named(trash)}`);
  if (!connection.canMove) say("warn", "This server cannot move mail safely, so spam will only be flagged.");
  const others = (await connection.listFolders())
    .filter(isSelectable)
    .map(({ path }) => path)
    .filter((path) => !["INBOX", junk, sent, trash].includes(path));
  if (junk !== undefined && others.length === 0) return undefined;

  const options = [
    { value: "usual", label: junk === undefined ? "In a new folder, Junk" : `In ${printable(junk)}` },
    ...(others.length > 0 ? [{ value: "other", label: "In another folder" }] : []),
    ...(junk === undefined
      ? [{ value: "none", label: "Nowhere", hint: "there is then no spam to learn from" }]
      : []),
  ];
  const choice = await answerTo(select({ message: "Where does spam belong?", options }));
  if (choice === "other") {
    const folders = others.sort().map((value) => ({ value, label: printable(value) }));
    return answerTo(select({ message: "Which folder?", options: folders, maxItems: 12 }));
  }
  if (choice === "usual" && junk === undefined) await createJunk(connection);
  return undefined;
}

async function createJunk(connection: Connection): Promise<void> {
  try {
    say("success", `Created ${printable(await connection.createFolder("Junk"))}.`);
  } catch (error) {
    if (!(error instanceof RefusedError)) throw error;
    say("warn", `${error.message}\nCreate it in your web mail. Until then, spam is only flagged.`);
  }
}
