import { expect, test } from "vitest";
import { horizonOf, isOld } from "../../src/sweep/scan/old-mail.js";
import { sweepAccount } from "../../src/sweep/sweep.js";
import { imitate, QUIRKS } from "../faults/quirks.js";
import { BLOCKED, useDovecot } from "./rig.js";

const { empty, trained } = useDovecot();
const DAY = 86_400_000;

test.each([
  ["not listed", QUIRKS.unlisted("INBOX", [1]), false],
  ["not listed, and is then renumbered", QUIRKS.unlisted("INBOX", [1]), true],
  ["not handed over", QUIRKS.failsAt(/BODY/, 1, { reply: "NO [UNAVAILABLE] later" }), false],
])("leaves spam that was %s at the first training, until it is asked", async (_, quirk, renumber) => {
  const rig = await empty(BLOCKED);
  const raw = rig.mail.spam();
  rig.box.deliver("INBOX", [raw], { date: new Date(Date.now() - (renumber ? 5000 : -5000)) });
  rig.fill();
  imitate(rig.proxy, quirk);
  await rig.train();
  imitate(rig.proxy);
  if (renumber) rig.box.resetUidValidity("INBOX");
  const fresh = rig.newSpam(1);
  await rig.sweep();
  expect([rig.count("INBOX", [raw]), rig.count("Junk", fresh)]).toEqual([1, 1]);
  expect(await rig.sweep({ existing: true })).toMatchObject({ moved: 1 });
});

test("neither moves nor marks imported mail", async () => {
  const rig = await trained(BLOCKED);
  const imported = rig.mail.spams(3);
  rig.box.deliver("INBOX", imported, { date: new Date(Date.now() - 3_600_000) });
  rig.newSpam(1);
  expect(await rig.sweep()).toMatchObject({ scanned: 1, moved: 1 });
  expect(await rig.flags("INBOX", imported[0])).toEqual([]);
});

test("never moves what the user has answered, before a sweep or while its move waits", async () => {
  const rig = await trained(BLOCKED);
  const [early] = rig.deliver(rig.mail.spams(1), "INBOX", "RS");
  const [late] = rig.newSpam(1);
  rig.once(/^UID MOVE/, () => "cut-before");
  await expect(sweepAccount(rig.account)).rejects.toThrow();
  await rig.box.addFlags("INBOX", late, ["\\Answered"]);
  await rig.sweep();
  await rig.sweep({ existing: true });
  expect(rig.count("INBOX", [early, late])).toBe(2);
  expect(rig.account.ledger.history.list()).toMatchObject(
    Array(2).fill({ action: "unsure", reason: "answered" }),
  );
});

test.each([
  ["since the last sweep", 399.5, {}, false],
  ["two days before it, as mail that is collected may", 397, {}, false],
  ["a month before it", 370, {}, true],
  ["while the machine was off for a month", 372, { lastSweep: 371, newest: 371 }, false],
  ["lately, when this machine's clock is a year ahead", 35, { newest: 34 }, false],
  ["lately, when one message is dated far ahead", 399, { newest: 9000 }, false],
  ["just before the first training", 9.9, { lastSweep: 10, newest: 5 }, true],
  ["before a training that was timed in the future", 399, { survey: 500 }, false],
])(
  "takes mail that arrived %s for old: $3",
  (_, day, { survey = 10, lastSweep = 399, newest = 399 }, old) => {
    const folder = { firstNewUid: 5, surveyedAt: survey * DAY, newestArrival: newest * DAY };
    expect(isOld({ uid: 9, receivedAt: day * DAY }, horizonOf(folder, lastSweep * DAY, 400 * DAY))).toBe(old);
  },
);
