import type { UserError } from "../errors.js";
import { AuthError, CertificateError, TlsError } from "../imap/errors.js";
import { ImapOffError } from "../imap/switched-off.js";

const NAMES_A_COMMAND = /\s--[a-z]|\bspambroom [a-z]/;

/** The password or token itself was refused, and must not be sent again unasked. */
export function needsNewSignIn(error: unknown): boolean {
  return error instanceof AuthError && !(error instanceof ImapOffError);
}

/** Why a sign-in failed, without the advice that names flags and commands, since set-up asks instead. */
export function describeRefusal(error: UserError): string {
  const [cause = "", ...advice] = error.message.replace("use --tls implicit", "choose TLS").split("\n");
  const isWrongTls = error instanceof TlsError && !(error instanceof CertificateError);
  return [
    cause,
    ...advice.filter((line) => !NAMES_A_COMMAND.test(line)),
    ...(isWrongTls ? ["Port 993 usually goes with TLS, and port 143 with STARTTLS."] : []),
  ].join("\n");
}
