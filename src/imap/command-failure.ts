import type { UserError } from "../errors.js";
import {
  ConnectionError,
  FolderMissingError,
  KeywordLimitError,
  NotConnectedError,
  QuotaError,
  RefusedError,
  UnavailableError,
} from "./errors.js";
import { type LibraryError, serverWords, throttling } from "./library-error.js";
import { switchedOffAdvice } from "./switched-off.js";
import { responseCode } from "./syntax.js";

const OVER_QUOTA = /quota exceeded|over ?quota|exceeds? .*quota|mailbox is full/i;
const NO_SUCH_FOLDER = /(doesn't|does not) exist|no such (mailbox|folder)|unknown mailbox|invalid mailbox/i;
const TOO_MANY_KEYWORDS = /too many (\w+ )?(flags|keywords)/i;
const SETS_KEYWORDS = /^UID (STORE|COPY|MOVE)$/;
/** Response codes of RFC 5530. */
const TEMPORARY = ["UNAVAILABLE", "INUSE", "SERVERBUG"];

/** `action` completes "refused to …". */
export function commandFailure(
  cause: unknown,
  host: string,
  { name, action }: { name: string; action: string },
): UserError {
  const error = cause as LibraryError;
  const words = serverWords(error);
  const switchOn = switchedOffAdvice(words, { host });
  if (error.responseStatus !== "NO" && error.responseStatus !== "BAD") {
    const lost = `The connection to ${host} was lost while trying to ${action}: ${words}.`;
    return switchOn ? new NotConnectedError(`${lost}\n${switchOn}`) : new ConnectionError(lost);
  }
  const code = typeof error.response === "object" ? responseCode(error.response).name : undefined;
  // [LIMIT] is any limit of the server's (RFC 5530), and waiting does not lift one on keywords.
  const mayBeKeywords = SETS_KEYWORDS.test(name) && (code === "LIMIT" || TOO_MANY_KEYWORDS.test(words));
  const throttled = throttling(error, mayBeKeywords ? undefined : code, host);
  if (throttled) return throttled;
  const refused = `${host} refused to ${action}: ${words}.`;
  if (mayBeKeywords) return new KeywordLimitError(refused, code);
  if (code === "OVERQUOTA" || OVER_QUOTA.test(words)) {
    return new QuotaError(`${refused}\nThe mailbox is full: empty Junk or Trash to make room.`, code);
  }
  if (code === "TRYCREATE" || code === "NONEXISTENT" || NO_SUCH_FOLDER.test(words)) {
    return new FolderMissingError(refused, code);
  }
  if (TEMPORARY.includes(code ?? "")) return new UnavailableError(refused, code);
  // With IMAP off no other command will work either, so the refusal must not be blamed on a folder or a message.
  if (switchOn) return new NotConnectedError(`${refused}\n${switchOn}`);
  return new RefusedError(refused, code);
}
