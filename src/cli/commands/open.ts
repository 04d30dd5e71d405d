import { type Command, Option } from "commander";
import { examples, jsonOption } from "../options.js";

interface Options {
  print?: boolean;
  signOut?: boolean;
  json?: boolean;
}

async function open(options: Options): Promise<void> {
  const { openPage, signInLink, signOutBrowsers } = await import("../open-page.js");
  const { notice, print, printJson } = await import("../output.js");
  if (options.signOut) {
    const signedOut = await signOutBrowsers();
    if (options.json) return printJson({ signedOut });
    return print(`Signed out ${signedOut} ${signedOut === 1 ? "browser" : "browsers"}.`);
  }
  if (options.json) return printJson(await signInLink());
  if (!options.print) return void (await openPage({ waitMs: 0 }));
  print((await signInLink()).url);
  notice("The link works once, within 10 minutes.");
}

export function register(program: Command): void {
  program
    .command("open")
    .description("open the daemon's page in your browser, signed in by a one-time link")
    .option("--print", "only print the link, for a browser elsewhere")
    .addOption(new Option("--sign-out", "sign every browser out instead").conflicts("print"))
    .addOption(jsonOption())
    .addHelpText("after", examples("spambroom open", "spambroom open --print"))
    .action(open);
}
