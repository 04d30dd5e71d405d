import { createHash } from "node:crypto";
import { FETCH_BYTES } from "./excerpt.js";
import { fieldValue, readHeaderBlock, unfold } from "./fields.js";
import { fingerprint, fingerprintOfFields } from "./fingerprint.js";
import { decodeRawBytes, decodeWords } from "./header-text.js";
import { normalize } from "./normalize.js";

/** What tells a message from all others, however a server or client spells, decodes or cuts its headers. */
export interface Identity {
  /** The same for every form of one delivery. It is part of the ledger's format. */
  key: string;
  /**
   * The same wherever the sender's Message-ID and Date are. A sender can repeat those, so this proves nothing, and
   * is only ever a reason to leave mail alone. Null without a Message-ID.
   */
  sendingKey: string | null;
  /** Its fingerprint in this form, then any other under which it may be stored. */
  fingerprints: string[];
}

/** Servers cut long values, though none this short. A Received is needed whole, since its time comes last. */
const LENGTH = { received: 900, token: 200, text: 40 };
const RAW_LENGTH = 2000;

export function identityOf(rawOrHeaderBlock: Buffer): Identity {
  const bytes = normalize(rawOrHeaderBlock);
  const { fields, bodyStart } = readHeaderBlock(bytes);
  const value = (name: string): string => unfold(fieldValue(fields, name), RAW_LENGTH);
  const [received, messageId, date] = [
    token(value("received"), LENGTH.received),
    token(value("message-id")),
    instant(value("date")),
  ];
  // The first Received is written by the user's own server, so a sender cannot choose the key. With a Message-ID
  // it is enough, and neither is ever encoded.
  const more =
    received && messageId ? [] : [date, ...["from", "to", "subject"].map((name) => text(value(name)))];
  const fingerprints = [fingerprintOfFields(fields)];
  // Format 1 stored such a message under the fingerprint of as much as a sweep had fetched.
  if (bodyStart > FETCH_BYTES) fingerprints.push(fingerprint(rawOrHeaderBlock.subarray(0, FETCH_BYTES)));
  return {
    key: digest([received, messageId, ...more]),
    sendingKey: messageId ? digest([messageId, date]) : null,
    fingerprints,
  };
}

/** Whether the beginning of a message holds all of its headers. */
export function holdsAllHeaders(beginning: Buffer): boolean {
  return beginning.includes("\n\r\n") || beginning.includes("\n\n");
}

function digest(values: string[]): string {
  return createHash("sha256").update(values.join("\n")).digest("hex").slice(0, 24);
}

function token(value: string, length = LENGTH.token): string {
  return value
    .toLowerCase()
    .replace(/[^a-z\d.-]+/g, "")
    .slice(0, length);
}

/** Only what every decoding keeps: a server may put anything for a letter beyond ASCII. */
function text(value: string): string {
  const decoded = decodeWords(decodeRawBytes(value, "")).normalize();
  return decoded
    .replace(/[^A-Za-z\d]+/g, "")
    .toLowerCase()
    .slice(0, LENGTH.text);
}

/** A date without a zone would be read in this machine's, which changes when its owner travels. */
function instant(value: string): string {
  const hasZone = /\d:\d\d ?([+-]\d{4}|GMT|UTC?|[ECMP][SD]T)\b/i.test(value);
  const time = hasZone ? Date.parse(value) : NaN;
  return Number.isNaN(time) ? token(value) : String(time);
}
