/** Long enough for someone who gets one good message a month. */
const LONGEST_GAP_MS = 750 * 86_400_000;

/** Only so many of the newest examples of each label are looked at. */
export const NEWEST_COMPARED = 100;

/** The time, in epoch ms, that the examples stand for. */
export interface Recency {
  /** A quarter of the newest good examples are at least this recent. */
  ham: number;
  /** Half of the newest spam is. */
  spam: number;
}

/** Null without examples of both labels. */
export function recencyOf(times: { ham: number[]; spam: number[] }): Recency | null {
  const at = (some: number[], share: number): number | undefined =>
    some.toSorted((a, b) => b - a)[Math.floor(some.length * share)];
  const [ham, spam] = [at(times.ham, 1 / 4), at(times.spam, 1 / 2)];
  return ham === undefined || spam === undefined ? null : { ham, spam };
}

/** Mail changes its form over the years. A filter that knows good mail only from long ago takes all that is new for spam. */
export function isStale({ ham, spam }: Recency, now = spam): boolean {
  return Math.max(spam, now) - ham > LONGEST_GAP_MS;
}
