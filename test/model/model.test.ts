import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { damagedCopies } from "../../src/store/database.js";
import { DiskFullError } from "../../src/store/errors.js";
import { scratchFolder } from "../store/scratch.js";
import { exampleOf, history, judgements, madeUp, mail, open, trained, weightFiles } from "./made-up-model.js";

const verdicts = (model) => judgements(model).map(({ verdict }) => verdict);
const weights = (model) => createHash("sha1").update(model.classifier.save()).digest("hex");
const RIGHT = ["ham", "ham", "ham", "spam", "spam", "spam"];

describe.each(["mix", "tokens", "unigram"])("with the %s classifier", (classifier) => {
  const settings = { classifier };

  test("tells unseen mail apart, with reasons, also after reopening", async () => {
    const folder = scratchFolder();
    const model = await trained(folder, settings);
    expect(verdicts(model)).toEqual(RIGHT);
    expect(model.explain(history.at(-1).excerpt).for[0].weight).toBeGreaterThan(0);
    expect(model.explain(history[0].excerpt).against[0].weight).toBeLessThan(0);
    const reopened = open(folder, settings);
    expect(reopened.summary()).toMatchObject({ classifier, ham: 120, spam: 60, ready: true });
    expect(reopened.needsRebuild).toBe(false);
    expect(judgements(reopened)).toEqual(judgements(model));
  });

  test("converges, after relabelling and forgetting, to a model that never knew otherwise", async () => {
    const [relabelled, forgotten, ...rest] = history;
    const correction = { ...relabelled, label: "spam", source: "user" };
    const model = await trained(undefined, settings);
    expect(model.teach(correction)).toEqual(["relabelled"]);
    expect(model.forget(forgotten.fingerprint, "never seen")).toBe(1);
    expect(model.needsRebuild).toBe(true);
    await model.rebuild();
    expect(model.needsRebuild).toBe(false);
    const fresh = await trained(undefined, settings, [...rest, correction]);
    expect(weights(model)).toBe(weights(fresh));
    expect(judgements(model)).toEqual(judgements(fresh));
  });

  test("replays a few taught examples and saves after many, the same for every reader", async () => {
    const folder = scratchFolder();
    const model = await trained(folder, settings);
    const [saved, before] = [weightFiles(folder), weights(model)];
    const reader = open(folder, settings);
    judgements(reader);
    for (const example of await madeUp(4, 4, "user")) model.teach(example);
    expect(weightFiles(folder)).toEqual(saved);
    expect(weights(model)).not.toBe(before);
    expect(weights(reader)).toBe(weights(model));

    for (const example of await madeUp(20, 20, "kept")) model.teach(example);
    expect(weightFiles(folder)).toHaveLength(1);
    expect(weightFiles(folder)).not.toEqual(saved);
    expect(weights(reader)).toBe(weights(model));
    expect(judgements(open(folder, settings))).toEqual(judgements(model));
  });

  test("moves nothing while it has learned nothing", () => {
    const model = open(undefined, settings);
    expect(model.needsRebuild).toBe(false);
    for (const judgement of judgements(model)) expect(judgement.canMove).toBe(false);
    expect(verdicts(model)).not.toContain("spam");
  });
});

describe("a correction", () => {
  const text = "Notes from the Thursday meeting are attached.\nPlease review the quarterly parcel at gateway";
  const copy = (number) =>
    mail.ham({ from: "desk@parcel.example", subject: `Meeting notes ${number}`, text: `${text} ${number}` });

  test("catches the next near-copy at once, and still after a rebuild", async () => {
    const model = await trained();
    const { excerpt } = await exampleOf(copy(2), "spam");
    expect(model.judge(excerpt).verdict).toBe("ham");
    model.teach(await exampleOf(copy(1), "spam", "user"));
    expect(model.judge(excerpt).verdict).toBe("spam");
    await model.rebuild();
    expect(model.judge(excerpt).verdict).toBe("spam");
    expect(verdicts(model).slice(0, 3)).not.toContain("spam");
  });

  test("is taken back exactly, without a rebuild, while it is recent", async () => {
    const model = await trained();
    const before = judgements(model);
    const mistake = await exampleOf(mail.ham(), "spam", "user");
    model.teach(mistake);
    expect(judgements(model)).not.toEqual(before);
    expect(model.exampleOf(mistake.fingerprint)).toEqual(mistake);
    model.forget(mistake.fingerprint);
    expect(judgements(model)).toEqual(before);
    expect(model.labelOf(mistake.fingerprint)).toBeUndefined();
  });

  test("is not lost when it comes in the middle of a rebuild", async () => {
    const folder = scratchFolder();
    const model = await trained(folder);
    const correction = await exampleOf(copy(1), "spam", "user");
    const other = open(folder);
    await model.rebuild({ onProgress: ({ done }) => void (done > 0 && other.teach(correction)) });
    const calm = await trained();
    calm.teach(correction);
    expect(judgements(model)).toEqual(judgements(calm));
  });

  test("that forgets in the middle of a rebuild leaves another one due", async () => {
    const model = await trained();
    await model.rebuild({ onProgress: () => void model.forget(history[0].fingerprint) });
    expect(model.needsRebuild).toBe(true);
  });

  test("is refused whole on a full disk", async () => {
    const model = await trained();
    const before = judgements(model);
    model.database.pragma(`max_page_count = ${model.database.pragma("page_count")}`);
    const batch = await madeUp(40, 40, "user");
    expect(() => model.teach(...batch)).toThrow(DiskFullError);
    expect(model.summary()).toMatchObject({ ham: 120, spam: 60 });
    expect(judgements(model)).toEqual(before);
  });
});

test("becomes ready through teaching alone, and says what it needs until then", async () => {
  const model = await trained(undefined, {}, history.slice(0, 122));
  const { ready, needed } = model.summary();
  expect(ready).toBe(false);
  expect(needed.spam).toBeGreaterThan(0);
  expect(judgements(model)[0].canMove).toBe(false);
  model.teach(...history.slice(122));
  expect(model.summary().ready).toBe(true);
  expect(judgements(model)[0].canMove).toBe(true);
});

test("asks for a rebuild once it has grown by a tenth, not for each example", async () => {
  const model = await trained();
  model.teach(...(await madeUp(9, 1)));
  expect(model.needsRebuild).toBe(false);
  model.teach(...(await madeUp(9, 1)));
  expect(model.needsRebuild).toBe(true);
  await model.prepare();
  expect(model.needsRebuild).toBe(true);
});

test("does not act on a run of spam before a rebuild has mixed it with the good mail", async () => {
  const model = await trained();
  const run = await madeUp(0, 40, "user");
  model.teach(...run);
  await model.prepare({ onlyShown: true });
  expect(model.needsRebuild).toBe(true);
  await model.prepare();
  expect(weights(model)).toBe(weights(await trained(undefined, {}, [...history, ...run])));
  expect(model.needsRebuild).toBe(false);
});

test("applies a lowered cap at the next rebuild", async () => {
  const folder = scratchFolder();
  open(folder).store(history);
  const model = open(folder, { maxExamples: 100 });
  await model.rebuild();
  expect(model.summary()).toMatchObject({ ham: 50, spam: 50 });
});

describe("a checkpoint is never trusted", () => {
  const flipByte = (file) => {
    const bytes = readFileSync(file);
    bytes[bytes.length >> 1] ^= 0x40;
    writeFileSync(file, bytes);
  };
  const otherFeatures = (_file, { database }) =>
    database.run(`UPDATE checkpoints SET details = json_set(details, '$.recipe', '[0,"mix",null]')`);

  test.each([
    ["a byte of its weights changed", flipByte],
    ["its weights are gone", (file) => rmSync(file)],
    [
      "its details cannot be read",
      (_file, { database }) => database.run("UPDATE checkpoints SET details = '{'"),
    ],
    ["other features made it", otherFeatures],
  ])("when %s", async (_how, spoil) => {
    const folder = scratchFolder();
    const original = await trained(folder);
    const expected = judgements(original);
    spoil(join(folder, weightFiles(folder)[0]), original);
    const model = open(folder);
    expect(judgements(model)).toEqual(judgements(open()));
    expect(model.needsRebuild).toBe(true);
    await model.prepare();
    expect(judgements(model)).toEqual(expected);
    expect(weightFiles(folder)).toHaveLength(1);
  });

  test("when a setting of its classifier changed", async () => {
    const folder = scratchFolder();
    await trained(folder, { classifier: "tokens" });
    const changed = { classifier: "tokens", tokens: { minLength: 7 } };
    const model = open(folder, changed);
    await model.prepare();
    expect(judgements(model)).toEqual(judgements(await trained(undefined, changed)));
  });
});

test("keeps one classifier's checkpoint while another is tried", async () => {
  const folder = scratchFolder();
  const usual = await trained(folder);
  const tried = open(folder, { classifier: "unigram" });
  expect(tried.summary()).toMatchObject({ ham: 120, awaitsBuild: true });
  await tried.prepare();
  expect(tried.summary().awaitsBuild).toBe(false);
  expect(verdicts(tried)).toEqual(RIGHT);
  expect(usual.needsRebuild).toBe(false);
});

test("rebuilds around an excerpt that is damaged", async () => {
  const model = await trained();
  model.database.run("UPDATE excerpts SET packed = x'789c0102' WHERE seq = 1");
  await model.rebuild();
  expect(judgements(model)).toEqual(judgements(await trained(undefined, {}, history.slice(1))));
});

test("starts again under a new identity when its database is damaged", async () => {
  const folder = scratchFolder();
  const original = await trained(folder);
  const { identity } = original;
  original.close();
  const file = join(folder, "examples.db");
  writeFileSync(file, "rubbish".repeat(1000));
  const model = open(folder);
  expect(model.identity).not.toBe(identity);
  expect(model.summary()).toMatchObject({ ham: 0, spam: 0, ready: false });
  expect(damagedCopies(file)).toHaveLength(1);
});

test("keeps every file private, and erases without a trace", async () => {
  const folder = scratchFolder();
  const model = await trained(folder);
  const files = () => readdirSync(folder).map((name) => join(folder, name));
  for (const file of files()) expect(statSync(file).mode & 0o777).toBe(0o600);
  const { identity } = model;
  expect(model.erase()).toBe(180);
  expect(model.identity).not.toBe(identity);
  expect(judgements(model)).toEqual(judgements(open()));
  expect(weightFiles(folder)).toEqual([]);
  model.close();
  for (const file of files()) expect(readFileSync(file).includes(history[7].fingerprint)).toBe(false);
});

test("frees its weights when idle, and loads them again when asked", async () => {
  const model = await trained();
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval", "performance"] });
  onTestFinished(() => void vi.useRealTimers());
  const [before, { classifier }] = [judgements(model), model];
  vi.advanceTimersByTime(5000);
  expect(model.classifier === classifier).toBe(true);
  vi.advanceTimersByTime(120_000);
  expect(model.classifier === classifier).toBe(false);
  expect(judgements(model)).toEqual(before);
});

test("does not ask for examples that only await their first build", () => {
  const model = open();
  model.store(history.filter(({ label }) => label === "ham"));
  expect(model.summary()).toMatchObject({ awaitsBuild: true, ready: false, needed: { ham: 0, spam: 10 } });
});

test("counts an example taught before the first build once", () => {
  const model = open();
  model.teach(...history.filter(({ label }) => label === "spam").slice(0, 5));
  expect(model.summary().needed).toEqual({ ham: 50, spam: 5 });
});
