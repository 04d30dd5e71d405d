import { filterFields } from "../../src/config/schema/filter.js";
import { judge } from "../../src/filter/calibration.js";
import type { Classifier } from "../../src/filter/classifier.js";
import { createClassifier, type ClassifierOptions } from "../../src/filter/create.js";
import { train } from "../../src/filter/training/train.js";
import type { Excerpt } from "../../src/message/excerpt.js";
import { readExcerpt } from "../../src/message/read.js";
import { readMail, type LabelledFile } from "../support/corpus.js";

/** Folders oldest first. The labels are the truth, which the folders may belie. */
export interface Mailbox {
  inbox: LabelledFile[];
  junk: LabelledFile[];
  incoming: LabelledFile[];
}

export interface Contender {
  name: string;
  /** Scores each message, then learns it. */
  online(corpus: LabelledFile[]): Promise<number[]>;
  /** Learns the folders, then says which of the incoming mail it would move with its default settings. */
  moved(mailbox: Mailbox): Promise<LabelledFile[]>;
}

const excerpts = new Map<string, Excerpt>();

export async function excerptOf(mail: LabelledFile): Promise<Excerpt> {
  if (!excerpts.has(mail.file)) excerpts.set(mail.file, await readExcerpt(readMail(mail)));
  return excerpts.get(mail.file)!;
}

/** Runs the product's own reading, training and judging, in this process. */
export function spambroom(
  name: ClassifierOptions["classifier"],
  create = (): Classifier =>
    createClassifier({ classifier: name, tokens: filterFields.tokens.parse(undefined) }),
): Contender {
  return {
    name,
    async online(corpus) {
      const classifier = create();
      const raws: number[] = [];
      for (const mail of corpus) {
        const features = classifier.features(await excerptOf(mail));
        raws.push(classifier.score(features));
        classifier.learn(features, mail.label);
      }
      return raws;
    },
    async moved({ inbox, junk, incoming }) {
      const reader = create();
      for (const mail of [...inbox, ...junk, ...incoming]) await excerptOf(mail);
      const featuresOf = ({ file }: LabelledFile): unknown => reader.features(excerpts.get(file)!);
      const { classifier, calibration } = train(create, [
        ...inbox.map(
          (mail) => ({ label: "ham", source: "folder", features: () => featuresOf(mail) }) as const,
        ),
        ...junk.map(
          (mail) => ({ label: "spam", source: "folder", features: () => featuresOf(mail) }) as const,
        ),
      ]);
      return incoming.filter((mail) => {
        const { verdict, canMove } = judge(calibration, classifier.score(featuresOf(mail)), {
          strictness: "normal",
          classifier: name,
        });
        return verdict === "spam" && canMove;
      });
    },
  };
}
