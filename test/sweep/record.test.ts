import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { correct, reverseCorrection } from "../../src/sweep/corrections/correct.js";
import { describeForecast, forecast } from "../../src/sweep/learning/forecast.js";
import { filterStateOf } from "../../src/sweep/status/filter-state.js";
import { recordOf } from "../../src/sweep/status/record.js";
import { isSweptOnSchedule, noteSweepCommand } from "../../src/sweep/status/schedule.js";
import { BLOCKED, useDovecot } from "./rig.js";

const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;
const { empty, trained } = useDovecot();

test("counts moves, reports and rescues, and not old mail or the provider's spam", async () => {
  const rig = await empty(BLOCKED);
  rig.fill();
  const old = rig.mail.ham();
  rig.box.deliver("INBOX", [old], { date: new Date(Date.now() - DAY_MS) });
  await rig.train();
  const [spam, missed] = [rig.newSpam(4), rig.deliver(rig.mail.hams(3))];
  const [lost, providers] = rig.deliver([rig.mail.ham(), rig.mail.spam()], "Junk");
  await rig.sweep();
  for (const raw of [old, missed[0]]) await rig.box.move(raw, "INBOX", "Junk");
  for (const raw of [spam[0], lost]) await rig.box.move(raw, "Junk", "INBOX");
  await rig.sweep();
  const report = (raw: string) => correct(rig.account, { message: Buffer.from(raw), label: "spam" });
  await report(missed[1]);
  await report(providers);
  await reverseCorrection(rig.account, (await report(missed[2])).id);

  const tally = { moved: 3, reported: 2, rescued: 1, rescuedFromProvider: 1 };
  expect(recordOf(rig.account.ledger)).toEqual({ last7Days: tally, last30Days: tally });
  expect(filterStateOf(rig.account)).toMatchObject({ catchRate: null, lossRate: null, thin: true });
});

test("forecasts from what sweeps moved and the user reported", async () => {
  const rig = await trained(BLOCKED);
  rig.newSpam(54);
  const missed = rig.deliver(rig.mail.hams(6));
  await rig.sweep();
  expect(filterStateOf(rig.account).catchRate).toBeNull();
  await sleep(10);
  for (const raw of missed) await rig.box.move(raw, "INBOX", "Junk");
  await rig.sweep();
  expect(filterStateOf(rig.account).catchRate).toBe(0.9);
  rig.reopen({ mode: "flag" });
  expect(filterStateOf(rig.account).catchRate).toBeNull();
});

describe("the forecast", () => {
  const now = 100 * DAY_MS;
  const arrivals = (count: number, daysAgo: number) =>
    Array.from({ length: count }, (_, index) => now - daysAgo * DAY_MS - index * 1000);
  const reports = (count: number, daysAgo: number, wasFlagged: 0 | 1 = 0) =>
    arrivals(count, daysAgo).map((receivedAt) => ({ at: receivedAt + MINUTE_MS, receivedAt, wasFlagged }));
  const rate = (caught, reported) => forecast({ caught, reports: reported }, now).catchRate;

  test("takes 50 spam, and a user who still reports", () => {
    expect(rate(arrivals(45, 5), reports(5, 4))).toBe(0.9);
    expect(rate(arrivals(44, 5), reports(5, 4))).toBeNull();
    expect(rate(arrivals(200, 5), reports(4, 4))).toBeNull();
    expect(rate(arrivals(200, 5), reports(50, 40))).toBeNull();
  });

  test("rests on the latest 100", () => {
    expect(rate(arrivals(88, 5), [...reports(12, 4), ...reports(300, 20)])).toBe(0.88);
  });

  test("is withheld while the filter misses much", () => {
    expect(rate(arrivals(84, 5), reports(16, 4))).toBeNull();
  });

  test("leaves out mail that the user has yet to look at, and spam that was only flagged", () => {
    expect(rate([...arrivals(54, 5), ...arrivals(90, 1)], [...reports(6, 4), ...reports(9, 4, 1)])).toBe(0.9);
  });

  test("is rounded, never promises everything, and says what it counts", () => {
    const words = (catchRate) => describeForecast({ catchRate, lossRate: null, thin: false });
    expect(words(0.88)).toMatch(/about 90%.*only what you reported/);
    expect(words(1)).toContain("about 95%");
  });
});

test.each([
  ["every ten minutes", [25, 15, 5], true],
  ["daily", [4000, 2560, 1120], true],
  ["around a night's sleep", [630, 620, 610, 3], true],
  ["once", [1], false],
  ["three times in a row", [0.2, 0.1, 0], false],
  ["now and then", [900, 200, 130, 5], false],
  ["on a schedule that has stopped", [80, 70, 60], false],
])("tells whether sweeps made %s are a schedule", async (_, minutesAgo, expected) => {
  const { ledger } = (await empty()).account;
  for (const minutes of minutesAgo) noteSweepCommand(ledger, Date.now() - minutes * MINUTE_MS);
  expect(isSweptOnSchedule(ledger)).toBe(expected);
});
