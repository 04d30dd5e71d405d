import type { Decision } from "./decide.js";
import { isForged } from "./forgery.js";
import type { Standing } from "./senders.js";

const STANDING = {
  allow: "The sender is on the allow list",
  block: "The sender is on the block list",
  trusted: "You have written to this sender or rescued their mail",
};

const CHECKS = { dmarc: "DMARC", compauth: "Microsoft's sender check" };

/** A sentence on why a list or trust did not settle the verdict as it usually does; null if none was overridden. */
export function describeOverride({ verdict, reason }: Decision, sender: Standing): string | null {
  const { list, trusted, failedCheck } = sender;
  const standing = list ?? (trusted ? "trusted" : null);
  if (!standing) return null;
  const despite = (why: string, what: keyof typeof STANDING = standing): string =>
    `${STANDING[what]}, but ${why}.`;
  if (reason === "user") {
    const agrees = (verdict === "spam") === (standing === "block");
    return agrees ? null : despite("your own verdict on this message comes first");
  }
  if (reason === "block") return trusted ? despite("the block list comes first", "trusted") : null;
  if (isForged(failedCheck)) {
    const check = CHECKS[failedCheck as keyof typeof CHECKS];
    return despite(`your mail server found that address forged: the message failed ${check}`);
  }
  if (reason === "allow" && verdict !== "ham")
    return despite("the message failed SPF and has no valid signature, so it was forwarded or forged");
  return null;
}
