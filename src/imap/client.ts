import type { ImapFlowOptions } from "imapflow";
import type { AccountSettings } from "../config/settings.js";
import { log } from "../log/log.js";
import type { Credential } from "../providers/credentials.js";
import { readCertificates, trusting } from "./certificate.js";
import { TlsError } from "./errors.js";
import { ImapFlow } from "./library.js";
import { cleartextProblem, isLoopback } from "./loopback.js";
import type { Attribute, Response } from "./syntax.js";

export type Handlers = Record<string, (response: Response) => void>;

/**
 * imapflow with its command layer in view. Its convenience methods hide why a command failed, drop keywords
 * silently and may send a bare EXPUNGE, so we use it to connect, sign in, frame and parse, and word each
 * command ourselves.
 */
export type Client = InstanceType<typeof ImapFlow> & {
  exec(
    command: string,
    attributes: Attribute[],
    options: { untagged?: Handlers; onPlusTag?: () => void },
  ): Promise<{ response: Response; next(): void }>;
  write(line: string): void;
  untaggedHandlers: Handlers;
  throttleWait(): Promise<boolean>;
};

/** imapflow's own time-out cannot tell a quiet IDLE from a dead server. `Transport` can, and does the watching. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
const MAX_LITERAL_BYTES = 128 * 1024 * 1024;

export function createClient(account: AccountSettings, credential: Credential): Client {
  const { host, port, tls } = account;
  const cleartext = cleartextProblem(account);
  if (cleartext) throw new TlsError(cleartext);
  const client = new ImapFlow({
    host,
    port,
    secure: tls === "implicit",
    // Left undefined, imapflow falls back to a cleartext login where STARTTLS is not offered.
    doSTARTTLS: tls === "starttls",
    tls: {
      rejectUnauthorized: true,
      ...(account.certificate && trusting(readCertificates(account.certificate))),
    },
    auth: {
      user: account.user,
      ...(credential.kind === "token" ? { accessToken: credential.secret } : { pass: credential.secret }),
    },
    clientInfo: { name: "Spambroom", version: false, vendor: false, "support-url": false },
    disableAutoIdle: true,
    disableAutoEnable: true,
    disableIMAP4rev2: true,
    disableCompression: isLoopback(host),
    connectionTimeout: account.timeoutSeconds * 1000,
    greetingTimeout: Math.min(account.timeoutSeconds, 20) * 1000,
    socketTimeout: LONGEST_TIMER_MS,
    maxLiteralSize: MAX_LITERAL_BYTES,
    logger: dialogueLogger(account.name, credential.secret),
  }).on("error", () => {
    // Every error also fails the command in flight, or the next one.
  }) as Client;
  // It would sit out the server's back-off time, up to five minutes, before even reporting it.
  client.throttleWait = () => Promise.resolve(false);
  return client;
}

/**
 * Passes on the dialogue, which imapflow logs at "debug" with secrets masked. FETCH responses, at its "trace",
 * and lines it could not parse, at "error", may hold mail and are left out.
 */
function dialogueLogger(account: string, secret: string): ImapFlowOptions["logger"] {
  const accountLog = log.forAccount(account);
  const ignore = (): void => {};
  const logger = {
    isLevelEnabled: (level: string) => level === "debug" && accountLog.enabled("trace"),
    debug: ({ src, msg }: { src?: string; msg?: string }) => {
      if (!src || !msg || !accountLog.enabled("trace")) return;
      accountLog.trace(`IMAP ${src.toUpperCase()}: ${withoutSecret(msg, secret).slice(0, 1000)}`);
    },
    trace: ignore,
    info: ignore,
    warn: ignore,
    error: ignore,
    fatal: ignore,
  };
  return logger;
}

/**
 * Some servers quote a sign-in that they reject, and quote it as it was sent: with escapes for LOGIN, in base64 for
 * AUTHENTICATE.
 */
export function withoutSecret(text: string, secret: string): string {
  if (!secret) return text;
  // The quote may be cut short, so the beginning of the secret is enough.
  const holdsSecret = (encoded: string): boolean =>
    Buffer.from(encoded, "base64").includes(secret.slice(0, 8));
  return text
    .replace(/[A-Za-z\d+/]{8,}=*/g, (word) => (holdsSecret(word) ? "(hidden)" : word))
    .replaceAll(secret.replace(/["\\]/g, "\\$&"), "(hidden)")
    .replaceAll(secret, "(hidden)");
}
