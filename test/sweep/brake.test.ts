import { expect, test, vi } from "vitest";
import { undo } from "../../src/sweep/corrections/undo.js";
import { filterStateOf } from "../../src/sweep/status/filter-state.js";
import { brakeOf } from "../../src/sweep/verdict/brake.js";
import { passDays, type Rig, useDovecot } from "./rig.js";

const { trained } = useDovecot();

let senders = 0;
const fromStrangers = (rig: Rig, count: number, folder = "INBOX") =>
  rig.deliver(
    Array.from({ length: count }, () => rig.mail.spam({ from: `${++senders}@prizes.test` })),
    folder,
  );
const brakeOn = (rig: Rig) => brakeOf(rig.account.ledger, { stale: false });

async function rescue(rig: Rig, raws: string[]) {
  for (const raw of raws) await rig.box.move(raw, "Junk", "INBOX");
}

/** Keeps the filter as sure of spam as it was, whatever it is taught. */
function condemnAll({ account: { model } }: Rig) {
  const judgeAsNow = model.judgeAsNow.bind(model);
  vi.spyOn(model, "judgeAsNow").mockImplementation(() => {
    const judge = judgeAsNow();
    return (excerpt) => ({ ...judge(excerpt), score: 99, verdict: "spam" });
  });
}

function makeStale({ account: { model } }: Rig) {
  const summary = model.summary.bind(model);
  return vi.spyOn(model, "summary").mockImplementation(() => ({ ...summary(), stale: true }));
}

test("flags from the sweep that finds the third rescue, holds while flagged mail is good, and lifts", async () => {
  const rig = await trained({ block: ["pharma.test"] });
  condemnAll(rig);
  const moved = fromStrangers(rig, 5);
  expect(await rig.sweep()).toMatchObject({ moved: 5 });
  await rescue(rig, moved.slice(0, 2));
  fromStrangers(rig, 1);
  expect(await rig.sweep()).toMatchObject({ moved: 1, notices: [] });

  await rescue(rig, [moved[2]]);
  const flagged = fromStrangers(rig, 3);
  const blocked = rig.deliver([rig.mail.spam({ from: "pills@pharma.test" })]);
  const { entries, notices } = await rig.sweep();
  expect([rig.count("INBOX", flagged), rig.count("Junk", blocked)]).toEqual([3, 1]);
  expect(notices.join()).toMatch(/only flagged.*rescue.*within a week/);
  const ids = entries.filter(({ reason }) => reason === "many-rescues").map(({ id }) => id);
  expect(ids).toHaveLength(3);

  passDays(5);
  await undo(rig.account, { ids });
  passDays(5);
  expect(filterStateOf(rig.account).brake).toBe("many-rescues");
  passDays(3);
  fromStrangers(rig, 1);
  expect(await rig.sweep()).toMatchObject({ moved: 1, notices: [] });
});

test("stays off for one sender, the provider's moves, the block list's and a whole sweep undone", async () => {
  const rig = await trained({ block: ["pharma.test"] });
  condemnAll(rig);
  const others = [
    ...rig.deliver([1, 2, 3].map(() => rig.mail.spam({ from: "news@deals.test" }))),
    ...rig.deliver([1, 2, 3].map((n) => rig.mail.spam({ from: `${n}@pharma.test` }))),
    ...fromStrangers(rig, 3, "Junk"),
  ];
  await rig.sweep();
  await rescue(rig, others);
  fromStrangers(rig, 4);
  expect(await rig.sweep()).toMatchObject({ moved: 4, corrections: 9 });
  expect((await undo(rig.account)).restored).toHaveLength(4);
  expect(brakeOn(rig)).toBeNull();
});

test("weighs rescues against the number of moves", async () => {
  const rig = await trained();
  condemnAll(rig);
  const moved = fromStrangers(rig, 70);
  await rig.sweep();
  await rescue(rig, moved.slice(0, 3));
  await rig.sweep();
  expect(brakeOn(rig)).toBeNull();
  await rescue(rig, [moved[3]]);
  await rig.sweep();
  expect(brakeOn(rig)).toBe("many-rescues");
});

test("with stale examples flags new spam and a move that has waited, and says what helps", async () => {
  const rig = await trained();
  condemnAll(rig);
  const waiting = fromStrangers(rig, 1);
  rig.once(/UID MOVE/, () => ({ reply: "NO [OVERQUOTA] Quota exceeded" }));
  expect((await rig.sweep()).entries).toMatchObject([{ action: "moved", pending: true }]);

  const stale = makeStale(rig);
  const fresh = fromStrangers(rig, 1);
  const { entries, notices } = await rig.sweep();
  expect(entries).toMatchObject(Array(2).fill({ action: "flagged", reason: "stale-examples" }));
  expect(rig.count("INBOX", [...waiting, ...fresh])).toBe(2);
  expect(notices.join()).toMatch(/much older.*spambroom review/);

  stale.mockRestore();
  fromStrangers(rig, 1);
  expect(await rig.sweep()).toMatchObject({ moved: 1, notices: [] });
});
