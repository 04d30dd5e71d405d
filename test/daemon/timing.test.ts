import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { backOffMs } from "../../src/daemon/back-off.js";
import { Rebuilder } from "../../src/daemon/rebuilder.js";
import { scheduleProblem, startSchedule } from "../../src/daemon/schedule.js";
import { ThrottleError } from "../../src/imap/errors.js";

beforeEach(() => void vi.useFakeTimers({ now: new Date("2026-10-25T00:50:00Z") }));
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
});

describe("backing off", () => {
  it("doubles from a second up to five minutes", () => {
    for (const [failures, longest] of [
      [1, 1000],
      [2, 2000],
      [5, 16_000],
      [10, 300_000],
      [5000, 300_000],
    ]) {
      const delay = backOffMs(failures, new Error());
      expect(delay).toBeLessThanOrEqual(longest);
      expect(delay).toBeGreaterThanOrEqual(longest * 0.75);
    }
  });

  it("waits as long as a throttling server asks", () => {
    expect(backOffMs(1, new ThrottleError("slow down", 900_000))).toBe(900_000);
  });
});

describe("the schedule", () => {
  it("keeps its pace through the hour that a clock change repeats", async () => {
    vi.stubEnv("TZ", "Europe/Berlin");
    const tick = vi.fn();
    const stop = startSchedule("*/15 * * * *", tick);
    await vi.advanceTimersByTimeAsync(2 * 3_600_000);
    stop();
    expect(tick).toHaveBeenCalledTimes(8);
  });

  it("falls back to the default rather than never sweep", async () => {
    for (const expression of ["daily", "61 * * * *", "0 0 31 2 *"])
      expect(scheduleProblem(expression)).toContain(expression);
    const tick = vi.fn();
    const stop = startSchedule("daily", tick);
    await vi.advanceTimersByTimeAsync(3_600_000);
    stop();
    expect(tick).toHaveBeenCalled();
  });
});

describe("background rebuilds", () => {
  it("wait for a training, serve a burst of corrections with one, and pause after a failure", async () => {
    const model = { needsRebuild: true, rebuild: vi.fn(async () => void (model.needsRebuild = false)) };
    const log = { info: vi.fn(), error: vi.fn() };
    let isTraining = true;
    const rebuilder = new Rebuilder({ model, log } as never, () => isTraining);
    rebuilder.check();
    await vi.advanceTimersByTimeAsync(60_000);
    expect(model.rebuild).not.toHaveBeenCalled();

    isTraining = false;
    for (let corrections = 0; corrections < 5; corrections++) rebuilder.check();
    await vi.advanceTimersByTimeAsync(60_000);
    expect(model.rebuild).toHaveBeenCalledTimes(1);

    model.needsRebuild = true;
    model.rebuild.mockRejectedValueOnce(new Error("The disk is full."));
    for (let minutes = 0; minutes < 10; minutes++) {
      rebuilder.check();
      await vi.advanceTimersByTimeAsync(60_000);
    }
    expect(log.error).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("The disk is full."));
    expect(model.needsRebuild).toBe(true);
    await vi.advanceTimersByTimeAsync(600_000);
    expect(model.needsRebuild).toBe(false);
  });
});
