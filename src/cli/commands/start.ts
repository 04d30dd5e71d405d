import type { Command } from "commander";
import { UserError } from "../../errors.js";
import { examples } from "../options.js";

interface Options {
  open: boolean;
  desktop?: boolean;
}

/** Lets the download's lasting copy do the rest, so that the service is given its paths. */
async function goOnIn(folder: string): Promise<void> {
  const { spawn } = await import("node:child_process");
  const args = [`${folder}/dist/cli/main.js`, ...process.argv.slice(2)];
  const child = spawn(`${folder}/runtime/node`, args, { stdio: "inherit" });
  process.exitCode = await new Promise<number>((resolve, reject) => {
    child.on("error", reject).on("exit", (code) => resolve(code ?? 1));
  });
}

async function start({ open, desktop }: Options): Promise<void> {
  const { ensureRunning, placeDownload } = await import("../../service/start.js");
  const { openPage } = await import("../open-page.js");
  const { print } = await import("../output.js");
  const copy = await placeDownload();
  if (copy) return goOnIn(copy);
  const lines = await ensureRunning();
  if (!desktop) for (const line of lines.length > 0 ? lines : ["Spambroom is already running."]) print(line);
  if (open && !(await openPage({ waitMs: 5000 })) && desktop) {
    throw new UserError(
      "Spambroom is running, but no browser opened its page.\nChoose a default browser in your system's settings, then start Spambroom again.",
    );
  }
}

export function register(program: Command): void {
  program
    .command("start")
    .description("run Spambroom in the background, now and at every login, and open its page")
    .option("--no-open", "do not open the page")
    .option("--desktop", "show a failure in a window, for a menu entry")
    .addHelpText("after", examples("spambroom start", "spambroom start --no-open"))
    .action(async (options: Options) => {
      const { showingFailure } = await import("../../service/dialogs.js");
      await (options.desktop ? showingFailure(() => start(options)) : start(options));
    });
}
