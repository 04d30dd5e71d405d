import type { Group } from "./groups.js";

/** Of the questions, this share goes to likely spam at least, and as much to likely good mail. */
const LEAST_SHARE_OF_KIND = 1 / 4;
const MODELS_PER_MARKED = 2;

/** The groups to ask about, in order. Mail that can still be put right comes first. */
export function choose(groups: Group[], limit: number): Group[] {
  const ranked = rank(groups);
  const least = Math.min(Math.ceil(limit * LEAST_SHARE_OF_KIND), Math.floor(limit / 2));
  const chosen = new Set(
    ["spam", "ham"].flatMap((kind) => ranked.filter(({ likely }) => likely === kind).slice(0, least)),
  );
  for (const group of ranked) if (chosen.size < limit) chosen.add(group);
  return ranked.filter((group) => chosen.has(group));
}

function rank(groups: Group[]): Group[] {
  const present = groups.filter(({ members }) => members[0]!.copy);
  const from = (wanted: Group["origin"]): Group[] => present.filter(({ origin }) => origin === wanted);
  const models = from("model");
  const marked = from("sweep").sort((a, b) => b.members.length - a.members.length);
  const mixed = marked.flatMap((group) => [...models.splice(0, MODELS_PER_MARKED), group]);
  const elsewhere = groups
    .filter(({ members }) => !members[0]!.copy)
    .sort((a, b) => Number(a.origin === "split") - Number(b.origin === "split"));
  return [...mixed, ...models, ...from("split"), ...elsewhere];
}
