import { hostname } from "node:os";
import { expect, onTestFinished, test, vi } from "vitest";
import { storeSecret } from "../../src/config/secrets.js";
import { accountSettings, parseSettings } from "../../src/config/settings.js";
import { log } from "../../src/log/log.js";
import { Notifier, startNotifier } from "../../src/notify/notifier.js";
import { SMTP_SECRET } from "../../src/notify/smtp.js";
import { openAccount } from "../../src/sweep/account.js";
import { recordFailure } from "../../src/sweep/session/health.js";
import { until } from "../../scripts/support/processes.js";
import { begin, finished, setClock } from "../log/logged.js";
import { SMTP_PASSWORD, startMailServer } from "./mail-server.js";

const MINUTE_MS = 60_000;
const FAILING = `Spambroom on ${hostname()}: work is failing`;
const RECOVERED = `Spambroom on ${hostname()}: work works again`;

async function setUp({ smtp = {}, alerts = {} } = {}) {
  setClock("2026-03-01T08:00:00");
  await begin();
  const server = await startMailServer();
  const settings = parseSettings({
    accounts: { work: { host: "127.0.0.1", user: "anna" } },
    smtp: { ...server.smtp, ...smtp },
    alerts: { to: ["anna@example.org"], ...alerts },
  });
  const account = openAccount(accountSettings(settings, "work"));
  onTestFinished(() => account.close());
  const unrecorded = new Map();
  const watched = {
    settings: () => settings,
    accounts: () => [account],
    unrecordedOutages: () => unrecorded,
  };
  let notifier = new Notifier(watched);
  return {
    server,
    watched,
    unrecorded,
    fail: () => recordFailure(account, new Error("The server is gone.\nCheck the network.")),
    recover() {
      account.ledger.facts.set("lastSweepAt", Date.now());
      account.ledger.facts.clear("failure");
    },
    restart: () => (notifier = new Notifier(watched)),
    after(minutes: number, daemon?: Parameters<Notifier["check"]>[0]) {
      vi.setSystemTime(Date.now() + minutes * MINUTE_MS);
      return notifier.check(daemon);
    },
  };
}

test("an outage brings one alert with the collected errors, and its end one more, also across restarts", async () => {
  const { server, fail, recover, restart, after } = await setUp();
  fail();
  log.forAccount("work").error("Connection refused");
  log.forAccount("home").error("Another account's trouble");
  await after(29);
  expect(server.received).toEqual([]);
  await after(1);
  fail();
  await after(600);
  restart();
  await after(1);
  expect(server.subjects()).toEqual([FAILING]);
  const [{ text, to, raw }] = server.received;
  expect(to).toEqual(["anna@example.org"]);
  expect(text).toMatch(
    /since 2026-03-01 08:00:00[^]*The server is gone\.\n +Check the network[^]*Connection refused/,
  );
  expect(text).not.toContain("Another account");
  expect(String(raw)).toContain("Auto-Submitted: auto-generated");

  recover();
  restart();
  await after(1);
  restart();
  await after(1);
  fail();
  await after(30);
  expect(server.subjects()).toEqual([FAILING, RECOVERED, FAILING]);
});

test("a short outage brings no mail at all", async () => {
  const { server, fail, recover, after } = await setUp();
  fail();
  await after(10);
  recover();
  await after(60);
  expect(server.connections).toBe(0);
});

test("a machine that has just woken gets a minute before an old failure counts", async () => {
  const { server, fail, after } = await setUp();
  fail();
  const daemon = { startedAt: 0, awakeSince: Date.now() + 480 * MINUTE_MS };
  await after(480, daemon);
  expect(server.received).toEqual([]);
  await after(1, daemon);
  expect(server.subjects()).toEqual([FAILING]);
});

test("a failure that never reached the ledger is alerted, and ends only with a sweep", async () => {
  const { server, unrecorded, recover, after } = await setUp();
  unrecorded.set("work", { since: new Date().toISOString(), error: "The disk is full." });
  await after(30);
  unrecorded.clear();
  await after(1);
  expect(server.subjects()).toEqual([FAILING]);
  recover();
  await after(1);
  expect(server.subjects()).toEqual([FAILING, RECOVERED]);
});

test("an alert that cannot be sent is tried again after growing pauses, and logged once", async () => {
  const { server, fail, after } = await setUp();
  server.refusing = true;
  fail();
  expect(await after(30)).toBe(false);
  for (let minute = 0; minute < 6; minute++) await after(1);
  expect(server.connections).toBe(3);
  server.refusing = false;
  expect(await after(1)).toBe(true);
  expect(server.subjects()).toEqual([FAILING]);
  expect((await finished()).filter((line) => line.includes("Out of order"))).toHaveLength(1);
});

test("an outage that took SMTP with it is reported when it ends", async () => {
  const { server, fail, recover, after } = await setUp();
  server.refusing = true;
  fail();
  await after(30);
  server.refusing = false;
  recover();
  await after(5);
  expect(server.subjects()).toEqual([RECOVERED]);
  expect(server.received[0].text).toContain("The server is gone.");
});

test("a refused SMTP password is neither logged nor tried again soon, unless it changes", async () => {
  const { server, fail, after } = await setUp({ smtp: { user: "anna@example.org" } });
  await storeSecret(SMTP_SECRET, { password: "hunter2" });
  fail();
  await after(30);
  await after(300);
  expect(server.connections).toBe(1);
  await storeSecret(SMTP_SECRET, { password: SMTP_PASSWORD });
  await after(0);
  expect(server.received).toMatchObject([{ subject: FAILING, user: "anna@example.org" }]);
  const logged = (await finished()).join("\n");
  expect(logged).toContain("refused the SMTP password");
  expect(logged).not.toMatch(/hunter2|horse/);
});

test("a daemon that keeps crashing alerts once, and once more when it has stayed up", async () => {
  const { server, restart, after } = await setUp();
  log.error("An earlier error");
  for (const crash of ["first", "second", "third"]) {
    const [notifier, startedAt] = [restart(), Date.now()];
    await after(2, { startedAt, awakeSince: startedAt });
    await notifier.alertFatal(`The ${crash} crash`);
  }
  expect(server.subjects()).toEqual([`Spambroom on ${hostname()}: stopped by a fatal error`]);
  expect(server.received[0].text).toMatch(/The first crash[^]*An earlier error/);
  restart();
  const daemon = { startedAt: Date.now(), awakeSince: Date.now() };
  await after(30, daemon);
  await after(30, daemon);
  expect(server.subjects().slice(1)).toEqual([`Spambroom on ${hostname()}: running again`]);
});

test.each([{ onFatal: false }, { to: [] }])("a fatal error is not mailed with %j", async (alerts) => {
  const { server, restart } = await setUp({ alerts });
  await restart().alertFatal("Crash");
  expect(server.connections).toBe(0);
});

test("stopping does not wait for an SMTP server that has gone silent", async () => {
  let connected = false;
  const silent = await startMailServer({ onConnect: () => void (connected = true) });
  const { watched, fail } = await setUp({ smtp: silent.smtp, alerts: { afterMinutes: 0 } });
  vi.useRealTimers();
  fail();
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  const notifier = startNotifier(watched);
  vi.advanceTimersToNextTimer();
  await until("the connection", () => connected);
  await notifier.stop();
  expect((await finished()).join()).toMatch(/Could not send the alert.*aborted/);
});
