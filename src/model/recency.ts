import type { Label } from "../filter/classifier.js";
import { NEWEST_COMPARED, type Recency, recencyOf } from "../filter/staleness.js";
import { receivedTimeOf } from "../message/excerpt.js";
import type { ExampleStore, Listed } from "../store/examples.js";
import { unpackExcerpt } from "./packing.js";

/** By two clocks, since mail that was brought over from another account bears the date of the move. */
export interface Recencies {
  byArrival: Recency | null;
  byHeaders: Recency | null;
}

export function recenciesOf(store: ExampleStore, learned: Record<Label, Listed[]>): Recencies {
  const newest = (label: Label): Listed[] =>
    learned[label].toSorted((a, b) => a.receivedAt - b.receivedAt).slice(-NEWEST_COMPARED);
  const by = (timeOf: (example: Listed) => number): Recency | null =>
    recencyOf({
      ham: newest("ham").map(timeOf).filter(Number.isFinite),
      spam: newest("spam").map(timeOf).filter(Number.isFinite),
    });
  return {
    byArrival: by(({ receivedAt }) => receivedAt),
    byHeaders: by(({ seq }) => {
      const excerpt = unpackExcerpt(store.packedExcerpt(seq));
      return excerpt ? receivedTimeOf(excerpt) : NaN;
    }),
  };
}
