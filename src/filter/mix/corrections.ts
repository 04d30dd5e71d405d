import { likeness, NEAR_COPY, type Sketch, SKETCH_BINS as BINS } from "../near-copies.js";
import { familiesNamed, type Features } from "./features.js";
import { CORRECTION_CELLS, CORRECTIONS } from "./table.js";

/** An entry is its push, then its sketch. One cell before them all counts the entries ever made. */
const ENTRY = 1 + BINS;
const CAPACITY = Math.floor((CORRECTION_CELLS - 1) / ENTRY);

/** Below this share of words and word pairs in common nothing is pushed. A near-copy is pushed fully. */
const UNRELATED = 0.35;

const WORDING = familiesNamed("text words", "links");
const HEADERS = familiesNamed("header words");
/** A message with fewer features in its wording is known by its headers too. */
const LEAST_WORDING = 16;

/** The lowest slot in each bin, plus one so that 0 can mean none: a one-permutation MinHash. */
export function sketchOf(features: Features): Sketch {
  const size = WORDING.reduce((sum, family) => sum + features[family + 1]! - features[family]!, 0);
  const sketch = new Int32Array(BINS);
  for (const family of size < LEAST_WORDING ? [...WORDING, ...HEADERS] : WORDING) {
    for (let at = features[family]!, end = features[family + 1]!; at < end; at++) {
      const slot = features[at]!;
      const lowest = sketch[slot % BINS]!;
      if (lowest === 0 || slot < lowest) sketch[slot % BINS] = slot + 1;
    }
  }
  return sketch;
}

/**
 * Remembers the newest corrections that the learners did not take to heart, and pushes their near-copies by
 * what was lacking. Forcing the weights instead would sway all mail that shares a list or common words with them.
 */
export class Corrections {
  private readonly cells: Float32Array;

  constructor(table: Float32Array) {
    this.cells = table.subarray(CORRECTIONS);
  }

  remember(features: Features, push: number): void {
    const start = 1 + (this.cells[0]!++ % CAPACITY) * ENTRY;
    this.cells[start] = push;
    this.cells.set(sketchOf(features), start + 1);
  }

  pushOn(features: Features): number {
    const { cells } = this;
    const end = 1 + Math.min(cells[0]!, CAPACITY) * ENTRY;
    if (end === 1) return 0;
    const sketch = sketchOf(features);
    let push = 0;
    for (let start = 1; start < end; start += ENTRY) {
      const share = (likeness(sketch, cells, start + 1) - UNRELATED) / (NEAR_COPY - UNRELATED);
      if (share > 0) push += cells[start]! * Math.min(1, share);
    }
    return push;
  }
}
