import type { Command } from "commander";
import { domainToASCII } from "node:url";
import type { AccountSettings } from "../../config/settings.js";
import { UsageError, UserError } from "../../errors.js";
import { connect } from "../../imap/connection.js";
import { cleartextProblem } from "../../imap/loopback.js";
import { printable } from "../../printable.js";
import { isHostName, loginFor, partsOf } from "../../providers/login.js";
import { presetForDomain, presetOf, type Server } from "../../providers/presets.js";
import { notice, print, printJson } from "../output.js";
import { startSession } from "../session.js";
import { draftAccount, saveAccount, type SignIn, type StoredAccount } from "../../setup/draft.js";
import { describeAccount } from "./list.js";
import { CANNOT_MOVE } from "../../setup/folders.js";
import { nameProblem } from "../../setup/names.js";
import { gatherSignIn, type SignInOptions, signInSettings } from "./sign-in-options.js";

export interface AddOptions extends SignInOptions, Partial<Server> {
  user: string;
  address?: string;
  allowInsecure?: boolean;
  junk?: string;
  createJunk?: boolean;
  check: boolean;
  json?: boolean;
}

export async function addAccount(name: string, options: AddOptions, command: Command): Promise<void> {
  const settings = await startSession(command);
  const problem = nameProblem(name, Object.keys(settings.accounts));
  if (problem) throw new UsageError(problem);
  const stored = storedAccountOf(options);
  const account = draftAccount(name, stored);
  const cleartext = cleartextProblem(account);
  if (cleartext) throw new UsageError(cleartext);
  const preset = presetOf(account);
  if (preset && !preset.passwordAdvice && account.auth === "password") {
    throw new UsageError(
      `${preset.title} takes no password.\nUse --client-id ID; docs/providers.md shows how to get one.`,
    );
  }

  const signIn = await gatherSignIn(account, options);
  const junk = options.check ? await check(account, signIn, options) : options.junk;
  const warning = await saveAccount(name, stored, signIn.secret);
  if (warning) notice(warning);
  if (options.json) return printJson({ ...describeAccount(account), junk: junk ?? null });
  print(`Added "${name}": ${account.user} on ${account.host}.`);
  if (junk) print(`Its Junk folder is "${printable(junk)}".`);
  print('Next, let it learn from your mail with "spambroom train".');
}

export function storedAccountOf(options: AddOptions): StoredAccount {
  const { address, allowInsecure, junk } = options;
  const folders = junk === undefined ? undefined : { junk };
  return { address, ...serverOf(options), allowInsecure, folders, ...signInSettings(options) };
}

function serverOf({ host, port, tls, user }: AddOptions): Server & { user: string } {
  if (host === undefined) {
    const preset = user.includes("@") ? presetForDomain(partsOf(user).domain) : undefined;
    if (!preset)
      throw new UsageError('Name the IMAP server with --host, or let "spambroom setup" look for it.');
    const login = loginFor(preset, user);
    if (port === undefined && tls === undefined) return login;
    return { ...login, ...portAndTls(port, tls ?? (preset.tls === "implicit" ? undefined : preset.tls)) };
  }
  const plain = host.replace(/^\[(.*)\]$/, "$1");
  if (!isHostName(plain)) {
    throw new UsageError(
      `"${printable(host, 80)}" is not a host.\nGive only its name, such as imap.example.org, and the port with --port.`,
    );
  }
  return { host: domainToASCII(plain) || plain, ...portAndTls(port, tls), user };
}

function portAndTls(port?: number, given?: Server["tls"]): Omit<Server, "host"> {
  const tls = given ?? (port === 143 ? "starttls" : "implicit");
  return { port: port ?? (tls === "implicit" ? 993 : 143), tls };
}

/** Signs in once, and gives the Junk folder. */
async function check(
  account: AccountSettings,
  { credential }: SignIn,
  options: AddOptions,
): Promise<string | undefined> {
  const connection = await connect(account, { credential });
  try {
    const { junk } = await connection.findFolders();
    if (!connection.canMove) notice(CANNOT_MOVE);
    if (junk) return junk;
    if (options.createJunk) return await connection.createFolder(options.junk ?? "Junk");
    if (options.junk) {
      throw new UserError(
        `"${printable(options.junk)}" cannot be the Junk folder.\nName another one that exists, or add --create-junk.`,
      );
    }
    notice(
      "No Junk folder was found, so spam will only be flagged. Create one named Junk in your mail program, " +
        `or name yours with: spambroom config set accounts.${account.name}.folders.junk FOLDER`,
    );
    return undefined;
  } finally {
    await connection.close();
  }
}
