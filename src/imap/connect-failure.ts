import type { AccountSettings } from "../config/settings.js";
import { codeOf, messageOf, type UserError } from "../errors.js";
import { printable } from "../printable.js";
import { imapSwitchOf } from "../providers/imap-switch.js";
import { presetOf } from "../providers/presets.js";
import { withoutSecret } from "./client.js";
import { AuthError, CertificateError, ConnectionError, TlsError } from "./errors.js";
import { type LibraryError, serverWords, throttling } from "./library-error.js";
import { ImapOffError, NOT_CONNECTED, switchedOffAdvice } from "./switched-off.js";

const WRONG_PASSWORD = /auth\w* fail|login fail|invalid (credentials|password)/i;
const UNTRUSTED_CERTIFICATE = /CERT|UNABLE_TO_(VERIFY|GET_ISSUER)|INVALID_(CA|PURPOSE)/;

const NETWORK_CAUSES: Record<string, string> = {
  ECONNREFUSED: "nothing listens there. Check the host and port, and that the server is running",
  ENOTFOUND: "no such host is known. Check its spelling, and the network",
  EAI_AGAIN: "its name could not be looked up. Check the network",
  CONNECT_TIMEOUT: "it did not answer in time. Check the host, the port and the network",
  GREETING_TIMEOUT: "it sent no greeting. If this port expects TLS from the start, use --tls implicit",
};

export function connectFailure(cause: unknown, account: AccountSettings, secret: string): UserError {
  const error = cause as LibraryError;
  for (const field of ["responseText", "reason", "response"] as const) {
    const text = error[field];
    if (typeof text === "string") error[field] = withoutSecret(text, secret);
  }
  const { host, port } = account;
  const code = codeOf(error) ?? "";
  if (UNTRUSTED_CERTIFICATE.test(code)) {
    return new CertificateError(
      `The certificate of ${host} is not trusted: ${printable(error.message, 200)}. No password was sent.\n` +
        "If this is your own server or a bridge, name its certificate with --certificate FILE.",
    );
  }
  if (code.startsWith("ERR_SSL") || code === "EPROTO") {
    return new TlsError(
      `${host}:${port} did not agree on TLS (${code}). No password was sent.\n` +
        "Port 993 usually takes --tls implicit, and port 143 --tls starttls.",
    );
  }
  if (error.tlsFailed && (code === "" || code === "STARTTLS_INJECTION")) {
    return new TlsError(
      `${host}:${port} would not encrypt the connection: ${serverWords(error)}. No password was sent.\n` +
        "Try --tls implicit on port 993.",
    );
  }
  const throttled = throttling(error, error.serverResponseCode, host);
  if (throttled) return throttled;
  if (error.serverResponseCode === "PRIVACYREQUIRED" || error.message === "Login is disabled") {
    return new TlsError(
      `${host} takes no password on this connection.\n` +
        (account.tls === "none"
          ? "Use --tls starttls or --tls implicit."
          : "It may need OAuth: see --oauth."),
    );
  }
  if (isRefusedSignIn(error)) return signInRefusal(error, account);
  const reason = NETWORK_CAUSES[code] ?? (error instanceof Error ? serverWords(error) : messageOf(error));
  const switchOn = switchedOffAdvice(reason, account);
  if (switchOn) return new ConnectionError(`${notLetIn(account, reason)}\n${switchOn}`);
  return new ConnectionError(`Could not connect to ${host}:${port}: ${reason}.`);
}

function isRefusedSignIn(error: LibraryError): boolean {
  // These blame the server, not the password (RFC 5530). Exchange's "not connected" may pass by itself too.
  if (["UNAVAILABLE", "SERVERBUG", "INUSE"].includes(error.serverResponseCode ?? "")) return false;
  if (NOT_CONNECTED.test(serverWords(error))) return false;
  // Some servers hang up on a wrong password instead of answering no.
  if (WRONG_PASSWORD.test(error.reason ?? "")) return true;
  return error.authenticationFailed === true || error.message === "Unsupported authentication mechanism";
}

function notLetIn({ host, user }: AccountSettings, words: string): string {
  return `${host} did not open the mailbox of ${user}: ${words}.`;
}

function signInRefusal(error: LibraryError, account: AccountSettings): AuthError {
  const words = serverWords(error);
  const switchOn = switchedOffAdvice(words, account);
  // Yandex leaves the cause open: "invalid credentials or IMAP is disabled".
  if (switchOn && !/\bor IMAP/i.test(words))
    return new ImapOffError(`${notLetIn(account, words)}\n${switchOn}`);

  const oauth = account.auth === "oauth";
  const preset = presetOf(account);
  const { advice, looksLikeRefusal } = imapSwitchOf(preset?.id, account.host, words);
  const lines = [
    `${account.host} refused the ${oauth ? "OAuth token" : "password"} for ${account.user}: ${words}.`,
    oauth ? looksLikeRefusal && "IMAP may be switched off for the mailbox." : preset?.passwordAdvice,
    (switchOn || looksLikeRefusal) && advice,
    account.signedInAt && `To sign in again, run: spambroom account login ${account.name}`,
  ];
  return new AuthError(lines.filter(Boolean).join("\n"));
}
