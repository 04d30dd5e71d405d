import { afterAll, beforeAll, expect, test } from "vitest";
import { Dovecot } from "../../scripts/support/dovecot.js";
import { MadeUpMail } from "../../scripts/support/made-up-mail.js";
import type { MailUser } from "../../scripts/support/mail-user.js";
import { Product } from "../../scripts/support/product.js";
import { TRAINED } from "./rig.js";

const product = new Product();
const mail = new MadeUpMail(3);
const IMITATES = "It says that it is PayPal, but comes from unrelated.example.";
const WARNING = `\nBe careful, whatever the score.\n  - ${IMITATES}\n`;
const explain = (input: string) => product.ok(["explain", "-"], { input });
let server: Dovecot;
let box: MailUser;

beforeAll(async () => {
  server = await Dovecot.start();
  box = await server.newUser();
  box.deliver("INBOX", mail.hams(TRAINED.ham));
  box.deliver("Junk", mail.spams(TRAINED.spam));
});

afterAll(async () => {
  await product.remove();
  await server?.stop();
});

test("explains a file without an account", async () => {
  const explained = await product.json(["explain", "-"], { input: mail.ham({ subject: "hello" }) });
  expect(explained).toMatchObject({ entry: null, assessment: { subject: "hello", ready: false } });
});

test("warns of an imitation with nothing learned", async () => {
  const explained = await explain(mail.imitation());
  expect(explained).toContain(WARNING);
  expect(explained).toContain("learned too little");
});

test("gives a sign's sentence in full, with the text that it quotes kept harmless", async () => {
  const from = "=?utf-8?q?<b>Support</b>=1B[2J=0A=E2=80=AE_Billing?= <someone@gmail.com>";
  const explained = await explain(mail.ham({ from }));
  for (const part of explained.split("\nDetails\n"))
    expect(part).toMatch(
      /“<b>Support<\/b>.*Billing”, but writes from a free mailbox: someone@gmail\.com\.\n/,
    );
  expect(explained.replaceAll("\n", "")).not.toMatch(/[\p{Cc}\u202e]/u);
});

test("trains, sweeps, lists, explains and undoes, with text from mail kept harmless", async () => {
  await product.addAccount("home", box);
  expect(await product.run(["status"])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("not trained"),
  });
  const trained = await product.ok(["train"]);
  expect(trained).toContain("learned 100 good and 50 spam");
  expect(trained).not.toContain("%");
  box.deliver("INBOX", [mail.spam({ subject: "=?utf-8?q?free_prize=1B[2J=0Aclaim_bonus?=" })]);
  const swept = await product.ok(["sweep"]);
  expect(swept).toMatch(/moved .* free prize.*claim bonus\nhome: 1 scored, 1 moved/);
  expect(swept).not.toContain("\x1b");

  const { accounts } = await product.json(["history", "--since", "1h", "--action", "moved"]);
  const id = String(accounts[0].entries[0].id);
  expect(await product.ok(["explain", id])).toMatch(
    /Then +moved[^]*Now +spam, score \d+[^]*\nSpam\.\n {2}- \w[^]*\nDetails\n\nFor spam\n +\+\d/,
  );
  expect(await product.ok(["undo", id])).toMatch(/brought back 1/);
  expect(await product.ok(["undo", id])).toMatch(/^home: 1 had already come back\./);
  expect((await product.json(["undo", id])).accounts).toMatchObject([
    { restored: [], alreadyBack: [{ id: Number(id) }] },
  ]);
  expect([box.count("INBOX"), box.count("Junk")]).toEqual([TRAINED.ham + 1, TRAINED.spam]);
  expect(await product.ok(["status"])).toMatch(
    /home: healthy[^]*0 flagged, 0 unsure[^]*rescued from Spambroom +1 +1/,
  );
  expect((await product.json(["status"])).accounts).toMatchObject([
    {
      healthy: true,
      sweptBy: null,
      filter: { catchRate: null, lossRate: null, thin: true, brake: null },
      record: { last7Days: { moved: 0, rescued: 1 } },
    },
  ]);
  expect((await product.run(["status", "--swept-since", "2999-01-01"])).code).toBe(1);
});

test("tells an imitation, a stranger and a regular sender apart", async () => {
  expect(await explain(mail.imitation())).toContain(WARNING);
  expect(await explain(mail.ham({ from: "ines@varga.example" }))).toMatch(
    /Verdict +good, score \d+.*\n\nNothing definite\./,
  );

  const from = "anna@family.example";
  const own = new Product();
  try {
    const read = await server.newUser();
    read.deliver(
      "INBOX",
      Array.from({ length: 5 }, () => mail.ham({ from })),
      { flags: "S" },
    );
    await own.addAccount("home", read);
    await own.ok(["train"]);
    expect(await own.ok(["explain", "-"], { input: mail.ham({ from }) })).toMatch(
      /\nGood\.\n[^]*- You have had 5 other messages from this sender/,
    );
  } finally {
    await own.remove();
  }
});

test("gives each message its own verdict in a sweep large enough for worker threads", async () => {
  const flood = new MadeUpMail(4);
  const spam = (index: number) => flood.spam({ from: `${index}@prizes.test` });
  box.deliver(
    "INBOX",
    Array.from({ length: 1600 }, (_, index) => (index % 3 === 0 ? spam(index) : flood.ham())),
  );
  const [{ scanned, moved, entries }] = (await product.json(["sweep"])).accounts;
  expect([scanned, box.count("Junk"), box.count("INBOX")]).toEqual([
    1600,
    TRAINED.spam + moved,
    TRAINED.ham + 1601 - moved,
  ]);
  expect(entries.length).toBeGreaterThan(500);
  expect(entries.filter(({ sender }) => !sender.endsWith("@prizes.test"))).toEqual([]);
});

test("explains why the allow list did not count, and takes the mark off without claiming a move", async () => {
  await product.ok(["allow", "add", "shop@deals.test"]);
  const checked = (results) =>
    mail.spam({ from: "shop@deals.test", headers: [`Authentication-Results: mx.example.org; ${results}`] });
  box.deliver("INBOX", [checked("spf=fail; dkim=none"), checked("dmarc=fail")]);
  const [forwarded, forged] = (await product.json(["sweep"])).accounts[0].entries;
  expect([forwarded, forged]).toMatchObject([
    { action: "unsure", reason: "unverified" },
    { action: "moved" },
  ]);
  expect(await product.ok(["explain", String(forwarded.id)])).toMatch(
    /allow list, but the message failed SPF/,
  );
  expect(await product.ok(["explain", String(forged.id)])).toMatch(/allow list, but .*forged.*DMARC/);
  expect(await product.ok(["undo", String(forwarded.id)])).toMatch(/^home: took the marks off 1\./);
});

test("sweeps the other accounts when one fails", async () => {
  const broken = await server.newUser();
  await product.addAccount("broken", broken);
  await product.ok(["config", "set", "accounts.broken.passwordEnv", "WRONG_PASSWORD"]);
  await product.addAccount("later", await server.newUser());
  const { code, stdout } = await product.run(["sweep", "--json"], { env: { WRONG_PASSWORD: "wrong" } });
  expect(code).toBe(1);
  expect(JSON.parse(stdout).accounts).toMatchObject([
    { account: "home", scanned: 0 },
    { account: "broken", error: expect.stringMatching(/refused/) },
    { account: "later", trained: true },
  ]);
  expect(await product.run(["status"])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/broken: failing since/),
  });
  expect(await product.run(["undo", "1"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--account"),
  });
});
