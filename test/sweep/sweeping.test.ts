import { expect, test } from "vitest";
import { readExcerpt } from "../../src/message/read.js";
import { recordOwnMail } from "../../src/store/own-mail.js";
import { assess } from "../../src/sweep/assess.js";
import { sweepAccount } from "../../src/sweep/sweep.js";
import { undo } from "../../src/sweep/corrections/undo.js";
import { TRAINED, useDovecot } from "./rig.js";

const { empty, trained } = useDovecot();

test("moves new spam with its keywords, leaves ham untouched, and does not teach itself", async () => {
  const rig = await trained();
  const [spam, ham] = [rig.newSpam(5), rig.deliver(rig.mail.hams(3))];
  await rig.box.addFlags("INBOX", spam[0], ["$NotJunk"]);
  expect(await rig.sweep()).toMatchObject({ scanned: 8, moved: 5, flagged: 0, unsure: 0, notices: [] });
  expect(rig.count("Junk", spam)).toBe(5);
  expect(await rig.flags("Junk", spam[0])).toEqual(["$Junk", "Junk", "spambroom-moved", "spambroom-spam"]);
  expect(await rig.flags("INBOX", ham[0])).toEqual([]);
  expect(await rig.sweep()).toMatchObject({ scanned: 0, entries: [] });
  await rig.train();
  expect(rig.account.model.summary().spam).toBe(TRAINED.spam);
  expect(rig.account.ledger.history.perDay(2).map((day) => day.moved)).toContain(5);
});

test("only marks in mode flag, and writes nothing to the server in mode watch", async () => {
  const rig = await trained({ mode: "flag" });
  const [flagged] = rig.newSpam(1);
  expect(await rig.sweep()).toMatchObject({ moved: 0, flagged: 1 });
  expect(await rig.flags("INBOX", flagged)).toEqual(["$Junk", "Junk", "spambroom-spam"]);

  rig.reopen({ mode: "watch" });
  rig.newSpam(1);
  rig.deliver(rig.mail.hams(1));
  const commands = await rig.commandsOf(() => rig.sweep());
  await rig.box.move(rig.oldSpam[0], "Junk", "INBOX");
  commands.push(...(await rig.commandsOf(() => rig.sweep())));
  expect(commands.filter((command) => /\b(STORE|MOVE|COPY|EXPUNGE)\b/.test(command))).toEqual([]);
  const watched = rig.account.ledger.history.list({ actions: ["watched"] });
  expect(watched.map((entry) => entry.verdict).sort()).toEqual(["ham", "spam"]);
});

test("changes nothing in a dry run, and then does what it showed", async () => {
  const rig = await trained();
  rig.newSpam(3);
  const [caught] = rig.deliver(rig.mail.spams(1), "Junk");
  await rig.box.move(rig.oldHam[0], "INBOX", "Junk");
  const state = async () => [
    await rig.box.messages("INBOX"),
    await rig.box.messages("Junk"),
    rig.account.ledger.history.list(),
  ];
  const before = await state();
  const rehearsal = await rig.sweep({ dryRun: true });
  expect(await state()).toEqual(before);
  expect([rig.learned(caught), rig.learned(rig.oldHam[0])?.label]).toEqual([undefined, "ham"]);
  expect(rehearsal).toMatchObject({ scanned: 3, moved: 3, corrections: 1 });
  expect(await rig.sweep()).toMatchObject({ scanned: 3, moved: 3, corrections: 1 });
});

test("lists spam that was in the Inbox at training, and moves it only on request", async () => {
  const rig = await empty();
  rig.fill({ ham: 60, spam: 40 });
  const old = rig.newSpam(1);
  rig.fill({ ham: 60, spam: 40 });
  expect((await rig.train()).suspects).toHaveLength(1);
  expect(await rig.sweep()).toMatchObject({ scanned: 0 });
  rig.box.resetUidValidity("INBOX");
  expect(await rig.sweep()).toMatchObject({ scanned: 0 });
  expect(await rig.sweep({ existing: true })).toMatchObject({ scanned: 121, moved: 1 });
  expect(rig.count("Junk", old)).toBe(1);
  expect(rig.learned(old[0])).toBeUndefined();
});

test("trains an untrained account first, and moves none of what was there", async () => {
  const rig = await empty();
  rig.fill();
  const old = rig.newSpam(1);
  await expect(sweepAccount(rig.account, { dryRun: true })).rejects.toThrow(/not been trained/);
  expect(await rig.sweep()).toMatchObject({ trained: true, moved: 0 });
  rig.newSpam(2);
  expect(await rig.sweep()).toMatchObject({ trained: false, moved: 2 });
  expect(rig.count("INBOX", old)).toBe(1);
});

test("moves nothing while Junk is tiny, says what is needed, and starts once there is enough", async () => {
  const rig = await empty();
  rig.fill({ ham: TRAINED.ham, spam: 8 });
  await rig.train();
  const early = rig.newSpam(3);
  const result = await rig.sweep();
  expect([result.moved, result.flagged + result.unsure]).toEqual([0, 3]);
  expect(result.notices.join()).toMatch(/only flagged.*\d+ more spam in Junk/);
  rig.deliver(rig.mail.spams(TRAINED.spam), "Junk");
  await rig.sweep();
  await rig.account.model.rebuild();
  rig.newSpam(2);
  expect(await rig.sweep()).toMatchObject({ moved: 2, notices: [] });
  expect(rig.count("INBOX", early)).toBe(3);
});

test("starts on a wholly empty mailbox, and leaves mail alone until it has learned something", async () => {
  const rig = await empty();
  expect(await rig.train()).toMatchObject({ learned: { ham: 0, spam: 0 }, summary: { ready: false } });
  rig.deliver(rig.mail.hams(3));
  expect(await rig.sweep()).toMatchObject({ scanned: 3, entries: [] });
});

test("treats identical copies as two messages", async () => {
  const rig = await trained();
  const twin = rig.mail.spam();
  rig.deliver([twin, twin]);
  const { entries } = await rig.sweep();
  rig.deliver([twin]);
  expect(await rig.sweep()).toMatchObject({ moved: 1, corrections: 0 });
  expect(rig.count("Junk", [twin])).toBe(3);
  await undo(rig.account, { ids: [entries[0].id] });
  await rig.sweep({ existing: true });
  expect([rig.count("INBOX", [twin]), rig.count("Junk", [twin])]).toEqual([1, 2]);
});

test("never moves mail from a correspondent, unless it is forged or claims the user's own address", async () => {
  const rig = await trained();
  const sent = { from: "alias@example.org", to: "sales@deals.test, alias@example.org" };
  rig.deliver([rig.mail.ham(sent)], "Sent");
  const [friend, ...others] = rig.deliver([
    rig.mail.spam({ from: "Sales@deals.test" }),
    rig.mail.spam({
      from: "sales@deals.test",
      headers: ["Authentication-Results: mx.example.org; dmarc=fail"],
    }),
    rig.mail.spam({ from: "alias@example.org" }),
  ]);
  expect(await rig.sweep()).toMatchObject({ moved: 2, unsure: 1 });
  expect(rig.count("Junk", others)).toBe(2);
  expect(await rig.flags("INBOX", friend)).toEqual(["spambroom-unsure"]);
  expect(rig.account.ledger.history.review()).toMatchObject([{ reason: "trusted" }]);
  await rig.box.move(friend, "INBOX", "Trash");
  await rig.sweep();
  expect(rig.account.ledger.history.review()).toEqual([]);
});

test("obeys the allow and block lists", async () => {
  const rig = await trained({ allow: ["deals.test"], block: ["office@club.example"] });
  const [allowed, blocked] = rig.deliver([
    rig.mail.spam({ from: "x@news.deals.test" }),
    rig.mail.ham({ from: "office@club.example" }),
  ]);
  expect((await rig.sweep()).entries).toMatchObject([{ action: "moved", reason: "block" }]);
  expect([await rig.flags("INBOX", allowed), rig.count("Junk", [blocked])]).toEqual([[], 1]);
  expect(await assess(rig.account, Buffer.from(allowed))).toMatchObject({ verdict: "ham", reason: "allow" });
});

test("neither scores nor learns its own digest, and gives a forged copy no pass", async () => {
  const rig = await trained({ sweep: { keptDays: 0 } });
  const digest = rig.mail.spam({ from: "Spambroom <me@example.org>" });
  recordOwnMail(await readExcerpt(Buffer.from(digest)));
  rig.deliver([digest], "INBOX", "S");
  expect(await rig.sweep()).toMatchObject({ scanned: 0 });
  await rig.train();
  await rig.box.move(digest, "INBOX", "Junk");
  rig.deliver([digest.replace("with ESMTP", "with SMTP")]);
  expect(await rig.sweep()).toMatchObject({ scanned: 1, corrections: 0 });
  expect(rig.learned(digest)).toBeUndefined();
});

test("sweeps a further folder from when it is named, and undoes into it", async () => {
  const rig = await trained();
  await rig.box.withClient((client) => client.mailboxCreate("Lists"));
  const old = rig.deliver(rig.mail.spams(1), "Lists");
  rig.reopen({ own: { folders: { watch: ["Lists"] } } });
  expect(await rig.sweep()).toMatchObject({ moved: 0 });
  const fresh = rig.deliver(rig.mail.spams(2), "Lists");
  expect(await rig.sweep()).toMatchObject({ moved: 2 });
  await undo(rig.account);
  expect(rig.count("Lists", [...old, ...fresh])).toBe(3);
});

test("reads past an attachment that comes before the text", async () => {
  const rig = await trained();
  const [head, text] = rig.mail.spam().split("Content-Type: text/plain; charset=utf-8\r\n\r\n");
  const padding = `--b\r\nContent-Type: application/pdf\r\nContent-Transfer-Encoding: base64\r\n\r\n${`${"A".repeat(76)}\r\n`.repeat(2000)}`;
  const padded = `${head}Content-Type: multipart/mixed; boundary=b\r\n\r\n${padding}--b\r\n\r\n${text}--b--\r\n`;
  rig.deliver([padded]);
  const { entries } = await rig.sweep();
  expect(entries).toMatchObject([{ score: (await assess(rig.account, Buffer.from(padded))).score }]);
});

test("asks for no message when nothing is new, and acts on many in few commands", async () => {
  const rig = await trained();
  rig.newSpam(600);
  const busy = await rig.commandsOf(() => rig.sweep());
  expect(rig.box.count("Junk")).toBeGreaterThan(TRAINED.spam + 590);
  expect(busy.length).toBeLessThan(40);
  await rig.sweep();
  expect((await rig.commandsOf(() => rig.sweep())).filter((command) => command.startsWith("UID"))).toEqual(
    [],
  );
});

test("does not let two sweeps of one account overlap", async () => {
  const rig = await trained();
  const spam = rig.newSpam(4);
  const results = await Promise.all([sweepAccount(rig.account), sweepAccount(rig.open("main"))]);
  expect(results.map((result) => result.scanned).sort()).toEqual([0, 4]);
  expect(rig.count("Junk", spam)).toBe(4);
});
