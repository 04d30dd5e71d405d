import { resolve } from "node:path";
import { firstLine } from "../../config/password-source.js";
import type { AccountSettings } from "../../config/settings.js";
import { UsageError } from "../../errors.js";
import { readCertificates } from "../../imap/certificate.js";
import { askSecret, hasTerminal } from "./ask.js";
import { passwordSignIn, type SignIn, type StoredAccount } from "../../setup/draft.js";
import type { FlowOptions } from "./oauth-sign-in.js";

export interface SignInOptions extends FlowOptions {
  certificate?: string;
  passwordStdin?: boolean;
  passwordCommand?: string;
  passwordEnv?: string;
  oauth?: boolean;
  clientId?: string;
  clientSecretStdin?: boolean;
  tenant?: string;
  tokenUrl?: string;
  deviceUrl?: string;
  authorizationUrl?: string;
  scope?: string;
}

const MAX_SECRET_BYTES = 16 * 1024;

/** What the options change in an account's settings. One way of signing in replaces the others. */
export function signInSettings(
  options: SignInOptions,
  former: StoredAccount["oauth"] = {},
): Partial<StoredAccount> {
  const { passwordCommand, passwordEnv, clientId, tenant, tokenUrl, deviceUrl, authorizationUrl, scope } =
    options;
  const changes: Partial<StoredAccount> = {};
  if (options.certificate !== undefined) {
    changes.certificate = resolve(options.certificate);
    readCertificates(changes.certificate);
  }
  if (options.oauth) {
    const given = Object.entries({ clientId, tenant, tokenUrl, deviceUrl, authorizationUrl, scope });
    const oauth = { ...former, ...Object.fromEntries(given.filter(([, value]) => value !== undefined)) };
    return { ...changes, auth: "oauth", oauth, passwordCommand: undefined, passwordEnv: undefined };
  }
  if (!options.passwordStdin && passwordCommand === undefined && passwordEnv === undefined) return changes;
  return { ...changes, auth: undefined, oauth: undefined, passwordCommand, passwordEnv };
}

/** Gets what the account signs in with: from standard input, the user or the issuer. */
export async function gatherSignIn(
  account: AccountSettings,
  options: SignInOptions,
  storedClientSecret?: string,
): Promise<SignIn> {
  if (account.auth === "oauth") {
    const clientSecret = options.clientSecretStdin
      ? await readSecretLine("client secret")
      : storedClientSecret;
    return (await import("./oauth-sign-in.js")).oauthSignIn(account, clientSecret, options);
  }
  if (account.passwordCommand || account.passwordEnv) return {};
  if (!options.passwordStdin && !hasTerminal()) {
    throw new UsageError(
      "Say how to sign in: --password-stdin, --password-command, --password-env or --oauth.",
    );
  }
  return passwordSignIn(await readSecretLine("password"));
}

export async function readSecretLine(what: string): Promise<string> {
  // Typed into a terminal, it would show.
  if (process.stdin.isTTY) return askSecret(`Your ${what}`);
  let bytes = Buffer.alloc(0);
  for await (const chunk of process.stdin) {
    bytes = Buffer.concat([bytes, chunk as Buffer]);
    if (bytes.includes("\n") || bytes.length > MAX_SECRET_BYTES) break;
  }
  const line = firstLine(bytes);
  if (line === "") throw new UsageError(`Standard input is empty. Its first line must be the ${what}.`);
  if (line.length > MAX_SECRET_BYTES || /[\0\ufffd]/.test(line)) {
    throw new UsageError(`Standard input does not hold a ${what}: one line of UTF-8 text, of at most 16 KB.`);
  }
  return line;
}
