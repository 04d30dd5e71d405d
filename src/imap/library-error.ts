import { printable } from "../printable.js";
import { ThrottleError } from "./errors.js";
import type { Response } from "./syntax.js";

/** What imapflow adds to the errors it throws. */
export interface LibraryError extends Error {
  responseStatus?: string;
  responseText?: string;
  response?: Response | string;
  serverResponseCode?: string;
  authenticationFailed?: boolean;
  tlsFailed?: boolean;
  throttleReset?: number;
  /** The text of the server's BYE. */
  reason?: string;
}

const THROTTLED =
  /throttl|rate limit|too many (\w+ )?(connections|requests|commands|logins)|bandwidth limit|number of connections/i;
const FIRST_BACK_OFF_MS = 1000;

export function serverWords(error: LibraryError): string {
  // Where Exchange accepts the sign-in and refuses NAMESPACE, the message is imapflow's own "Authentication
  // failed", and the server's text is only in `response`.
  const response = typeof error.response === "string" ? error.response : undefined;
  return printable(error.responseText ?? error.reason ?? response ?? error.message, 300).replace(/\.$/, "");
}

export function throttling(
  error: LibraryError,
  code: string | undefined,
  host: string,
): ThrottleError | undefined {
  const words = serverWords(error);
  if (code !== "THROTTLED" && code !== "LIMIT" && !THROTTLED.test(words)) return undefined;
  const message = `${host} is limiting this account: ${words}. Try again later.`;
  return new ThrottleError(message, error.throttleReset ?? FIRST_BACK_OFF_MS);
}
