import { afterEach, expect, test, vi } from "vitest";
import { fakeMessenger } from "./fake-messenger.js";

afterEach(() => void vi.unstubAllGlobals());

test("says once that the daemon has stopped, after five minutes, and again if it stops again", async () => {
  const { notifications } = fakeMessenger({ pairing: { port: 1, token: "token" } });
  Object.assign(messenger, { tabs: { query: async () => [] } });
  let isRunning = false;
  vi.stubGlobal("fetch", async () =>
    isRunning ? Response.json({ accounts: [] }) : Promise.reject(new Error()),
  );
  const { checkIn } = await import("../../plugin/background/check-in.js");
  const after = async (checks) => {
    for (let check = 0; check < checks; check++) await checkIn();
    return notifications.length;
  };

  expect([await after(14), await after(1), await after(30)]).toEqual([0, 1, 1]);
  expect(notifications[0]).toContain("Start menu");
  isRunning = true;
  await after(1);
  isRunning = false;
  expect(await after(15)).toBe(2);
});
