import { createHash } from "node:crypto";
import { type Field, readHeaderBlock } from "./fields.js";
import { normalize } from "./normalize.js";

/** Received is written by the user's own server, so a sender cannot choose the whole fingerprint. */
export const FINGERPRINT_HEADERS = ["received", "message-id", "date", "from", "to", "subject"];

// Servers and clients refold headers, and replace the bytes that IMAP or a text file cannot carry.
const UNSTABLE = /[^!-~]+/g;

/**
 * The name under which a message is stored, in 32 hexadecimal digits. The whole message, its header block and
 * just its FINGERPRINT_HEADERS give the same value, whatever the line ends. Decoded or shortened headers give
 * another, so it is by its `Identity` that a message is recognised.
 */
export function fingerprint(rawOrHeaderBlock: Buffer): string {
  return fingerprintOfFields(readHeaderBlock(normalize(rawOrHeaderBlock)).fields);
}

export function fingerprintOfFields(fields: Field[]): string {
  const values = FINGERPRINT_HEADERS.map(() => "");
  // Grouped by name, because servers differ in the order in which they return chosen headers.
  for (const [name, value] of fields) {
    const index = FINGERPRINT_HEADERS.indexOf(name);
    if (index >= 0) values[index] += value;
  }
  const stable = values.map((value) => value.replace(UNSTABLE, "")).join("\n");
  return createHash("sha256").update(stable, "latin1").digest("hex").slice(0, 32);
}
