import { join } from "node:path";
import { afterAll, beforeAll, expect, it } from "vitest";
import { ApiClient } from "../../scripts/support/api-client.js";
import { Dovecot } from "../../scripts/support/dovecot.js";
import { ImapProxy } from "../../scripts/support/imap-proxy.js";
import { MadeUpMail } from "../../scripts/support/made-up-mail.js";
import { digest, type MailUser } from "../../scripts/support/mail-user.js";
import { freePort, until } from "../../scripts/support/processes.js";
import { Product } from "../../scripts/support/product.js";
import type { RequestOf } from "../../src/daemon/api/types.js";
import { Ledger } from "../../src/store/ledger/ledger.js";
import { accountOn, ENV, writeSettings } from "./fixtures.js";

const mail = new MadeUpMail(47);
const product = new Product({ env: ENV });
const account = "main";
let server: Dovecot;
let proxy: ImapProxy;
let box: MailUser;
let api: ApiClient;
let duringFirstTraining;

const base64 = (raw: string) => Buffer.from(raw).toString("base64");
const status = async () => (await api.call("GET /status", {})).accounts[0];
const list = (query: RequestOf<"GET /messages">) => api.call("GET /messages", query);
const subjects = async (query: RequestOf<"GET /messages">) =>
  (await list(query)).messages.map(({ subject }) => subject);
const addSender = (text: string, to: "allow" | "block") =>
  api.call("POST /senders/add", { text, list: to, account: null });
const setMode = (mode: "move" | "flag") => api.call("POST /settings", { account, mode });
const movesSince = (start: number) => proxy.commands.slice(start).filter((each) => /^UID MOVE/.test(each));
const keywordsOf = async (raw: string, folder = "INBOX") =>
  (await box.find(folder, raw)).flags.filter((flag) => !flag.startsWith("\\")).sort();

async function sweep() {
  await api.call("POST /jobs", { account, kind: "sweep" });
  await until("the sweep to end", async () => (await status()).job.state === "done");
}

async function arrive(...raws: string[]) {
  await box.appendAll("INBOX", raws);
  await sweep();
}

/** Gives the verdict, having checked that button, row and detail show the same. */
async function verdictOf(raw: string, search: string) {
  const { verdict, score, signal, decidedBy } = await api.call("POST /assess", { account, raw: base64(raw) });
  const { messages } = await list({ search });
  expect(messages).toMatchObject([{ verdict, score, signal, decidedBy }]);
  const { assessment } = await api.call("GET /messages/detail", { account, id: messages[0].id });
  expect(assessment).toMatchObject({ verdict, score, signal, decidedBy });
  return verdict;
}

/** Asks the daemon nothing meanwhile, so that it must notice by itself. */
function untilKeywords(raw: string, keywords: string[]) {
  return until(`the keywords [${keywords}]`, async () => String(await keywordsOf(raw)) === String(keywords));
}

beforeAll(async () => {
  server = await Dovecot.start();
  proxy = await ImapProxy.start(server.port);
  box = await server.newUser();
  box.deliver("INBOX", mail.hams(150), { flags: "S" });
  box.deliver("Junk", mail.spams(100));
  writeSettings(product.home, {
    accounts: { main: accountOn(box, { port: proxy.port }) },
    api: { port: await freePort() },
    block: [],
  });
  const held = new Promise<() => void>((resolve) => {
    proxy.onCommand = (command) => {
      if (!/^(SELECT|EXAMINE|STATUS) "?Sent/.test(command)) return undefined;
      proxy.onCommand = () => undefined;
      return new Promise<void>((release) => resolve(release));
    };
  });
  product.start(["run"]);
  api = await ApiClient.pair(product);
  const release = await held;
  await until("some progress", async () => (duringFirstTraining = await status()).training?.progress);
  release();
  await until("the first sweep", async () => (await status()).lastSweepAt);
});

afterAll(async () => {
  await product.remove();
  await proxy.stop();
  await server.stop();
});

it("shows the first training, which no job asked for, and then the folders", async () => {
  expect(duringFirstTraining).toMatchObject({
    job: null,
    training: { progress: { step: expect.any(String) } },
  });
  expect(await status()).toMatchObject({ training: null, folders: { junk: "Junk", swept: ["INBOX"] } });
});

it("adds pasted senders all or none, and removes them", async () => {
  const entries = async () => (await api.call("GET /senders", {})).entries;
  await expect(addSender("a@one.test, nonsense", "block")).rejects.toThrow(/^invalid: "nonsense"/);
  await expect(addSender(" ,\n", "block")).rejects.toThrow(/^invalid/);
  await expect(
    api.call("POST /senders/add", { text: "a.test", list: "allow", account: "other" }),
  ).rejects.toThrow(/^not-found/);
  expect(await entries()).toEqual([]);
  const { added } = await addSender('"Berg, Anna" <Anna@one.test>; *@two.test\nthree.test two.test', "allow");
  expect(added).toEqual(["anna@one.test", "two.test", "three.test"]);
  await api.call("POST /senders/add", { text: "four.test", list: "block", account });
  expect(await entries()).toEqual([
    ...added.map((entry) => ({ entry, list: "allow", account: null })),
    { entry: "four.test", list: "block", account },
  ]);
  for (const entry of await entries()) await api.call("POST /senders/remove", entry);
  expect(await entries()).toEqual([]);
});

it("searches words as text in any case, and shows a message's text", async () => {
  await addSender("search.test", "block");
  const text = "First line\n<b>second</b> \u202eline";
  await arrive(
    mail.spam({ from: "Zoë Winter <zw@search.test>", subject: "Große ÜBERRASCHUNG", text }),
    mail.spam({ from: "b@search.test", subject: "100% off_price ПРИЗ" }),
  );
  expect(await subjects({ search: "überraschung GROSSE" })).toEqual(["Große ÜBERRASCHUNG"]);
  expect(await subjects({ search: "zoe search.test" })).toEqual(["Große ÜBERRASCHUNG"]);
  for (const search of ["приз", "%", "_"])
    expect(await subjects({ search })).toEqual(["100% off_price ПРИЗ"]);
  for (const search of ["приз große", ".*", "' OR 1 --"]) expect(await subjects({ search })).toEqual([]);

  const [row] = (await list({ search: "winter", filter: "moved" })).messages;
  expect(row).toMatchObject({ senderName: "Zoë Winter", action: "moved", folder: "Junk", isInJunk: true });
  expect(row.messageId).toMatch(/^47\.\d+@[\w.]+$/);
  const detail = await api.call("GET /messages/detail", { account, id: row.id });
  expect(detail.text).toMatch(/^First line\n<b>second<\/b> +line$/);
  await expect(api.call("GET /messages/detail", { account, id: 9999 })).rejects.toThrow(/^not-found/);
  await expect(list({ after: "yesterday" })).rejects.toThrow(/^invalid: after/);
});

it("keeps the verdict with which a message was moved, until the user corrects it", async () => {
  await addSender("moved.test", "block");
  const raw = mail.ham({ from: "a@moved.test" });
  await arrive(raw);
  await addSender("moved.test", "allow");
  expect(await verdictOf(raw, "moved.test")).toBe("spam");
  const { explanation } = await api.call("POST /assess", { account, raw: base64(raw) });
  expect(explanation).toEqual([expect.stringContaining("would not be today")]);
  const [{ id }] = (await list({ search: "moved.test" })).messages;
  await api.call("POST /messages/verdicts", { account, ids: [id], label: "ham" });
  expect(await verdictOf(raw, "moved.test")).toBe("ham");
  await until("the way back", () => box.find("INBOX", raw));
});

it("swaps and removes tags as verdicts change, and moves nothing", async () => {
  const setThresholds = (value: string) => product.ok(["config", "set", "thresholds.unsure", value]);
  const counts = async () =>
    (await api.call("GET /days", { days: 2 })).days.map(({ flagged, unsure }) => [flagged, unsure]);
  await setThresholds("0");
  const raw = mail.ham({ from: "a@tags.test" });
  await until(
    "the new threshold",
    async () => (await api.call("POST /assess", { account, raw: base64(raw) })).verdict === "unsure",
  );
  await arrive(raw);
  expect(await keywordsOf(raw)).toEqual(["spambroom-unsure"]);
  const [start, counted] = [proxy.commands.length, await counts()];
  expect(counted).toContainEqual([1, 1]);

  await addSender("tags.test", "block");
  await untilKeywords(raw, ["spambroom-spam"]);
  expect(await verdictOf(raw, "tags.test")).toBe("spam");
  expect((await list({ filter: "review" })).messages).toMatchObject([{ action: "flagged", folder: "INBOX" }]);

  await api.call("POST /senders", { address: "tags.test", list: null });
  await untilKeywords(raw, ["spambroom-unsure"]);
  expect(await verdictOf(raw, "tags.test")).toBe("unsure");

  await product.ok(["config", "unset", "thresholds.unsure"]);
  await untilKeywords(raw, []);
  expect(await verdictOf(raw, "tags.test")).toBe("ham");
  expect(await list({ filter: "review" })).toMatchObject({ messages: [], total: 0 });
  expect((await api.call("GET /review", {})).messages).toEqual([]);

  await setThresholds("0");
  await untilKeywords(raw, ["spambroom-unsure"]);
  expect((await list({ filter: "review" })).messages).toMatchObject([
    { action: "unsure", verdict: "unsure" },
  ]);
  await product.ok(["config", "unset", "thresholds.unsure"]);
  await untilKeywords(raw, []);
  await sweep();
  expect(await counts()).toEqual(counted);
  expect(movesSince(start)).toEqual([]);
  expect((await box.find("INBOX", raw)).flags).not.toContain("\\Seen");
});

it("keeps a warning on mail that was learned as good only because it was kept", async () => {
  const raw = mail.ham({ from: "a@kept.test" });
  const assess = (each: string) => api.call("POST /assess", { account, raw: base64(each) });
  const untilOtherMailIs = (verdict: string) =>
    until(verdict, async () => (await assess(mail.ham())).verdict === verdict);
  await product.ok(["config", "set", "sweep.keptDays", "0"]);
  await product.ok(["config", "set", "thresholds.unsure", "0"]);
  await untilOtherMailIs("unsure");
  await box.append("INBOX", raw, ["\\Seen"]);
  await sweep();
  await sweep();
  for (const key of ["thresholds.unsure", "sweep.keptDays"]) await product.ok(["config", "unset", key]);
  await untilOtherMailIs("ham");
  expect(await verdictOf(raw, "kept.test")).toBe("unsure");
  expect((await assess(raw)).explanation).toEqual([expect.stringContaining("you have not said")]);
  await addSender("kept.test", "allow");
  await untilKeywords(raw, []);
});

it("takes the tag and the junk keywords off flagged mail once the filter has learned better", async () => {
  await setMode("flag");
  const [raw, ...alike] = Array.from({ length: 3 }, () => mail.spam({ from: "club@learned.test" }));
  await arrive(raw);
  await setMode("move");
  expect(await keywordsOf(raw)).toEqual(["$Junk", "Junk", "spambroom-spam"]);
  const messages = alike.map((each, index) => ({ id: `alike${index}`, raw: base64(each) }));
  const madeAt = new Date().toISOString();
  await api.call("POST /corrections/batch", { account, label: "ham", madeAt, move: false, messages });
  await until("the tag to change", async () => !(await keywordsOf(raw)).includes("spambroom-spam"));
  const { verdict } = await api.call("POST /assess", { account, raw: base64(raw) });
  expect(await keywordsOf(raw)).toEqual({ ham: [], unsure: ["spambroom-unsure"] }[verdict]);
});

it("calls answered spam unsure, like its tag, and swaps the tag after an answer in a review", async () => {
  await addSender("answered.test", "block");
  const raw = mail.spam({ from: "a@answered.test" });
  await box.append("INBOX", raw, ["\\Answered"]);
  await sweep();
  expect(await verdictOf(raw, "answered.test")).toBe("unsure");
  expect(await keywordsOf(raw)).toEqual(["spambroom-unsure"]);

  const { questions } = await api.call("GET /questions", { limit: 200 });
  const { id } = questions.find(({ sender }) => sender === "a@answered.test");
  expect((await api.call("GET /questions/detail", { account, id })).assessment.verdict).toBe("unsure");
  await expect(api.call("GET /questions/detail", { account, id: "../x" })).rejects.toThrow(/^not-found/);
  await api.call("POST /questions/answers", { account, answers: [{ id, label: "spam" }] });
  await untilKeywords(raw, ["spambroom-spam"]);
  expect(await verdictOf(raw, "answered.test")).toBe("spam");
  expect((await list({ search: "answered.test" })).messages[0].action).toBe("corrected");
});

it("corrects 200 messages with one move, once, and takes that back, leaving read and unread alone", async () => {
  const raws = mail.hams(200);
  const [read, all] = [new Set(raws.slice(0, 30).map(digest)), new Set(raws.map(digest))];
  box.deliver("INBOX", raws.slice(0, 30), { flags: "S" });
  box.deliver("INBOX", raws.slice(30));
  await sweep();
  const expectAllIn = async (folder: string) => {
    const there = (await box.messages(folder)).filter((each) => all.has(each.digest));
    expect(there).toHaveLength(200);
    expect(new Set(there.filter(({ flags }) => flags.includes("\\Seen")).map((each) => each.digest))).toEqual(
      read,
    );
  };
  const ids = raws.map((_, index) => `bulk${index}`);
  const messages = raws.map((raw, index) => ({ id: ids[index], raw: base64(raw) }));
  const batch = { account, label: "spam", madeAt: new Date().toISOString(), move: true } as const;
  const corrected = async () => (await list({ filter: "corrected" })).total;
  const before = await corrected();

  await untilIdle();
  let start = proxy.commands.length;
  const bad = { id: "bad", raw: base64("%PDF-1.7") };
  const { results } = await api.call("POST /corrections/batch", { ...batch, messages: [bad, ...messages] });
  expect(results).toEqual([
    { id: "bad", moved: false, pending: false, error: expect.stringContaining("PDF") },
    ...ids.map((id) => ({ id, moved: true, pending: false, error: null })),
  ]);
  await api.call("POST /corrections/batch", { ...batch, messages });
  expect(movesSince(start)).toHaveLength(1);
  expect(await corrected()).toBe(before + 200);
  await expectAllIn("Junk");

  await untilIdle();
  start = proxy.commands.length;
  expect(await api.call("POST /corrections/undo/batch", { account, ids: ["unknown", ...ids] })).toEqual({
    moved: ids,
  });
  expect(await api.call("POST /corrections/undo/batch", { account, ids })).toEqual({ moved: [] });
  expect(movesSince(start)).toHaveLength(1);
  expect(await corrected()).toBe(before);
  await expectAllIn("INBOX");
});

/** A sweep that is under way would take its share of a batch. */
async function untilIdle() {
  await sweep();
  await until("IDLE", () => proxy.commands.at(-1) === "IDLE");
}

it("takes verdicts on rows together, and again after an undo", async () => {
  await addSender("rows.test", "block");
  const raws = Array.from({ length: 6 }, () => mail.spam({ from: "a@rows.test" }));
  await arrive(...raws);
  const rows = async () => (await list({ search: "rows.test" })).messages;
  const request = { account, ids: (await rows()).map(({ id }) => id), label: "ham" } as const;
  await expect(
    api.call("POST /messages/verdicts", { ...request, ids: [...request.ids, 99_999] }),
  ).rejects.toThrow(/^not-found/);

  for (let round = 0; round < 2; round++) {
    await untilIdle();
    const start = proxy.commands.length;
    const result = await api.call("POST /messages/verdicts", request);
    expect(result).toMatchObject({ learned: 6, moved: 6, pending: false, corrections: { length: 6 } });
    expect(await api.call("POST /messages/verdicts", request)).toEqual({ ...result, moved: 0 });
    expect(movesSince(start)).toHaveLength(1);
    expect(await rows()).toMatchObject(
      Array(6).fill({ action: "corrected", verdict: "ham", folder: "INBOX" }),
    );
    await api.call("POST /corrections/undo/batch", { account, ids: result.corrections });
    await until("the way back", async () => (await rows()).every(({ isInJunk }) => isInJunk));
    expect(await rows()).toMatchObject(Array(6).fill({ action: "moved", verdict: "spam" }));
  }
  expect((await box.find("Junk", raws[0])).flags).not.toContain("\\Seen");
});

it("pages through a long history, by the recorded verdicts where no text is kept", async () => {
  const ledger = new Ledger(join(product.home, "data/accounts/main/ledger.db"));
  ledger.transaction(() => {
    for (let index = 0; index < 30_000; index++) {
      const about = {
        fingerprint: `old${index}`,
        subject: `Älter ${index}`,
        sender: "a@long.test",
        folder: "INBOX",
      };
      ledger.history.add({ ...about, action: "moved", verdict: "spam", score: 97, reason: "filter" });
    }
  });
  ledger.close();
  const first = await list({ search: "ÄLTER long.test", limit: 2 });
  expect(first.total).toBe(30_000);
  expect(first.messages[0]).toMatchObject({
    subject: "Älter 29999",
    verdict: "spam",
    score: 97,
    folder: null,
  });
  expect(await subjects({ search: "älter", limit: 2, after: first.next })).toEqual([
    "Älter 29997",
    "Älter 29996",
  ]);
  expect(await list({ search: "älter 12345", limit: 1 })).toMatchObject({ total: 1, next: null });
  const { id } = first.messages[0];
  expect(await api.call("GET /messages/detail", { account, id })).toEqual({
    assessment: null,
    text: null,
    messageId: null,
  });
  await expect(api.call("POST /messages/verdicts", { account, ids: [id], label: "ham" })).rejects.toThrow(
    /^not-found/,
  );
});
