import { expect, test } from "vitest";
import { textOf } from "../../scripts/support/made-up-mail.js";
import { assess } from "../../src/sweep/assess.js";
import { type Rig, useDovecot } from "./rig.js";

const { empty } = useDovecot();

const ME = "me@example.org";
const ANN = "ann@known.example";
const FORGED = ["Authentication-Results: mx.example.org; dmarc=fail header.from=known.example"];

const several = (rig: Rig, count: number, from: string, headers: string[] = []) =>
  Array.from({ length: count }, () => rig.mail.ham({ from, headers }));
const messageIdOf = (raw: string) => /^Message-ID: (.*)\r/m.exec(raw)[1];
const isTrusted = async (rig: Rig, raw: string) => (await rig.standing(raw)).trusted;

async function drag(rig: Rig, raws: string[], from: string, to: string) {
  for (const raw of raws) await rig.box.move(raw, from, to);
  await rig.sweep();
}

test("knows a regular sender from the headers of mail that is too old to be an example", async () => {
  const rig = await empty({ train: { maxPerFolder: 100 } });
  await rig.createFolders("Archive");
  const old = several(rig, 4, ANN);
  rig.box.deliver("Archive", old, { flags: "S", date: new Date("2015-01-01") });
  rig.deliver(rig.mail.hams(100), "Archive", "S");
  rig.fill({ ham: 0, spam: 50 });
  await rig.train();
  expect([rig.learned(old[3]), await rig.familiarity(ANN)]).toEqual([undefined, "established"]);
  expect(await rig.familiarity("bob@known.example")).toBe("stranger");

  const raw = rig.mail.ham({ from: ANN, text: textOf(rig.mail.spam()) });
  const forged = `${FORGED[0]}\r\n${raw}`;
  const [real, fake] = [
    await assess(rig.account, Buffer.from(raw)),
    await assess(rig.account, Buffer.from(forged)),
  ];
  expect(real.score).toBeLessThan(fake.score);
  expect(JSON.stringify(real.reasons.against)).toContain("you read this sender's mail");
  expect(JSON.stringify(fake.reasons.against)).not.toContain("this sender");
});

test("comes to know a sender as their mail is opened, and not from mail that is left unread", async () => {
  const rig = await empty();
  await rig.train();
  const raws = rig.deliver(several(rig, 2, ANN));
  await rig.sweep();
  const steps = [await rig.familiarity(ANN)];
  for (const raw of raws) {
    await rig.box.addFlags("INBOX", raw, ["\\Seen"]);
    await rig.sweep();
    steps.push(await rig.familiarity(ANN));
  }
  expect(steps).toEqual(["stranger", "acquainted", "regular"]);
  expect((await rig.standing(raws[0])).familiarity).toBe("acquainted");
});

test("makes a new poster to a list that the user reads an acquaintance, and no more", async () => {
  const rig = await empty();
  const [read, unread] = ["read", "unread"].map((name) => [`List-Id: Choir <${name}.lists.example>`]);
  for (const poster of ["a", "b", "c", "d", "e"]) {
    rig.deliver(several(rig, 1, `${poster}@one.example`, read), "INBOX", "S");
    rig.deliver(several(rig, 1, `${poster}@two.example`, unread));
  }
  await rig.train();
  expect(await rig.familiarity("new@far.example", read)).toBe("acquainted");
  expect(await rig.familiarity("new@far.example", unread)).toBe("stranger");
  expect(await rig.familiarity("new@far.example")).toBe("stranger");
});

test("never moves a reply to or a bounce of mail in Sent, but does a bounce of forged mail", async () => {
  const rig = await empty();
  rig.fill();
  await rig.train();
  const [sent] = rig.deliver([rig.mail.ham({ from: ME, to: "help@shop.example" })], "Sent", "S");
  const spamText = () => textOf(rig.mail.spam());
  const bounce = (quoted: string) =>
    rig.mail.spam({ from: "MAILER-DAEMON@relay.test", text: `${quoted}\n${spamText()}` });
  const reply = (header: string) => rig.mail.spam({ from: "agent@desk.test", headers: [header] });
  const wanted = rig.deliver([
    reply(`In-Reply-To: ${messageIdOf(sent)}`),
    reply(`References: <first@desk.test> ${messageIdOf(sent)}`),
    bounce(`Message-ID: ${messageIdOf(sent)}`),
    bounce("Final-Recipient: rfc822; help@shop.example"),
  ]);
  const unwanted = rig.deliver([
    reply("In-Reply-To: <made-up@example.org>"),
    bounce(`Final-Recipient: rfc822; victim@far.example\nFrom: ${ME}\nMessage-ID: <made-up@example.org>`),
    rig.mail.spam({ from: "win@far.test", text: `help@shop.example\n${spamText()}` }),
  ]);
  await rig.sweep();
  expect([rig.count("INBOX", wanted), rig.count("Junk", unwanted)]).toEqual([4, 3]);
});

test("lets forged mail neither earn trust for the sender whom it names nor lose it", async () => {
  const rig = await empty();
  rig.deliver(several(rig, 4, "bob@known.example", FORGED), "INBOX", "S");
  rig.deliver(several(rig, 2, ANN), "INBOX", "S");
  rig.deliver(several(rig, 5, ANN, FORGED), "Junk");
  const reported = rig.deliver(several(rig, 3, ANN, FORGED));
  await rig.train();
  await drag(rig, reported, "INBOX", "Junk");
  expect(await rig.familiarity("bob@known.example")).toBe("stranger");
  expect(await rig.familiarity(ANN)).toBe("regular");
  expect(await rig.familiarity(ANN, FORGED)).toBe("stranger");
});

test("withdraws and restores trust in a correspondent by the balance of verdicts", async () => {
  const rig = await empty();
  rig.deliver([rig.mail.ham({ from: ME, to: ANN })], "Sent", "S");
  const raws = rig.deliver(several(rig, 2, ANN));
  await rig.train();
  const steps = [await rig.familiarity(ANN)];
  for (const [raw, from, to] of [
    [raws[0], "INBOX", "Junk"],
    [raws[1], "INBOX", "Junk"],
    [raws[0], "Junk", "INBOX"],
  ]) {
    await drag(rig, [raw], from, to);
    steps.push(await rig.familiarity(ANN));
  }
  expect(steps).toEqual(["trusted", "trusted", "reported", "trusted"]);
});

test("takes the author of a redirected message in Sent neither for the user nor for a correspondent", async () => {
  const rig = await empty();
  await rig.createFolders("Archive");
  const headers = [
    `Resent-From: ${ME}`,
    "Resent-To: bob@far.example",
    "Resent-Message-ID: <again@example.org>",
  ];
  const [redirected] = rig.deliver(
    [rig.mail.ham({ from: ANN, to: "list@crowd.example", headers })],
    "Sent",
    "S",
  );
  const filed = rig.deliver(several(rig, 2, ANN), "Archive", "S");
  await rig.train();
  expect([await rig.familiarity(ANN), rig.learned(filed[0])?.label]).toEqual(["regular", "ham"]);
  expect(await rig.familiarity("bob@far.example")).toBe("trusted");
  expect(await rig.familiarity("list@crowd.example")).toBe("stranger");
  const replyTo = (id: string) => rig.mail.ham({ from: "new@far.example", headers: [`In-Reply-To: ${id}`] });
  expect(await isTrusted(rig, replyTo("<again@example.org>"))).toBe(true);
  expect(await isTrusted(rig, replyTo(messageIdOf(redirected)))).toBe(false);
});

test("never trusts the user's own address, though they write to it and read its mail", async () => {
  const rig = await empty();
  rig.fill();
  rig.deliver([rig.mail.ham({ from: ME, to: ME })], "Sent", "S");
  rig.deliver(several(rig, 5, ME), "INBOX", "S");
  await rig.train();
  expect(await rig.familiarity(ME)).toBe("stranger");
  rig.deliver([rig.mail.spam({ from: ME })]);
  expect(await rig.sweep()).toMatchObject({ moved: 1 });
});
