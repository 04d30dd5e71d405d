// Windows for someone who started Spambroom by a click, and so sees nothing that it prints.
// On Windows, Spambroom.exe and the uninstaller show their own.
import { execFile } from "node:child_process";
import { mkdtemp, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { messageOf } from "../errors.js";
import { xmlText } from "./xml.js";

const TITLE = "Spambroom";
const ANSWER_LIMIT_MS = 10 * 60_000;

/** Whether the first of these programs that is installed ended well. Nothing if none is. */
async function firstInstalled(commands: string[][]): Promise<boolean | undefined> {
  for (const [program = "", ...args] of commands) {
    const error = await new Promise<{ code?: unknown } | null>((resolve) =>
      execFile(program, args, { timeout: ANSWER_LIMIT_MS }, resolve),
    );
    if (error?.code !== "ENOENT") return error === null;
  }
  return undefined;
}

/** The text is passed as an argument, so that nothing in it is read as AppleScript. */
function appleDialog(text: string, buttons: string): string[] {
  const script = [
    "on run words_",
    "activate",
    `display dialog (item 1 of words_) with title "${TITLE}" ${buttons}`,
    "end run",
  ];
  return ["osascript", ...script.flatMap((line) => ["-e", line]), text];
}

export async function tell(text: string, platform = process.platform): Promise<void> {
  if (platform === "win32") return;
  if (platform === "darwin")
    return void (await firstInstalled([appleDialog(text, 'buttons {"OK"} default button 1')]));
  const shown = await firstInstalled([
    ["zenity", "--info", "--no-markup", `--title=${TITLE}`, `--text=${text}`],
    ["kdialog", "--title", TITLE, "--msgbox", text],
  ]);
  if (shown !== undefined) return;
  // A desktop with neither still has a browser.
  const page = join(await mkdtemp(join(tmpdir(), "spambroom-")), "message.html");
  const body = `<h1>${TITLE}</h1><p style="white-space: pre-wrap">${xmlText(text)}</p>`;
  await writeFile(page, `<!doctype html><meta charset="utf-8"><title>${TITLE}</title>${body}\n`);
  await firstInstalled([["xdg-open", page]]);
}

/** The answer that changes nothing is the default. Gives nothing where no window can ask. */
export function confirm(
  question: string,
  { yes, no }: { yes: string; no: string },
  platform = process.platform,
): Promise<boolean | undefined> {
  if (platform === "darwin")
    return firstInstalled([
      appleDialog(question, `buttons {"${no}", "${yes}"} default button 1 cancel button 1`),
    ]);
  return firstInstalled([
    [
      "zenity",
      "--question",
      "--no-markup",
      "--default-cancel",
      `--title=${TITLE}`,
      `--text=${question}`,
      `--ok-label=${yes}`,
      `--cancel-label=${no}`,
    ],
    ["kdialog", "--title", TITLE, "--yes-label", yes, "--no-label", no, "--warningyesno", question],
  ]);
}

export async function showingFailure(work: () => Promise<void>): Promise<void> {
  try {
    await work();
  } catch (error) {
    await tell(messageOf(error));
    throw error;
  }
}
