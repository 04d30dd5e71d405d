import { UserError } from "../errors.js";

/** The connection failed or fell silent. Whether the last command took effect is unknown. */
export class ConnectionError extends UserError {}

/** The server signed us in and then would not serve the mailbox, as when IMAP is switched off for it. */
export class NotConnectedError extends ConnectionError {}

/** The server could not be verified or would not encrypt, so no password was sent. */
export class TlsError extends UserError {}

/** The server's certificate is not signed by a known authority, names another host or is out of date. */
export class CertificateError extends TlsError {}

/** The sign-in was refused. Do not try again unprompted: providers lock accounts that do. */
export class AuthError extends UserError {}

/** The server answered a command with no. The connection is still good. */
export class RefusedError extends UserError {
  constructor(
    message: string,
    /** The response code of RFC 5530, such as `NOPERM`, where the server gave one. */
    readonly responseCode?: string,
  ) {
    super(message);
  }
}

export class QuotaError extends RefusedError {}

export class FolderMissingError extends RefusedError {}

/** The server says that the command may work later. */
export class UnavailableError extends RefusedError {}

/** A folder can take no further keyword. */
export class KeywordLimitError extends RefusedError {}

/** The server wants fewer commands or connections. */
export class ThrottleError extends RefusedError {
  constructor(
    message: string,
    readonly retryAfterMs: number,
  ) {
    super(message);
  }
}

/** UIDVALIDITY changed after the folder was opened, so its UIDs now mean other messages. Nothing was sent. */
export class FolderResetError extends UserError {}

/** A no to one command, after which others may well work. Throttling is a no to all of them. */
export function isRefusal(error: unknown): error is RefusedError {
  return error instanceof RefusedError && !(error instanceof ThrottleError);
}

/** A no for now: the same command may work later. */
export function isTemporary(error: unknown): boolean {
  return error instanceof ThrottleError || error instanceof UnavailableError;
}

/** For `catch`: passes on every failure but a refusal. */
export function ignoreRefusal(error: unknown): undefined {
  if (!isRefusal(error)) throw error;
}
