import { spawn } from "node:child_process";
import { once } from "node:events";
import { stripVTControlCharacters } from "node:util";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { Dovecot } from "../../scripts/support/dovecot.js";
import { MadeUpMail, SPAM_DOMAINS } from "../../scripts/support/made-up-mail.js";
import { until } from "../../scripts/support/processes.js";
import { CLI, Product } from "../../scripts/support/product.js";
import { shellWord } from "../../src/doctor/shell-word.js";

const [UP, DOWN, ENTER, CTRL_C] = ["\x1b[A", "\x1b[B", "\r", "\x03"];
const [SPAM, GOOD, SKIP, STOP] = [UP + UP + ENTER, UP + ENTER, ENTER, DOWN + ENTER];

let server: Dovecot;
beforeAll(async () => void (server = await Dovecot.start()));
afterAll(() => server?.stop());

/** An account with four messages that a sweep has flagged. */
async function withFlaggedMail() {
  const [product, box, mail] = [new Product(), await server.newUser(), new MadeUpMail(5)];
  onTestFinished(() => product.remove());
  await product.addAccount("home", box);
  await product.ok(["config", "set", "mode", "flag"]);
  await product.ok(["block", "add", ...SPAM_DOMAINS]);
  await product.ok(["train"]);
  const subject = "=?utf-8?q?free_prize=1B[2J=0Aclaim?=";
  box.deliver(
    "INBOX",
    Array.from({ length: 4 }, () => mail.spam({ subject })),
  );
  await product.ok(["sweep"]);
  const questions = async () => (await product.json(["review", "--json"])).accounts[0].questions;
  return { product, box, questions };
}

/** Runs the review in a pseudo-terminal, and types each step's keys once its words have shown. */
async function inTerminal(product: Product, ...steps: [words: RegExp, keys: string][]) {
  const command = `stty cols 80 rows 40; ${[process.execPath, CLI, "review"].map(shellWord).join(" ")}`;
  const env = { ...process.env, ...product.options().env };
  const child = spawn("script", ["-qec", command, "/dev/null"], { env });
  onTestFinished(() => void child.kill());
  const ended = once(child, "close");
  let screen = "";
  child.stdout.setEncoding("utf8").on("data", (text) => (screen += text));
  for (const [words, keys] of steps) {
    await until(String(words), () => words.test(stripVTControlCharacters(screen)));
    child.stdin.write(keys);
  }
  const [code] = await ended;
  return { code, screen };
}

const question = (number: number) => new RegExp(`Question ${number} of 4[^]*Stop`);

test.runIf(process.platform === "linux")("asks in a terminal, and moves mail once it may", async () => {
  const { product, box, questions } = await withFlaggedMail();
  const { code, screen } = await inTerminal(
    product,
    [question(1), SPAM],
    [question(2), GOOD],
    [question(3), SKIP],
    [question(4), STOP],
    [/Move 1 spam to Junk\?[^]*No/, ENTER],
  );
  expect(screen).toMatch(/Subject: free prize \[2J claim[^]*Learned 1 spam and 1 good message\./);
  expect([code, box.count("INBOX"), box.count("Junk")]).toEqual([0, 3, 1]);
  expect(await questions()).toHaveLength(2);

  await inTerminal(product, [/Question 1 of 2[^]*Stop/, SPAM], [/Question 2 of 2[^]*Stop/, CTRL_C]);
  expect([(await questions()).length, box.count("Junk")]).toEqual([1, 1]);
});

test("lists and takes answers without a terminal", async () => {
  const { product, box, questions } = await withFlaggedMail();
  const [a, b, c] = (await questions()).map(({ id }) => id);
  const listed = await product.ok(["review", "--limit", "1"]);
  expect(listed).toMatch(new RegExp(`^${a} +may be spam[^]*Folder: +Inbox[^]*--spam ID`));
  expect(listed).not.toMatch(new RegExp(`${b}|\x1b`));
  const status = await product.ok(["status"]);
  expect(status).toMatch(/healthy, but nothing filters[^]*service install[^]*spambroom review/);

  expect(await product.run(["review", "--spam", a, "nonsense"])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('no question "nonsense"'),
  });
  for (const wrong of [["--move"], ["--limit", "0"], ["--spam", a, "--good", a]])
    expect((await product.run(["review", ...wrong])).code).toBe(2);
  expect(await questions()).toHaveLength(4);

  expect(await product.ok(["review", "--spam", a, b])).toMatch(/Left 2 spam in the Inbox[^]*--move/);
  expect((await product.json(["review", "--spam", a, b, "--good", c, "--move"])).accounts).toMatchObject([
    { learned: { spam: 2, ham: 1 }, moved: { spam: 2, ham: 0 }, pending: false },
  ]);
  expect(box.count("Junk")).toBe(2);
});
