import { join } from "node:path";
import { accountFolder } from "../../config/paths.js";
import { readSecret, type Secret, secretPath, secretPlace, storeSecret } from "../../config/secrets.js";
import type { AccountSettings } from "../../config/settings.js";
import { log } from "../../log/log.js";
import { waitForLock } from "../../store/lock.js";
import { SignInNeededError } from "../errors.js";
import { IssuerRefusal, oauthClientOf, requestTokens, type Tokens } from "./issuer.js";

/** A token that is about to expire could do so between here and the server. */
const MARGIN_MS = 120_000;

/** Access tokens live an hour, and in memory only. The key changes when the user signs in again. */
const current = new Map<string, Tokens>();

/** Rotated tokens that could not be stored yet, each with the stored one that it replaces. */
const unsaved = new Map<string, { replaces: string; secret: Secret }>();

/** Keeps other processes from using or replacing the refresh token meanwhile: an issuer may take each only once. */
export async function withTokenLock<T>(
  account: string,
  work: () => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  const lock = await waitForLock(join(accountFolder(account), "oauth.lock"), { signal });
  try {
    return await work();
  } finally {
    lock.release();
  }
}

export async function accessTokenOf(
  account: AccountSettings,
  { signal, refused }: { signal?: AbortSignal; refused?: string } = {},
): Promise<string> {
  const key = `${secretPath(account.name)} ${account.signedInAt}`;
  const usable = (): string | undefined => {
    const tokens = current.get(key);
    const good = tokens && tokens.accessToken !== refused && tokens.expiresAt - MARGIN_MS > Date.now();
    return good ? tokens.accessToken : undefined;
  };
  const renew = async (): Promise<string> => {
    const tokens = await refresh(account, key);
    current.set(key, tokens);
    return tokens.accessToken;
  };
  return usable() ?? withTokenLock(account.name, async () => usable() ?? renew(), signal);
}

/** The old token is void, so the new one must be kept somewhere. Nobody is watching, hence the error. */
async function storeRotated(account: string, secret: Secret): Promise<void> {
  const wasInKeyring = secretPlace(account) === "keyring";
  if ((await storeSecret(account, secret)) === "keyring" || !wasInKeyring) return;
  log
    .forAccount(account)
    .error(
      `The keyring did not take the new OAuth token, so it is kept unencrypted in ${secretPath(account)}. ` +
        "Unlock the keyring, and the next token goes there again.",
    );
}

/** Not to be abandoned halfway, since the answer may hold the only valid refresh token. */
async function refresh(account: AccountSettings, key: string): Promise<Tokens> {
  const stored = await readSecret(account.name);
  if (!stored.refreshToken) throw new SignInNeededError(account.name, "no OAuth token is stored");
  const pending = unsaved.get(key);
  const { refreshToken = "", clientSecret } =
    pending?.replaces === stored.refreshToken ? pending.secret : stored;
  let tokens: Tokens;
  try {
    const grant = { grant_type: "refresh_token", refresh_token: refreshToken };
    tokens = await requestTokens(oauthClientOf(account, clientSecret), grant);
  } catch (error) {
    throw error instanceof IssuerRefusal ? new SignInNeededError(account.name, error.message) : error;
  }
  const secret = { refreshToken: tokens.refreshToken ?? refreshToken, clientSecret };
  if (secret.refreshToken !== stored.refreshToken) {
    unsaved.set(key, { replaces: stored.refreshToken, secret });
    await storeRotated(account.name, secret);
  }
  unsaved.delete(key);
  return tokens;
}
