import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { correct, reverseCorrection } from "../../src/sweep/corrections/correct.js";
import { undo } from "../../src/sweep/corrections/undo.js";
import { imitate, QUIRKS } from "../faults/quirks.js";
import { BLOCKED, useDovecot } from "./rig.js";

const { trained } = useDovecot();

const say = (rig, raw, label, { defer, ...more } = {}) =>
  correct(rig.account, { message: Buffer.from(raw), label, ...more }, { defer });
const ago = (seconds) => new Date(Date.now() - seconds * 1000);

async function drag(rig, raw, ...folders) {
  for (let step = 1; step < folders.length; step++) await rig.box.move(raw, folders[step - 1], folders[step]);
}

test.each([
  ["spam", ["INBOX", "Junk", "INBOX"], "INBOX", "ham"],
  ["spam", ["Junk", "INBOX"], "INBOX", "ham"],
  ["spam", ["INBOX", "Junk"], "Junk", "spam"],
  ["ham", ["Junk", "INBOX", "Junk"], "Junk", "spam"],
  ["ham", ["INBOX", "Junk"], "INBOX", "ham"],
])(
  "a waiting verdict of %s and the drags %j leave it in %s, as %s",
  async (label, drags, folder, learned) => {
    const rig = await trained();
    const [raw] = drags[0] === "INBOX" ? rig.oldHam : rig.oldSpam;
    expect(await say(rig, raw, label, { defer: true })).toMatchObject({ pending: true });
    await drag(rig, raw, ...drags);
    await rig.sweep();
    await rig.sweep();
    expect([rig.count(folder, [raw]), rig.learned(raw)]).toEqual([1, { label: learned, source: "user" }]);
  },
);

test("a waiting verdict on mail that no sweep has seen gives way to a trip through Junk", async () => {
  const rig = await trained();
  const [raw] = rig.newSpam(1);
  await say(rig, raw, "spam", { defer: true });
  await drag(rig, raw, "INBOX", "Junk", "INBOX");
  await rig.sweep();
  expect(rig.count("INBOX", [raw])).toBe(1);
});

test("a verdict given just now beats a drag that no sweep has seen, and a queued one does not", async () => {
  const rig = await trained();
  const [fresh, queued] = rig.oldSpam;
  for (const raw of [fresh, queued]) await drag(rig, raw, "Junk", "INBOX");
  expect(await say(rig, fresh, "spam", { at: new Date() })).toMatchObject({ moved: true });
  expect(await say(rig, queued, "spam", { at: ago(60) })).toMatchObject({ moved: false, pending: false });
  await rig.sweep();
  expect([rig.count("Junk", [fresh]), rig.count("INBOX", [queued])]).toEqual([1, 1]);
});

test.each([
  ["spam", "ham", "Junk"],
  ["ham", "spam", "INBOX"],
])("a repeated verdict of %s beats a queued one from between the two", async (label, other, folder) => {
  const rig = await trained();
  const [raw] = rig.oldHam;
  await say(rig, raw, label, { at: ago(300) });
  await say(rig, raw, label, { at: ago(100) });
  expect(await say(rig, raw, other, { at: ago(200) })).toMatchObject({ id: null, moved: false });
  expect([rig.count(folder, [raw]), rig.learned(raw).label]).toEqual([1, label]);
});

test("a waiting verdict of spam gives way to a later one on another machine", async () => {
  const rig = await trained();
  const other = rig.open("other");
  const [raw] = rig.oldHam;
  await rig.sweep({}, other);
  await say(rig, raw, "spam", { defer: true });
  await correct(other, { message: Buffer.from(raw), label: "ham" });
  await rig.sweep();
  expect(rig.count("INBOX", [raw])).toBe(1);
});

test("an undo beats a verdict of spam that was waiting or queued before it", async () => {
  const rig = await trained(BLOCKED);
  const [waiting, queued] = rig.newSpam(2);
  const { entries } = await rig.sweep();
  const at = new Date();
  await say(rig, waiting, "spam", { defer: true });
  await sleep(2);
  await undo(rig.account, { ids: [entries[0].id] });
  await undo(rig.account);
  await say(rig, queued, "spam", { at });
  await rig.sweep();
  expect(rig.count("INBOX", [waiting, queued])).toBe(2);
});

test.each([
  ["unsure", "spam", ["spambroom-undone", "spambroom-unsure"]],
  ["unsure", "ham", ["spambroom-undone", "spambroom-unsure"]],
  ["flagged", "spam", ["$Junk", "Junk", "spambroom-spam", "spambroom-undone"]],
  ["flagged", "ham", ["$Junk", "Junk", "spambroom-spam", "spambroom-undone"]],
])("mail that was %s has its tag again after a verdict of %s is taken back", async (action, label, flags) => {
  const rig = await trained({ mode: "flag" });
  rig.deliver([rig.mail.ham({ to: "kim@deals.test" })], "Sent");
  const [raw] = rig.deliver([rig.mail.spam(action === "unsure" ? { from: "kim@deals.test" } : {})]);
  expect((await rig.sweep()).entries).toMatchObject([{ action }]);
  await reverseCorrection(rig.account, (await say(rig, raw, label)).id);
  await rig.sweep();
  expect(await rig.flags("INBOX", raw)).toEqual(flags);
  expect(rig.account.ledger.history.review()).toMatchObject([{ action }]);
});

test("the star returns too, and the keywords of a move", async () => {
  const rig = await trained();
  const [moved] = rig.newSpam(1);
  await rig.sweep();
  const before = await rig.flags("Junk", moved);
  await reverseCorrection(rig.account, (await say(rig, moved, "spam")).id);
  expect(await rig.flags("Junk", moved)).toEqual(before);

  rig.reopen({ mode: "flag" });
  imitate(rig.proxy, QUIRKS.dropsKeywords());
  const [starred] = rig.newSpam(1);
  await rig.sweep();
  await reverseCorrection(rig.account, (await say(rig, starred, "ham")).id);
  expect(await rig.flags("INBOX", starred)).toEqual(["\\Flagged"]);
});
