import { expect, test } from "vitest";
import { recordAnswers } from "../../src/sweep/review/answers.js";
import { listQuestions } from "../../src/sweep/review/questions.js";
import { filterStateOf } from "../../src/sweep/status/filter-state.js";
import { DAY_MS, passDays, type Rig, TRAINED, useDovecot } from "./rig.js";

const { empty } = useDovecot();

const daysAgo = (days: number) => new Date(Date.now() - days * DAY_MS);
const brakeOn = (rig: Rig) => filterStateOf(rig.account).brake;

/** How many days ago a message arrived, and how long ago its Received header says that it did. */
type Age = [arrival: number, received: number];

function deliverAged(rig: Rig, kind: "ham" | "spam", [arrival, received]: Age) {
  const raw = rig.mail[kind]({ date: daysAgo(received) });
  rig.box.deliver(kind === "ham" ? "INBOX" : "Junk", [raw], { flags: "S", date: daysAgo(arrival) });
}

async function trainedOn(hamAge: (nth: number) => Age, spamAge: Age = [2, 2]) {
  const rig = await empty();
  for (let nth = TRAINED.ham; nth > 0; nth--) deliverAged(rig, "ham", hamAge(nth));
  for (let nth = 0; nth < TRAINED.spam; nth++) deliverAged(rig, "spam", spamAge);
  await rig.train();
  return rig;
}

/** As the daemon does. */
async function sweepAndRebuild(rig: Rig) {
  const result = await rig.sweep();
  if (rig.account.model.needsRebuild) await rig.account.model.rebuild();
  return result;
}

/** Good mail of the present, in words that the filter knows only from spam. */
function deliverNewKind(rig: Rig, count: number, flags = "") {
  const raws = Array.from({ length: count }, (_, nth) =>
    rig.mail.spam({ from: `news@paper${nth}.example`, date: new Date() }),
  );
  return rig.deliver(raws, "INBOX", flags);
}

test.each([
  ["by its arrival", [1500, 2], [2, 2]],
  ["by its Received headers alone, as after a change of provider", [2, 1500], [2, 2]],
  ["and so is the spam", [1500, 1500], [1500, 1500]],
])("flags and says why when the good mail is old %s", async (_, hamAge, spamAge) => {
  const rig = await trainedOn(() => hamAge, spamAge);
  rig.deliver(rig.spamOfStrangers(2));
  const { entries, notices } = await rig.sweep();
  expect(entries).toMatchObject(Array(2).fill({ action: "flagged", reason: "stale-examples" }));
  expect(notices.join()).toMatch(/only flagged.*much older/);
});

test("moves spam for an account that gets one good message a week", async () => {
  const rig = await trainedOn((nth) => [7 * nth, 7 * nth]);
  rig.deliver(rig.spamOfStrangers(2));
  expect(await rig.sweep()).toMatchObject({ moved: 2, notices: [] });
});

test("moves spam again once new good mail has been read and kept", async () => {
  const rig = await trainedOn(() => [1500, 1500]);
  rig.deliver(
    Array.from({ length: 30 }, () => rig.mail.ham({ date: new Date() })),
    "INBOX",
    "S",
  );
  await sweepAndRebuild(rig);
  expect(brakeOn(rig)).toBe("stale-examples");
  passDays(4);
  await sweepAndRebuild(rig);
  rig.deliver(rig.spamOfStrangers(2));
  expect(await rig.sweep()).toMatchObject({ moved: 2, notices: [] });
});

test("stays on while the only new mail is unread spam", async () => {
  const rig = await trainedOn(() => [1500, 1500]);
  deliverNewKind(rig, 40);
  await sweepAndRebuild(rig);
  passDays(4);
  await sweepAndRebuild(rig);
  expect(brakeOn(rig)).toBe("stale-examples");
});

test("lifts once reviews have called the flagged mail good", async () => {
  const rig = await trainedOn(() => [1500, 1500]);
  deliverNewKind(rig, 36);
  expect(await rig.sweep()).toMatchObject({ moved: 0, flagged: 36 });
  for (let review = 0; review < 3; review++) {
    const questions = await listQuestions(rig.account);
    recordAnswers(
      rig.account,
      questions.map(({ id }) => ({ id, label: "ham" })),
    );
  }
  await sweepAndRebuild(rig);
  expect(rig.account.model.summary().stale).toBe(false);
  // So many mistakes hold the other brake for a week.
  passDays(8);
  expect(brakeOn(rig)).toBeNull();
});
