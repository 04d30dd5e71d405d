import { mayHaveKeyring } from "../config/keyring.js";
import { problemsWith } from "../config/problems.js";
import { eraseSecret, type Secret, secretPath, storeSecret } from "../config/secrets.js";
import {
  accountSettings,
  type AccountSettings,
  parseSettings,
  type StoredSettings,
  updateSettings,
} from "../config/settings.js";
import { UsageError } from "../errors.js";
import type { Credential } from "../providers/credentials.js";

export type StoredAccount = NonNullable<StoredSettings["accounts"]>[string];

/** A sign-in that is not stored yet. Both are absent where a command or a variable gives the password. */
export interface SignIn {
  credential?: Credential;
  secret?: Secret;
}

export type SignInKind = "password" | "command" | "environment" | "oauth";

export function signInKind({ auth, passwordCommand, passwordEnv }: StoredAccount): SignInKind {
  if (auth === "oauth") return auth;
  return passwordCommand ? "command" : passwordEnv ? "environment" : "password";
}

export function passwordSignIn(password: string): SignIn {
  return { credential: { kind: "password", secret: password }, secret: { password } };
}

/** The settings of an account that is not stored yet, to try them out. */
export function draftAccount(name: string, stored: StoredAccount): AccountSettings {
  const settings = JSON.parse(JSON.stringify({ accounts: { [name]: stored } })) as StoredSettings;
  const problems = problemsWith(settings);
  if (problems.length > 0) throw new UsageError(problems.join("\n"));
  return accountSettings(parseSettings(settings), name);
}

/**
 * Stores the secret and then the settings, so that a running daemon never sees an account without its password.
 * An undefined setting is removed. Gives a notice if the secret had to go to a file.
 */
export async function saveAccount(
  name: string,
  changes: Partial<StoredAccount>,
  secret: Secret | undefined,
): Promise<string | undefined> {
  const place = secret && (await storeAlone(name, secret));
  await updateSettings((settings) => {
    const accounts = (settings.accounts ??= {});
    const changed = { ...accounts[name], ...changes, signedInAt: new Date().toISOString() };
    accounts[name] = JSON.parse(JSON.stringify(changed)) as StoredAccount;
  });
  if (!secret) await eraseSecret(name);
  if (place !== "file") return undefined;
  const noKeyring = process.env.SPAMBROOM_HOME ? "SPAMBROOM_HOME is set" : "No keyring is available";
  const why = mayHaveKeyring() ? "The keyring did not take it" : noKeyring;
  const what = secret?.password ? "password" : "OAuth token";
  return `${why}, so the ${what} is kept unencrypted in a file that only you can read: ${secretPath(name)}`;
}

/** A daemon in the middle of a refresh would overwrite a new token with the successor of the old one. */
async function storeAlone(name: string, secret: Secret): Promise<"keyring" | "file"> {
  if (!secret.refreshToken) return storeSecret(name, secret);
  const { withTokenLock } = await import("../providers/oauth/refresh.js");
  return withTokenLock(name, () => storeSecret(name, secret));
}
