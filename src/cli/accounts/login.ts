import type { Command } from "commander";
import { readSecret } from "../../config/secrets.js";
import { pickAccounts } from "../../config/settings.js";
import { UsageError } from "../../errors.js";
import { notice, print } from "../output.js";
import { startSession } from "../session.js";
import { draftAccount, saveAccount } from "../../setup/draft.js";
import { gatherSignIn, type SignInOptions, signInSettings } from "./sign-in-options.js";
import { trySignIn } from "../../setup/try-sign-in.js";

/** Replaces the account's sign-in, once the server has accepted the new one. */
export async function logIn(
  named: string | undefined,
  options: SignInOptions,
  command: Command,
): Promise<void> {
  const settings = await startSession(command);
  const names = pickAccounts(settings, named).map((account) => account.name);
  const [name = ""] = names;
  if (names.length > 1) throw new UsageError(`Name the account: ${names.join(", ")}.`);
  const former = settings.accounts[name]!;
  const changes = signInSettings(options, former.oauth);
  const account = draftAccount(name, { ...former, ...changes, signedInAt: undefined });
  const sameClient = account.auth === "oauth" && account.oauth.clientId === former.oauth.clientId;
  const stored = sameClient ? await readSecret(name).catch(() => undefined) : undefined;
  const signIn = await gatherSignIn(account, options, stored?.clientSecret);
  await (await trySignIn(account, signIn)).close();
  const warning = await saveAccount(name, changes, signIn.secret);
  if (warning) notice(warning);
  print(`Signed in to "${name}".`);
}
