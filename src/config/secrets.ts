import { randomBytes } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { replaceFile } from "./replace-file.js";
import { codeOf, messageOf, UserError } from "../errors.js";
import { askKeyring, maxEntryLength, mayHaveKeyring } from "./keyring.js";
import { paths } from "./paths.js";

/** A password, or what OAuth needs to get the next access token. */
export interface Secret {
  password?: string;
  refreshToken?: string;
  clientSecret?: string;
}

/** An account's file holds its secret, or else the name of the keyring entry that does. */
interface SecretFile extends Secret {
  keyringEntry?: string;
  /** Version 2: a secret too long for one entry lies in this many, named "ENTRY 1" and so on. */
  keyringParts?: string;
}

const VERSION = 2;

class NewerSecretError extends UserError {}

export function secretPath(account: string): string {
  return join(paths().config, "secrets", `${encodeURIComponent(account)}.json`);
}

export async function readSecret(account: string): Promise<Secret> {
  const file = readSecretFile(account);
  if (file.keyringEntry === undefined) return file;
  try {
    const parts: unknown[] = [];
    for (const entry of entriesOf(file)) parts.push(await askKeyring({ call: "getPassword", entry }));
    return parts.every((part) => typeof part === "string") ? parseSecret(parts.join("")) : {};
  } catch (error) {
    throw new UserError(
      `The keyring did not give the sign-in of "${account}": ${messageOf(error)}.\n` +
        `Unlock the keyring, or run: spambroom account login ${account}`,
    );
  }
}

export function secretPlace(account: string): "keyring" | "file" | "none" {
  const { keyringEntry, password, refreshToken } = usableSecretFile(account);
  if (keyringEntry !== undefined) return "keyring";
  return (password ?? refreshToken) === undefined ? "none" : "file";
}

/**
 * Stores the secret in the keyring or, failing that, in a file that only its owner can read. Says which, and the
 * caller tells the user.
 */
export async function storeSecret(account: string, secret: Secret): Promise<"keyring" | "file"> {
  const former = usableSecretFile(account);
  const inKeyring = mayHaveKeyring()
    ? await storeInKeyring(account, JSON.stringify(secret), former)
    : undefined;
  writeSecretFile(account, inKeyring ?? secret);
  if (former.keyringEntry !== inKeyring?.keyringEntry) await eraseEntries(former);
  return inKeyring ? "keyring" : "file";
}

/** Gives the file's content that leads to the secret, or nothing if the keyring refused. */
async function storeInKeyring(
  account: string,
  text: string,
  former: SecretFile,
): Promise<SecretFile | undefined> {
  const most = maxEntryLength();
  // A character may take two units, and must not be cut in half.
  const parts = text.length <= most ? [text] : (text.match(new RegExp(`.{1,${most / 2}}`, "gsu")) ?? []);
  // Several entries cannot be replaced at once, so they get a new name, and the old ones hold until the file changes.
  const reused = parts.length === 1 && !former.keyringParts ? former.keyringEntry : undefined;
  const file = {
    // The random part also keeps apart accounts of one name in different settings folders.
    keyringEntry: reused ?? `${account} ${randomBytes(4).toString("hex")}`,
    keyringParts: parts.length > 1 ? String(parts.length) : undefined,
  };
  for (const [index, entry] of entriesOf(file).entries()) {
    try {
      await askKeyring({ call: "setPassword", entry, value: parts[index] ?? "" });
    } catch {
      if (index > 0) await eraseEntries(file);
      return undefined;
    }
  }
  return file;
}

/** Gives the name of a keyring entry that could not be erased, if there is one. */
export async function eraseSecret(account: string): Promise<string | undefined> {
  const file = usableSecretFile(account);
  const erased = await eraseEntries(file);
  rmSync(secretPath(account), { force: true });
  return erased ? undefined : file.keyringEntry;
}

function entriesOf({ keyringEntry, keyringParts }: SecretFile): string[] {
  if (keyringEntry === undefined) return [];
  if (keyringParts === undefined) return [keyringEntry];
  return Array.from({ length: Number(keyringParts) }, (_, index) => `${keyringEntry} ${index + 1}`);
}

async function eraseEntries(file: SecretFile): Promise<boolean> {
  try {
    for (const entry of entriesOf(file)) await askKeyring({ call: "deletePassword", entry });
    return true;
  } catch {
    return false;
  }
}

function usableSecretFile(account: string): SecretFile {
  try {
    return readSecretFile(account);
  } catch (error) {
    // Signing in again is the way to replace a damaged file.
    if (error instanceof NewerSecretError) throw error;
    return {};
  }
}

function readSecretFile(account: string): SecretFile {
  const file = secretPath(account);
  try {
    return parseSecret(new TextDecoder().decode(readFileSync(file)));
  } catch (error) {
    if (codeOf(error) === "ENOENT") return {};
    if (error instanceof NewerSecretError) {
      throw new NewerSecretError(`${file} was written by a newer Spambroom.\nUpgrade Spambroom to use it.`);
    }
    throw new UserError(
      `${file} cannot be read: ${messageOf(error)}.\nTo replace it, run: spambroom account login ${account}`,
    );
  }
}

function parseSecret(text: string): SecretFile {
  let fields: Record<string, unknown>;
  try {
    fields = { ...(JSON.parse(text) as object) };
  } catch {
    // The parser's own message would quote the secret.
    throw new Error("it is damaged");
  }
  const { version = VERSION, ...secret } = fields;
  if (typeof version === "number" && version > VERSION) throw new NewerSecretError();
  if (Object.values(secret).some((value) => typeof value !== "string")) throw new Error("it is damaged");
  return secret;
}

function writeSecretFile(account: string, content: SecretFile): void {
  const file = secretPath(account);
  const draft = `${file}.${randomBytes(4).toString("hex")}`;
  try {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    const version = content.keyringParts ? VERSION : 1;
    const text = `${JSON.stringify({ version, ...content })}\n`;
    writeFileSync(draft, text, { mode: 0o600, flag: "wx", flush: true });
    replaceFile(draft, file);
  } catch (error) {
    if (codeOf(error) !== "ENOTDIR") rmSync(draft, { force: true });
    throw new UserError(
      `${file} cannot be written: ${messageOf(error)}.\nCheck its permissions and the free disk space.`,
    );
  }
}
