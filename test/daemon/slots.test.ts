import { join } from "node:path";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { SlotRunner } from "../../src/daemon/slot-runner.js";
import { Slots } from "../../src/daemon/slots.js";
import { scratchFolder } from "../store/scratch.js";

const MINUTE = 60_000;

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** Two slots, for accounts whose work goes on until the test ends it or it is told to stop. */
function twoSlots() {
  const slots = new Slots(2);
  const lockFile = join(scratchFolder(), "lock");
  const runners = {};
  const working = {};
  const stalls = [];
  const start = (name, signal = new AbortController().signal) =>
    (runners[name] ??= new SlotRunner(slots))
      .run({ signal, lockFile, onProgress() {}, onStall: () => stalls.push(name) }, (options) =>
        new Promise((finish, fail) => {
          working[name] = {
            finish,
            fail,
            report: () => options.onProgress({ step: "Reading", done: 1, total: 9 }),
          };
          options.signal.addEventListener("abort", () => fail(options.signal.reason));
        }).finally(() => delete working[name]),
      )
      .catch((error) => error.message);
  const workingAfter = async (ms = 0) => {
    await vi.advanceTimersByTimeAsync(ms);
    return Object.keys(working);
  };
  return { start, working, stalls, workingAfter };
}

it("admits accounts in order, and passes over one that left", async () => {
  const { start, working, workingAfter } = twoSlots();
  const leaving = new AbortController();
  const [, , left] = [start("a"), start("b"), start("left", leaving.signal), start("c"), start("d")];
  leaving.abort();
  expect(await left).toContain("aborted");
  expect(await workingAfter()).toEqual(["a", "b"]);
  working["a"].finish();
  expect(await workingAfter()).toEqual(["b", "c"]);
  working["b"].fail(new Error("cut"));
  expect(await workingAfter()).toEqual(["c", "d"]);
});

it("holds the limit through hours of slow work, and does not call the queue a stall", async () => {
  const { start, working, stalls, workingAfter } = twoSlots();
  for (const name of "abcdef") start(name);
  for (let round = 0; round < 30; round++) {
    expect(await workingAfter(14 * MINUTE)).toEqual(["a", "b"]);
    for (const name of "ab") working[name].report();
  }
  expect(stalls).toEqual([]);
});

it("keeps a slot from accounts that failed last time, until they have worked again", async () => {
  const { start, working, workingAfter } = twoSlots();
  for (const name of "ab") start(name);
  for (const name of await workingAfter()) working[name].fail(new Error("silent"));
  expect(await workingAfter()).toEqual([]);
  for (const name of "abc") start(name);
  expect(await workingAfter()).toEqual(["a", "c"]);
  working["c"].finish();
  expect(await workingAfter()).toEqual(["a"]);
  working["a"].finish();
  expect(await workingAfter()).toEqual(["b"]);
  start("a");
  expect(await workingAfter()).toEqual(["b", "a"]);
});

it("stops stalled work only when its slot is wanted, and starts it again afterwards", async () => {
  const { start, working, stalls, workingAfter } = twoSlots();
  const first = start("a");
  start("b");
  await workingAfter();
  const { finish } = working["a"];
  await workingAfter(15 * MINUTE);
  expect(stalls).toEqual(["a", "b"]);
  expect(working["a"].finish).toBe(finish);

  start("c");
  await workingAfter(14 * MINUTE);
  working["b"].report();
  expect(await workingAfter(MINUTE)).toEqual(["b", "c"]);
  working["c"].finish();
  expect(await workingAfter()).toEqual(["b", "a"]);
  working["a"].finish("swept");
  expect(await first).toBe("swept");
});
