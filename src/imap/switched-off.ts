import { imapSwitchOf } from "../providers/imap-switch.js";
import { presetOf } from "../providers/presets.js";
import { AuthError } from "./errors.js";

/** The sign-in was refused because IMAP is off. The same password or token will do once it is on. */
export class ImapOffError extends AuthError {}

/** Exchange answers so while IMAP is off, but also during faults of its own that pass. */
export const NOT_CONNECTED = /authenticated but not connected/i;

const SWITCHED_OFF = [
  /not enabled for IMAP|\benable IMAP/i,
  /\bIMAP4?( access| service| protocol)?( is| has been)? (disabled|not enabled|not allowed|(turned|switched) off)/i,
];

/** If the server's words mean that IMAP is off, the lines that say so and name the switch. */
export function switchedOffAdvice(
  words: string,
  server: { host: string; port?: number; provider?: string },
): string | undefined {
  const { advice } = imapSwitchOf(presetOf(server)?.id, server.host, words);
  if (NOT_CONNECTED.test(words)) {
    return (
      "Microsoft answers this way when IMAP is switched off for the mailbox. If it is on, try again later: " +
      "the same answer comes during passing faults, and after signing in as someone else.\n" +
      advice
    );
  }
  return SWITCHED_OFF.some((pattern) => pattern.test(words)) ? advice : undefined;
}
