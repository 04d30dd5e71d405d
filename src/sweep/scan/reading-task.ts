import type { Excerpt } from "../../message/excerpt.js";
import { type Identity, identityOf } from "../../message/identity.js";
import { readExcerpt } from "../../message/read.js";
import { packExcerpt } from "../../model/packing.js";
import { asBuffer, type Task } from "../../threads/task.js";
import { mapYielding } from "./yielding.js";

/** What is going to be done with the messages, so that a worker thread can do it along with the reading. */
export interface Purpose {
  store?: boolean;
}

/** Messages laid end to end, which is one copy between threads instead of many. */
export interface Bundle {
  bytes: Uint8Array;
  lengths: number[];
}

export interface Reading {
  identity: Identity;
  excerpt: Excerpt;
  packed?: Uint8Array;
}

/** Reads each message of a bundle; null stands for one that could not be read. */
export default {
  url: import.meta.url,
  start(purpose) {
    const readOne = async (raw: Buffer): Promise<Reading> => {
      const excerpt = await readExcerpt(raw);
      const packed = purpose.store ? packExcerpt(excerpt) : undefined;
      return { identity: identityOf(raw), excerpt, packed };
    };
    return ({ bytes, lengths }) => {
      let start = 0;
      const raws = lengths.map((length) => asBuffer(bytes).subarray(start, (start += length)));
      return mapYielding(raws, (raw) => readOne(raw).catch(() => null));
    };
  },
} satisfies Task<Purpose, Bundle, (Reading | null)[]>;
