import { join } from "node:path";
import { expect, test } from "vitest";
import { textOf } from "../../scripts/support/made-up-mail.js";
import { fingerprint } from "../../src/message/fingerprint.js";
import { exportBackup } from "../../src/model/transfer/export.js";
import { importFile } from "../../src/model/transfer/import.js";
import { assess } from "../../src/sweep/assess.js";
import { undo } from "../../src/sweep/corrections/undo.js";
import { listQuestions } from "../../src/sweep/review/questions.js";
import { trainAccount } from "../../src/sweep/train.js";
import { scratchFolder } from "../store/scratch.js";
import { passDays, type Rig, TRAINED, useDovecot } from "./rig.js";

const { empty, trained } = useDovecot();

const KNOWN = "ann@known.example";
const fingerprintOf = (raw: string) => fingerprint(Buffer.from(raw));
const scoreOf = async (rig: Rig, raw: string) => (await assess(rig.account, Buffer.from(raw))).score;
const copiesOf = (rig: Rig, raw: string, senders: string[]) =>
  senders.map((from) => rig.mail.ham({ from, subject: "our plan", text: textOf(raw) }));

function fillWithKnownSender(rig: Rig) {
  rig.fill();
  return rig.deliver(
    [1, 2, 3, 4, 5].map(() => rig.mail.ham({ from: KNOWN })),
    "INBOX",
    "S",
  );
}

test("withdraws a stranger's mail that is deleted, and not a known sender's", async () => {
  const rig = await empty();
  const [known] = fillWithKnownSender(rig);
  const [trashed, erased, kept] = rig.deliver(rig.hamOfStrangers(3), "INBOX", "S");
  const { ham } = (await rig.train()).summary;
  await rig.box.move(known, "INBOX", "Trash");
  await rig.sweep();
  expect([rig.account.model.summary().ham, rig.account.model.needsRebuild]).toEqual([ham, false]);

  await rig.box.move(trashed, "INBOX", "Trash");
  await rig.box.erase("INBOX", erased);
  await rig.sweep();
  expect([trashed, erased, kept].map((raw) => rig.evidence(raw))).toEqual(["deleted", "vanished", "opened"]);
  // What has left without a trace may lie in a folder on the user's computer, and keeps its label.
  expect(rig.account.model.summary().ham).toBe(ham - 1);

  await rig.box.move(trashed, "Trash", "INBOX");
  await rig.sweep();
  await rig.account.model.rebuild();
  expect(rig.evidence(trashed)).toBe("opened");
});

test("withdraws the near-copies of mail that is marked as spam, but not a known sender's", async () => {
  const rig = await empty();
  fillWithKnownSender(rig);
  const senders = ["a@one.example", "b@two.example", "c@three.example", KNOWN];
  const [marked, ...others] = rig.deliver(copiesOf(rig, rig.mail.ham(), senders), "INBOX", "S");
  expect((await rig.train()).suspects).toEqual([]);
  await rig.box.move(marked, "INBOX", "Junk");
  await rig.sweep();
  expect(rig.account.model.needsRebuild).toBe(true);
  const { suspects } = await rig.account.model.rebuild();
  expect(suspects.sort()).toEqual(others.slice(0, 2).map(fingerprintOf).sort());
});

test.each([{ rebuild: false }, { rebuild: true }])(
  "learns no unread miss as good by retraining, %j",
  async (options) => {
    const rig = await trained({ mode: "watch" });
    const words = ["parcel customs fee pending", "courier depot redelivery charge", "tracking label unpaid"];
    let made = 0;
    const miss = () => {
      const text = `${words.join(` ${++made}\n`)}\n${textOf(rig.mail.spam()).slice(0, 40)}`;
      return rig.mail.ham({ from: `post@depot${made}.example`, subject: words[made % 3], text });
    };
    const probe = miss();
    const misses = rig.deliver(Array.from({ length: 8 }, miss));
    await rig.sweep();
    misses.push(...rig.deliver(Array.from({ length: 8 }, miss)));
    const before = await scoreOf(rig, probe);
    await trainAccount(rig.account, options);
    expect(misses.filter((raw) => rig.learned(raw))).toEqual([]);
    expect(await scoreOf(rig, probe)).toBeGreaterThanOrEqual(before);

    passDays(4);
    await rig.sweep();
    passDays(4);
    await rig.sweep();
    await trainAccount(rig.account, options);
    expect(await scoreOf(rig, probe)).toBeGreaterThanOrEqual(before);
  },
);

test("guesses from its own moves once they have lain in Junk, and stops after an undo", async () => {
  const rig = await trained({ sweep: { keptDays: 0 } });
  const [left] = rig.deliver(rig.spamOfStrangers(1));
  await rig.sweep();
  const [undone] = rig.deliver(rig.spamOfStrangers(1));
  await rig.sweep();
  const evidence = () => [left, undone].map((raw) => rig.evidence(raw));
  passDays(0.9);
  await rig.sweep();
  expect(evidence()).toEqual([undefined, undefined]);
  passDays(0.2);
  await rig.sweep();
  expect(evidence()).toEqual(["swept", "swept"]);
  await rig.train();
  expect(rig.account.model.summary()).toMatchObject(TRAINED);

  expect((await undo(rig.account)).restored).toHaveLength(1);
  await rig.sweep();
  expect(rig.account.model.needsRebuild).toBe(true);
  await rig.account.model.rebuild();
  expect(evidence()).toEqual(["swept", "undone"]);
  expect(rig.account.model.summary()).toMatchObject(TRAINED);
});

test("exports neither guesses nor deleted mail, and carries the rest's evidence through an import", async () => {
  const rig = await empty();
  rig.fill();
  const kept = ["RS", "S", ""].flatMap((flags) => rig.deliver(rig.hamOfStrangers(1), "INBOX", flags));
  const unlabelled = ["S", ""].flatMap((flags) => rig.deliver(rig.hamOfStrangers(1), "Trash", flags));
  await rig.train();
  unlabelled.push(...rig.deliver(rig.spamOfStrangers(1)));
  await rig.sweep();
  passDays(4);
  await rig.sweep();
  expect(unlabelled.map((raw) => rig.evidence(raw))).toEqual(["deleted", "deleted-unopened", "swept"]);
  const counts = { ham: TRAINED.ham + 3, spam: TRAINED.spam };
  expect(rig.account.model.summary()).toMatchObject(counts);

  const file = join(scratchFolder(), "backup.jsonl.gz");
  expect(await exportBackup(rig.account.model.database, file)).toMatchObject(counts);
  const other = rig.open("other");
  await importFile(other.model, file);
  await other.model.rebuild();
  expect(kept.map((raw) => rig.evidence(raw, other))).toEqual(["answered", "opened", "unopened"]);
  expect(unlabelled.filter((raw) => rig.learned(raw, other))).toEqual([]);
});

test("asks about a known sender's mail in Junk, and does not learn it as spam", async () => {
  const rig = await empty();
  fillWithKnownSender(rig);
  await rig.train();
  const text = "zither quokka marzipan\ngondola fjord kumquat\nsextant ukulele yurt";
  const probe = rig.mail.ham({ from: "new@far.example", subject: "zither", text });
  const before = await scoreOf(rig, probe);
  const [junked] = rig.deliver([rig.mail.ham({ from: KNOWN, subject: "zither", text })], "Junk");
  await rig.sweep();
  expect(await scoreOf(rig, probe)).toBe(before);
  await rig.train();
  expect(await scoreOf(rig, probe)).toBe(before);
  expect(rig.account.model.questions()).toEqual([{ likely: "ham", fingerprints: [fingerprintOf(junked)] }]);
});

test("asks about spam in the Inbox and good mail in Junk, near-copies together", async () => {
  const rig = await empty();
  rig.fill();
  const text = textOf(rig.mail.spam());
  const run = [1, 2, 3].map((n) => rig.mail.spam({ from: `win@run${n}.test`, subject: "claim it", text }));
  const [single] = rig.spamOfStrangers(1);
  rig.deliver([...run, single]);
  const good = rig.deliver(copiesOf(rig, rig.mail.ham(), ["a@one.example", "a@one.example"]), "Junk");
  await rig.train();
  const groupOf = (raws: string[], likely: string) => `${likely} ${raws.map(fingerprintOf).sort()}`;
  const groups = rig.account.model
    .questions()
    .map(({ fingerprints, likely }) => `${likely} ${fingerprints.toSorted()}`);
  expect(groups.sort()).toEqual(
    [groupOf(good, "ham"), groupOf(run, "spam"), groupOf([single], "spam")].sort(),
  );
  expect((await listQuestions(rig.account)).map(({ alike }) => alike).sort()).toEqual([0, 1, 2]);
});

test("has no question about a clean mailbox", async () => {
  const rig = await empty();
  rig.fill();
  for (const flags of ["S", ""]) rig.deliver(rig.hamOfStrangers(10), "INBOX", flags);
  await rig.train();
  expect(rig.account.model.questions()).toEqual([]);
});
