import { calibrate, type Calibration } from "../calibration.js";
import type { Classifier, Label } from "../classifier.js";
import { type Credit, creditOf, type Testimony } from "../evidence.js";
import { nearCopyTest } from "../near-copies.js";
import { audit, MOST_FOLDS } from "./audit.js";
import { type Doubt, doubtsAmong } from "./questions.js";
import { foldOf, interleave, type Trial } from "./trial.js";

export interface TrainingExample<Features> extends Testimony {
  /** Called on demand, so that a large mailbox need not fit in memory. */
  features(): Features;
}

/** Examples are named by their positions in `examples`. */
export interface Trained<Features> {
  classifier: Classifier<Features>;
  calibration: Calibration;
  /** What each example was learned as; null if it was left out. */
  learnedAs: (Label | null)[];
  /** The ham that looked like spam. */
  suspects: number[];
  doubts: Doubt<number>[];
}

/** Only the newest examples are cross-validated and held in memory, which bounds both. */
const MOST_AUDITED = 4500;
const LEAST_AUDITED_OF_A_LABEL = 300;
const MOST_INSISTED = 250;
const MOST_COMPARED = 1000;

const ASSUMED_GOOD: readonly Credit[] = ["likely", "opened", "unopened", "vanished", "deleted"];

/** Learns `examples`, given oldest first within each label. The same examples give the same model. */
export function train<Features>(
  create: () => Classifier<Features>,
  examples: readonly TrainingExample<Features>[],
  onProgress?: (done: number, total: number) => void,
): Trained<Features> {
  const classifier = create();
  const audited = chooseAudited(examples);
  const foldWork = Math.ceil(audited.length / MOST_FOLDS);
  const auditWork = audited.length + foldWork * MOST_FOLDS;
  let done = 0;
  const advance = (work = 1): void => {
    done += work;
    onProgress?.(done, auditWork + examples.length);
  };

  const isWithdrawn = withdrawalTest(classifier, examples);
  const trials = new Map<number, Trial<Features> & { at: number }>();
  for (const { item: at, label, place } of audited) {
    const testimony = examples[at]!;
    const features = testimony.features();
    const credit = isWithdrawn(creditOf(testimony), features) ? "void" : creditOf(testimony);
    const learnedAs = isLeftOut(credit) ? null : label;
    trials.set(at, {
      at,
      testimony,
      credit,
      features,
      fold: foldOf(testimony.sender, place),
      raw: 0,
      learnedAs,
    });
    advance();
  }
  const inOrder = [...trials.values()].sort((a, b) => a.at - b.at);
  const { sample, neutral, rejects } = audit(create, inOrder, () => advance(foldWork));
  advance(auditWork - done);

  const learnedAs = examples.map((example, at) =>
    trials.has(at) ? trials.get(at)!.learnedAs : example.label,
  );
  for (const { item: at, label } of interleave([...examples.keys()], (each) => learnedAs[each]!)) {
    const trial = trials.get(at);
    const features = trial?.features ?? examples[at]!.features();
    const credit = creditOf(examples[at]!);
    if (!trial && (isLeftOut(credit) || isWithdrawn(credit, features) || rejects(credit, features)))
      learnedAs[at] = null;
    else classifier.learn(features, label);
    advance();
  }
  for (const { item, label } of interleave(inOrder, (trial) => trial.learnedAs))
    classifier.revise?.(item.features, label);
  for (const example of examples.filter(({ source }) => source === "user").slice(-MOST_INSISTED))
    classifier.insist?.(example.features(), example.label);
  advance(auditWork + examples.length - done);

  const isSuspect = (at: number): boolean => {
    const trial = trials.get(at);
    const looksLikeSpam = !trial || trial.credit === "void" || trial.raw > neutral;
    return examples[at]!.label === "ham" && learnedAs[at] !== "ham" && looksLikeSpam;
  };
  return {
    classifier,
    calibration: calibrate(classifier.boundary, sample),
    learnedAs,
    suspects: [...examples.keys()].filter(isSuspect),
    doubts: doubtsAmong(inOrder, neutral, (features: Features) => classifier.sketch?.(features)).map(
      ({ members, likely }) => ({ members: members.map(({ at }) => at), likely }),
    ),
  };
}

function isLeftOut(credit: Credit): boolean {
  return credit === "void" || credit === "disputed";
}

function chooseAudited(examples: readonly Testimony[]): { item: number; label: Label; place: number }[] {
  const share = Math.min(1, MOST_AUDITED / examples.length);
  const newest = (["ham", "spam"] as const).flatMap((label) => {
    const all = [...examples.keys()].filter((at) => examples[at]!.label === label);
    return all.slice(-Math.max(LEAST_AUDITED_OF_A_LABEL, Math.ceil(share * all.length)));
  });
  return interleave(newest, (at) => examples[at]!.label);
}

/** What was only assumed to be good is withdrawn once the user has called a near-copy of it spam. */
function withdrawalTest<Features>(
  classifier: Classifier<Features>,
  examples: readonly TrainingExample<Features>[],
): (credit: Credit, features: Features) => boolean {
  const reported = examples.filter(({ source, label }) => source === "user" && label === "spam");
  if (!classifier.sketch || reported.length === 0) return () => false;
  const sketchOf = classifier.sketch.bind(classifier);
  const isLikeReported = nearCopyTest(
    reported.slice(-MOST_COMPARED).map((each) => sketchOf(each.features())),
  );
  return (credit, features) => ASSUMED_GOOD.includes(credit) && isLikeReported(sketchOf(features));
}
