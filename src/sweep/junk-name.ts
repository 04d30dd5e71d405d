import { printable } from "../printable.js";

/** Puts the name that the account's junk folder has on its server in place of "Junk". For our own sentences only. */
export function withJunkNamed(sentences: string, path: string | null | undefined): string {
  if (!path) return sentences;
  // Mail programs do not show these prefixes.
  const name = printable(path.replace(/^(INBOX[./]|\[(Gmail|Google Mail)\]\/)/i, ""));
  return sentences.replace(/\bJunk\b/g, () => name);
}
