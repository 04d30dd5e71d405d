import { judge } from "../../src/filter/calibration.js";
import { MixClassifier } from "../../src/filter/mix/mix.js";
import { train } from "../../src/filter/training/train.js";
import { readExcerpt } from "../../src/message/read.js";

export const read = (raw) => readExcerpt(Buffer.from(raw));

const reader = new MixClassifier();
export const featuresOf = async (raw) => reader.features(await read(raw));

export async function examplesOf(raws, label, source = "folder") {
  const all = await Promise.all(raws.map(featuresOf));
  return all.map((features) => ({ label, source, features: () => features }));
}

export function trained(...examples) {
  const result = train(() => new MixClassifier(), examples.flat());
  const verdictOn = (features) =>
    judge(result.calibration, result.classifier.score(features), { strictness: "normal" }).verdict;
  return { ...result, verdictOn, verdicts: (some) => some.map(({ features }) => verdictOn(features())) };
}
