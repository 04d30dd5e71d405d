/** A MinHash of a message's wording: the lowest hash in each bin, or 0 for a bin that has none. */
export type Sketch = Int32Array;

export const SKETCH_BINS = 64;
/** The share of words and word pairs that near-copies have in common. */
export const NEAR_COPY = 0.6;

/** From 0 to 1. `theirs` may be a longer array, in which the sketch begins at `start`. */
export function likeness(sketch: Sketch, theirs: ArrayLike<number>, start = 0): number {
  let used = 0;
  let shared = 0;
  for (let bin = 0; bin < SKETCH_BINS; bin++) {
    const other = theirs[start + bin]!;
    if (other === 0 && sketch[bin] === 0) continue;
    used++;
    if (other === sketch[bin]) shared++;
  }
  return shared / (used || 1);
}

export function isNearCopy(one: Sketch, other: Sketch): boolean {
  return likeness(one, other) >= NEAR_COPY;
}

/** Gives a test for near-copies of any of these, which compares only those that have a bin in common. */
export function nearCopyTest(sketches: Sketch[]): (sketch: Sketch) => boolean {
  const byHash = new Map<number, Sketch[]>();
  for (const sketch of sketches) {
    for (const hash of sketch.filter((each) => each !== 0)) {
      if (!byHash.has(hash)) byHash.set(hash, []);
      byHash.get(hash)!.push(sketch);
    }
  }
  return (sketch) => {
    const candidates = new Set([...sketch].flatMap((hash) => byHash.get(hash) ?? []));
    return [...candidates].some((other) => isNearCopy(sketch, other));
  };
}
