import type { AccountSettings } from "../config/settings.js";
import { codeOf, messageOf, type UserError } from "../errors.js";
import { printable } from "../printable.js";
import { presetOf } from "../providers/presets.js";
import { AuthError, CertificateError, ConnectionError, TlsError } from "./errors.js";
import { type LibraryError, serverWords, throttling } from "./library-error.js";

const UNTRUSTED_CERTIFICATE = /CERT|UNABLE_TO_(VERIFY|GET_ISSUER)|INVALID_(CA|PURPOSE)/;

const NETWORK_CAUSES: Record<string, string> = {
  ECONNREFUSED: "nothing listens there. Check the host and port, and that the server is running",
  ENOTFOUND: "no such host is known. Check its spelling, and the network",
  EAI_AGAIN: "its name could not be looked up. Check the network",
  CONNECT_TIMEOUT: "it did not answer in time. Check the host, the port and the network",
  GREETING_TIMEOUT: "it sent no greeting. If this port expects TLS from the start, use --tls implicit",
};

export function connectFailure(cause: unknown, account: AccountSettings): UserError {
  const error = cause as LibraryError;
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
  return new ConnectionError(`Could not connect to ${host}:${port}: ${reason}.`);
}

function isRefusedSignIn(error: LibraryError): boolean {
  // These blame the server, not the password (RFC 5530). Exchange's "not connected" passes by itself too.
  if (["UNAVAILABLE", "SERVERBUG", "INUSE"].includes(error.serverResponseCode ?? "")) return false;
  if (/authenticated but not connected/i.test(`${error.responseText} ${String(error.response)}`))
    return false;
  // Some servers hang up on a wrong password instead of answering no.
  if (/auth\w* fail|login fail|invalid (credentials|password)/i.test(error.reason ?? "")) return true;
  return error.authenticationFailed === true || error.message === "Unsupported authentication mechanism";
}

function signInRefusal(error: LibraryError, account: AccountSettings): AuthError {
  const oauth = account.auth === "oauth";
  const lines = [
    `${account.host} refused the ${oauth ? "OAuth token" : "password"} for ${account.user}: ${serverWords(error)}.`,
    oauth ? undefined : presetOf(account)?.passwordAdvice,
    account.signedInAt && `To sign in again, run: spambroom account login ${account.name}`,
  ];
  return new AuthError(lines.filter(Boolean).join("\n"));
}
