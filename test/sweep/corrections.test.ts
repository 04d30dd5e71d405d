import { expect, test } from "vitest";
import { tryLock } from "../../src/store/lock.js";
import { correct, reverseCorrection } from "../../src/sweep/corrections/correct.js";
import { lockFileOf } from "../../src/sweep/session/lock.js";
import { useDovecot } from "./rig.js";

const { trained } = useDovecot();

test("learns and moves at once, counts once, and can be reversed", async () => {
  const rig = await trained();
  const [raw] = rig.oldHam;
  const before = rig.everything();
  const request = { message: Buffer.from(raw), label: "spam", request: "click-1" } as const;
  const first = await correct(rig.account, request);
  expect(first).toMatchObject({
    moved: true,
    pending: false,
    assessment: { verdict: "spam", reason: "user" },
  });
  expect(await correct(rig.account, request)).toMatchObject({ id: first.id, moved: false });
  expect(await rig.sweep()).toMatchObject({ entries: [] });
  expect([rig.count("Junk", [raw]), rig.learned(raw)]).toEqual([1, { label: "spam", source: "user" }]);

  expect(await reverseCorrection(rig.account, "click-1")).toEqual({ moved: true, pending: false });
  expect(await reverseCorrection(rig.account, "click-1")).toEqual({ moved: false, pending: false });
  expect(await rig.sweep()).toMatchObject({ entries: [] });
  expect([rig.count("INBOX", [raw]), rig.learned(raw)]).toEqual([1, { label: "ham", source: "folder" }]);
  expect(rig.everything()).toEqual(before);
});

test("brings back what no sweep has seen in Junk, and what a sweep moved", async () => {
  const rig = await trained();
  const [swept] = rig.newSpam(1);
  const { entries } = await rig.sweep();
  const [unseen] = rig.deliver(rig.mail.spams(1), "Junk");
  expect(await correct(rig.account, { message: Buffer.from(unseen), label: "ham" })).toMatchObject({
    moved: true,
  });
  const { id } = await correct(rig.account, { message: { id: entries[0].id }, label: "ham" });
  await rig.sweep({ existing: true });
  expect(rig.count("INBOX", [swept, unseen])).toBe(2);
  expect(rig.account.ledger.history.get(entries[0].id)).toMatchObject({ undone: true });

  await reverseCorrection(rig.account, id);
  await rig.sweep();
  expect([rig.count("Junk", [swept]), rig.learned(swept)]).toEqual([1, undefined]);
  expect(rig.account.ledger.history.get(entries[0].id)).toMatchObject({ undone: false });
});

test("counts one correction when the mail client does the moving, in either order", async () => {
  const rig = await trained();
  const [first, second] = rig.oldHam;
  await correct(rig.account, { message: Buffer.from(first), label: "spam", move: false });
  expect(rig.count("INBOX", [first])).toBe(1);
  for (const raw of [first, second]) await rig.box.move(raw, "INBOX", "Junk");
  await rig.sweep();
  expect(
    await correct(rig.account, { message: Buffer.from(second), label: "spam", move: false }),
  ).toMatchObject({ id: null });
  expect(rig.account.ledger.history.list({ actions: ["corrected"] })).toHaveLength(2);
});

test("leaves the move to the next sweep when the server is out of reach or the account is busy", async () => {
  const rig = await trained();
  const [offline, busy] = rig.oldHam;
  rig.proxy.onCommand = () => "cut-before";
  expect(await correct(rig.account, { message: Buffer.from(offline), label: "spam" })).toMatchObject({
    moved: false,
    pending: true,
  });
  rig.proxy.onCommand = () => undefined;
  const lock = tryLock(lockFileOf(rig.account));
  expect(
    await correct(rig.account, { message: Buffer.from(busy), label: "spam" }).finally(lock.release),
  ).toMatchObject({ pending: true });
  expect(rig.learned(busy)).toEqual({ label: "spam", source: "user" });
  await rig.sweep();
  expect(rig.count("Junk", [offline, busy])).toBe(2);
});

test("ignores a queued verdict that a later one has overtaken", async () => {
  const rig = await trained();
  const [raw] = rig.oldSpam;
  const at = new Date(Date.now() - 60_000);
  await rig.box.move(raw, "Junk", "INBOX");
  await rig.sweep();
  expect(await correct(rig.account, { message: Buffer.from(raw), label: "spam", at })).toMatchObject({
    id: null,
    moved: false,
  });
  expect([rig.count("INBOX", [raw]), rig.learned(raw)?.label]).toEqual([1, "ham"]);
});
