import { type Command, InvalidArgumentError, Option } from "commander";
import type { AddOptions } from "../accounts/add.js";
import type { SignInOptions } from "../accounts/sign-in-options.js";
import { examples, jsonOption } from "../options.js";

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) >= 1 && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError("Give a port from 1 to 65535, such as 993.");
}

function withSignInOptions(command: Command): Command {
  const ways = ["passwordStdin", "passwordCommand", "passwordEnv", "oauth"];
  const way = (flags: string, description: string): Option => {
    const option = new Option(flags, description);
    return option.conflicts(ways.filter((name) => name !== option.attributeName()));
  };
  const forOAuth = (flags: string, description: string): Option =>
    new Option(flags, description).implies({ oauth: true }).conflicts(ways.slice(0, -1));
  return command
    .option("--certificate <file>", "trust this certificate, for a bridge or a server of your own")
    .addOption(way("--password-stdin", "read the password from standard input, and store it"))
    .addOption(way("--password-command <command>", "run this for the password each time"))
    .addOption(way("--password-env <variable>", "take the password from this variable each time"))
    .addOption(way("--oauth", "sign in with OAuth 2"))
    .addOption(forOAuth("--client-id <id>", "the id of your OAuth client"))
    .addOption(forOAuth("--client-secret-stdin", "read its secret from standard input (Google)"))
    .addOption(forOAuth("--tenant <id>", "your directory, if the client is only for it (Microsoft)"))
    .addOption(forOAuth("--browser", "sign in only with a browser, which returns to this machine"))
    .addOption(forOAuth("--device-code", "sign in only by typing a code on any device").conflicts("browser"))
    .addOption(forOAuth("--token-url <url>", "the token endpoint of another issuer"))
    .addOption(forOAuth("--device-url <url>", "its device endpoint, to sign in by a code"))
    .addOption(forOAuth("--authorization-url <url>", "its authorization endpoint, to sign in by a redirect"))
    .addOption(forOAuth("--scope <scopes>", "the scopes to ask it for"));
}

export function register(program: Command): void {
  const account = program
    .command("account")
    .description("add, list and remove accounts, or sign in again")
    .addHelpText("after", examples("spambroom account list", "spambroom account add --help"));

  const add = account
    .command("add")
    .description("add an account without questions, after checking that it can sign in")
    .argument("<name>", "what you want to call it")
    .requiredOption("--user <user>", "the name to sign in with, usually the address")
    .option("--host <host>", "the IMAP server; not needed for a known provider")
    .option("--port <port>", "its port (default: 993 with implicit TLS, else 143)", parsePort)
    .addOption(
      new Option(
        "--tls <kind>",
        "how to secure the connection (default: starttls on port 143, else implicit)",
      ).choices(["implicit", "starttls", "none"]),
    )
    .option("--allow-insecure", "permit --tls none to another machine")
    .option("--address <address>", "the account's mail address, where the user name is not it")
    .option("--junk <folder>", "the Junk folder, if it is not found by itself")
    .option("--create-junk", "create the Junk folder if there is none")
    .addOption(new Option("--no-check", "store the account without connecting").conflicts("createJunk"));
  withSignInOptions(add)
    .addOption(jsonOption())
    .addHelpText(
      "after",
      examples(
        "spambroom account add home --host imap.example.org --user anna --password-stdin < password.txt",
        'spambroom account add gmx --user anna@gmx.de --password-command "pass show gmx"',
        "spambroom account add work --user anna@example.org --host outlook.office365.com --client-id ID",
      ),
    )
    .action(async (name: string, options: AddOptions, command: Command) => {
      await (await import("../accounts/add.js")).addAccount(name, options, command);
    });

  account
    .command("list")
    .description("show the accounts")
    .addOption(jsonOption())
    .addHelpText("after", examples("spambroom account list --json"))
    .action(async (options: { json?: boolean }) => {
      (await import("../accounts/list.js")).listAccounts(options);
    });

  const login = account
    .command("login")
    .description("sign in again, after a new password or an expired OAuth token")
    .argument("[name]", "the account; not needed if there is only one");
  withSignInOptions(login)
    .addHelpText(
      "after",
      examples("spambroom account login home", "spambroom account login home --password-env IMAP_PASSWORD"),
    )
    .action(async (name: string | undefined, options: SignInOptions, command: Command) => {
      await (await import("../accounts/login.js")).logIn(name, options, command);
    });

  account
    .command("remove")
    .description("erase an account's settings, password, history and model; its mail is not touched")
    .argument("<name>", "the account")
    .option("-y, --yes", "do not ask, even in a terminal")
    .addHelpText("after", examples("spambroom account remove home"))
    .action(async (name: string, options: { yes?: boolean }) => {
      await (await import("../accounts/remove.js")).removeAccount(name, options);
    });
}
