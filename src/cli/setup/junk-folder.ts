import { select } from "@clack/prompts";
import type { Connection } from "../../imap/connection.js";
import { RefusedError } from "../../imap/errors.js";
import { folderLabel } from "../../imap/folder-use.js";
import { printable } from "../../printable.js";
import { answerTo } from "../accounts/ask.js";
import { say } from "./say.js";

export function pickJunk(candidates: string[]): Promise<string> {
  const options = candidates.map((value) => ({ value, label: folderLabel(value) }));
  return answerTo(select({ message: "Which folder?", options, maxItems: 12 }));
}

/** For an account without a Junk folder. Gives a path only where it would not be found by itself next time. */
export async function supplyJunk(connection: Connection, candidates: string[]): Promise<string | undefined> {
  const options = [
    { value: "new", label: "In a new folder, Junk" },
    ...(candidates.length > 0 ? [{ value: "other", label: "In another folder" }] : []),
    { value: "none", label: "Nowhere", hint: "spam is then only flagged" },
  ];
  const choice = await answerTo(
    select({ message: "No Junk folder was found. Where does spam belong?", options }),
  );
  if (choice === "other") return pickJunk(candidates);
  if (choice === "new") await createJunk(connection);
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
