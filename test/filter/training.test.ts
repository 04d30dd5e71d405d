import { beforeAll, describe, expect, it } from "vitest";
import { MadeUpMail } from "../../scripts/support/made-up-mail.js";
import { MixClassifier } from "../../src/filter/mix/mix.js";
import { train } from "../../src/filter/training/train.js";
import { examplesOf, trained } from "./mail.js";

const mail = new MadeUpMail();
let ham, spam;
beforeAll(async () => {
  ham = await examplesOf(mail.hams(300), "ham");
  spam = await examplesOf(mail.spams(150), "spam");
});

describe("spam among the ham", () => {
  const scattered = (strays) =>
    ham.flatMap((example, nth) => (nth % 20 === 0 ? [strays[nth / 20], example] : [example]));

  it("is listed and left out", async () => {
    const strays = await examplesOf(mail.spams(15), "ham");
    const inbox = scattered(strays);
    const model = trained(inbox, spam);
    expect(model.suspects.map((at) => inbox[at])).toEqual(strays);
    expect(new Set(model.verdicts(strays))).toEqual(new Set(["spam"]));
  });

  it("is found among mail too old to be cross-validated", async () => {
    const strays = await examplesOf(mail.spams(15), "ham");
    const { suspects } = trained(scattered(strays), ...Array(16).fill(ham), spam);
    expect(suspects.length).toBeGreaterThan(0);
    expect(suspects.filter((at) => !strays.includes(scattered(strays)[at]))).toEqual([]);
  });

  it.each(["user", "file"])("is believed when its source is %s", async (source) => {
    expect(trained(scattered(await examplesOf(mail.spams(15), "ham", source)), spam).suspects).toEqual([]);
  });

  it("is not seen in a clean Inbox", () => {
    expect(trained(ham, spam).suspects).toEqual([]);
  });
});

describe("unopened mail that is plainly like Junk", () => {
  const seenAs = (examples, evidence, familiarity?) =>
    examples.map((each) => ({ ...each, evidence, familiarity }));
  const learnedAs = async (inbox) => {
    const strays = seenAs(await examplesOf(mail.spams(10), "ham"), "unopened");
    return new Set(trained(strays, inbox, spam).learnedAs.slice(0, strays.length));
  };

  it("is guessed to be spam where the user opens other mail", async () => {
    expect(await learnedAs(seenAs(ham, "opened"))).toEqual(new Set(["spam"]));
  });

  it("is never guessed where they open nothing, however many of their senders recur", async () => {
    expect(await learnedAs(seenAs(ham, "unopened", "recurring"))).toEqual(new Set([null]));
  });
});

it("gives the same model whichever folder comes first", () => {
  const [one, other] = [trained(ham, spam), trained(spam, ham)];
  expect(Buffer.compare(one.classifier.save(), other.classifier.save())).toBe(0);
  expect(one.calibration).toEqual(other.calibration);
});

it("moves next to nothing where the folders differ only by chance", async () => {
  const model = trained(ham, await examplesOf(mail.hams(150), "spam"));
  const verdicts = model.verdicts(await examplesOf(mail.hams(100), "ham"));
  expect(verdicts.filter((verdict) => verdict === "spam").length).toBeLessThan(10);
});

it.each([0, 1, 3])("reports progress to its end with %i of each label", (count) => {
  const reports = [];
  train(
    () => new MixClassifier(),
    [...ham.slice(0, count), ...spam.slice(0, count)],
    (done, total) => reports.push([done, total]),
  );
  const dones = reports.map(([done]) => done);
  expect(dones).toEqual(dones.toSorted((a, b) => a - b));
  expect(dones.at(-1)).toBe(reports[0][1]);
});
