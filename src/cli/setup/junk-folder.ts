import { select } from "@clack/prompts";
import type { Connection } from "../../imap/connection.js";
import { folderLabel } from "../../imap/folder-use.js";
import { printable } from "../../printable.js";
import { createJunk } from "../../setup/folders.js";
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
  if (choice !== "new") return undefined;
  const created = await createJunk(connection);
  if ("path" in created) say("success", `Created ${printable(created.path)}.`);
  else say("warn", created.warning);
  return undefined;
}
