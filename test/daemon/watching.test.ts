import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, beforeEach, expect, it, onTestFinished, vi } from "vitest";
import { Dovecot } from "../../scripts/support/dovecot.js";
import { ImapProxy } from "../../scripts/support/imap-proxy.js";
import { MadeUpMail } from "../../scripts/support/made-up-mail.js";
import type { MailUser } from "../../scripts/support/mail-user.js";
import { until } from "../../scripts/support/processes.js";
import { loadSettings, updateSettings } from "../../src/config/settings.js";
import { Daemon } from "../../src/daemon/daemon.js";
import { ProcessLock } from "../../src/daemon/process-lock.js";
import { fingerprint } from "../../src/message/fingerprint.js";
import { tryLock, waitForLock } from "../../src/store/lock.js";
import { accountHealth } from "../../src/sweep/session/health.js";
import { lockFileOf } from "../../src/sweep/session/lock.js";
import { accountOn, BLOCKED, ENV, RARELY, writeSettings } from "./fixtures.js";

const OPENS_FOLDER = /^(SELECT|EXAMINE)/;

const mail = new MadeUpMail(41);
let server: Dovecot;
let proxy: ImapProxy;
let box: MailUser;
let home: string;
let processLock: ProcessLock;
let daemon: Daemon;

const worker = (name = "main") => daemon.workers.byAccount.get(name);
const account = (name = "main") => worker(name).account.current;
const idling = () => until("IDLE", () => proxy.commands.at(-1) === "IDLE");
/** Leaves out the one that the first training makes from its own process. */
const connections = () => proxy.connections - 1;
const signIns = () => proxy.commands.filter((command) => /^(LOGIN|AUTHENTICATE)/.test(command)).length;
const labelOf = (raw: string) => account().model.labelOf(fingerprint(Buffer.from(raw)));

/** The account "main" goes through the proxy. */
function launch({ main = {}, others = {}, ...settings } = {}) {
  writeSettings(home, {
    accounts: { ...others, main: accountOn(box, { port: proxy.port, ...main }) },
    ...settings,
  });
  processLock = new ProcessLock();
  daemon = new Daemon(loadSettings(), processLock, { version: "test", only: [], api: false });
}

async function expectSpamToBeMoved() {
  const before = box.count("Junk");
  const spam = mail.spam({ from: BLOCKED });
  await box.append("INBOX", spam);
  await until("the move", () => box.count("Junk") === before + 1 && box.count("INBOX") === 0);
  return spam;
}

beforeAll(async () => {
  server = await Dovecot.start({ folders: { Junk: "\\Junk", Sent: "\\Sent", Lists: "" } });
});
afterAll(() => server.stop());

beforeEach(async () => {
  home = mkdtempSync(join(tmpdir(), "daemon-"));
  for (const [name, value] of Object.entries({ ...ENV, SPAMBROOM_HOME: home })) vi.stubEnv(name, value);
  box = await server.newUser();
  proxy = await ImapProxy.start(server.port);
});

afterEach(async () => {
  await daemon.stop();
  processLock.release();
  await proxy.stop();
  vi.useRealTimers();
  vi.unstubAllEnvs();
  rmSync(home, { recursive: true });
});

it("moves mail once, on its one connection, though the server announces it twice", async () => {
  let doubled = 0;
  proxy.onReply = (chunk) => chunk.replace(/^\* 1 EXISTS\r\n/m, (line) => (doubled++, line + line));
  launch();
  await idling();
  await expectSpamToBeMoved();
  await idling();
  expect(doubled).toBeGreaterThan(0);
  expect(connections()).toBe(1);
  expect(proxy.commands.filter((command) => command.startsWith("UID MOVE"))).toHaveLength(1);
  expect(account().ledger.history.list()).toHaveLength(1);
});

it("misses no mail that arrives between a sweep and the wait that follows", async () => {
  launch();
  await idling();
  proxy.onCommand = async (command) => {
    if (!command.startsWith("UID MOVE")) return;
    proxy.onCommand = () => undefined;
    await box.append("INBOX", mail.spam({ from: BLOCKED }));
  };
  await box.append("INBOX", mail.spam({ from: BLOCKED }));
  await until("both moves", () => box.count("Junk") === 2);
  expect(await box.messages("INBOX")).toEqual([]);
});

it("misses no mail that arrives after a sweep that found no reason to open the Inbox", async () => {
  proxy.onCommand = async (command) => {
    if (!/^EXAMINE "?INBOX/.test(command)) return;
    proxy.onCommand = () => undefined;
    await box.append("INBOX", mail.spam({ from: BLOCKED }));
  };
  launch();
  await until("the move", () => box.count("Junk") === 1);
});

it("learns from a drag into Junk, and from one out of it", async () => {
  const dragged = mail.ham();
  box.deliver("INBOX", [dragged]);
  launch();
  await idling();
  await box.move(dragged, "INBOX", "Junk");
  await until("spam", () => labelOf(dragged).label === "spam");
  await box.move(dragged, "Junk", "INBOX");
  await until("ham", () => labelOf(dragged).label === "ham");
  expect(labelOf(dragged).source).toBe("user");
});

it("reconnects after a dropped connection, without calling that an outage", async () => {
  launch();
  await idling();
  proxy.cutAll();
  await until("a new connection", () => connections() === 2);
  expect(worker().outage).toBeUndefined();
  await expectSpamToBeMoved();
});

it("gives up on a server that falls silent in IDLE", async () => {
  proxy.onCommand = (command) => (command === "IDLE" && connections() === 1 ? "go-silent" : undefined);
  launch({ main: { idleSeconds: 1, timeoutSeconds: 2 } });
  await idling();
  await expectSpamToBeMoved();
  expect(connections()).toBeGreaterThan(1);
});

it("records an outage while the server is away, and catches up when it is back", async () => {
  launch();
  await idling();
  proxy.onCommand = () => "cut-before";
  proxy.cutAll();
  await until("the outage", () => accountHealth(account()).failingSince);
  proxy.onCommand = () => undefined;
  await expectSpamToBeMoved();
  await until("the recovery", () => accountHealth(account()).healthy && !worker().outage);
});

it("calls it an outage when another process keeps the account locked, and recovers afterwards", async () => {
  launch({ main: { timeoutSeconds: 3600 } });
  await idling();
  const lock = await waitForLock(lockFileOf(account()));
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"], shouldClearNativeTimers: true });
  worker().startJob("sweep");
  await until("the wait for the lock", () => worker().job.progress);
  vi.advanceTimersByTime(14 * 60_000);
  const early = worker().outage;
  vi.advanceTimersByTime(60_000);
  const [outage, health] = [worker().outage, accountHealth(account())];
  vi.useRealTimers();
  lock.release();
  expect(early).toBeUndefined();
  expect(outage?.error).toMatch(/stood still.*Waiting for another sweep/);
  expect(health).toMatchObject({ healthy: false, lastError: outage.error });
  await expectSpamToBeMoved();
  await until("the recovery", () => accountHealth(account()).healthy && !worker().outage);
});

it("sends a wrong password once, and takes a new one at once", async () => {
  launch({ main: { passwordEnv: "WRONG_PASSWORD" } });
  await until("a retry to be held back", () => worker().outage?.error.includes("not tried again"));
  expect(signIns()).toBe(1);
  await updateSettings(({ accounts }) => void (accounts.main.passwordEnv = "RIGHT_PASSWORD"));
  await idling();
  await expectSpamToBeMoved();
  // The refused one, the daemon's and the training's.
  expect(signIns()).toBe(3);
});

it("sweeps one account while others are refused or stalled in their training", async () => {
  const stalling = await ImapProxy.start(server.port);
  onTestFinished(() => stalling.stop());
  stalling.onCommand = (command) => (OPENS_FOLDER.test(command) ? "go-silent" : undefined);
  const other = await server.newUser();
  const stalled = accountOn(other, { port: stalling.port, timeoutSeconds: 600 });
  const refused = accountOn(other, { passwordEnv: "WRONG_PASSWORD" });
  launch();
  await idling();
  await updateSettings(
    ({ accounts }) => void Object.assign(accounts, { refused, a: stalled, b: stalled, c: stalled }),
  );
  await until(
    "two stalls",
    () => stalling.commands.filter((command) => OPENS_FOLDER.test(command)).length >= 2,
  );
  await expectSpamToBeMoved();
  await until("the refusal", () => worker("refused").outage);
  expect([...daemon.workers.outages().keys()]).toEqual(["refused"]);
  expect(["a", "b", "c"].filter((name) => worker(name).isTraining)).toHaveLength(2);
});

/** Launches further accounts behind a proxy of their own, and waits until all are trained and idle. */
async function launchMany(count: number, settings = {}) {
  const theirs = await ImapProxy.start(server.port);
  onTestFinished(() => theirs.stop());
  const names = Array.from({ length: count }, (_, at) => `other${at}`);
  const others = {};
  for (const name of names)
    others[name] = accountOn(await server.newUser(), { port: theirs.port, ...settings });
  launch({ others });
  await until("the first sweeps", () => names.every((name) => accountHealth(account(name)).lastSweepAt));
  await idling();
  return { theirs, names };
}

it("sweeps four accounts at a time on a slow server, and in the end all", async () => {
  const { theirs, names } = await launchMany(7);
  // A sweep holds its account's lock from start to end.
  const lockFiles = names.map((name) => lockFileOf(account(name)));
  const isHeld = (file) => {
    const free = tryLock(file);
    free?.release();
    return !free;
  };
  let most = 0;
  theirs.onCommand = () => void (most = Math.max(most, lockFiles.filter(isHeld).length));
  theirs.roundTripMs = 500;
  for (const name of names) worker(name).startJob("sweep");
  await until("every sweep", () => names.every((name) => worker(name).job.state === "done"));
  theirs.onCommand = () => undefined;
  expect(most).toBe(4);
});

it("sweeps one account while the servers of four others stay silent", async () => {
  const { theirs, names } = await launchMany(4, { timeoutSeconds: 2 });
  theirs.onCommand = (command) => (OPENS_FOLDER.test(command) ? "go-silent" : undefined);
  for (const name of names) worker(name).sweepSoon();
  await expectSpamToBeMoved();
  await until("the outages", () => names.every((name) => worker(name).outage?.error.includes("silent")));
  await expectSpamToBeMoved();
  expect(worker().outage).toBeUndefined();
});

it.each(["sweep", "retrain"] as const)("runs a %s while four other accounts are locked", async (kind) => {
  const { names } = await launchMany(4);
  const locks = await Promise.all(names.map((name) => waitForLock(lockFileOf(account(name)))));
  for (const name of names) worker(name).startJob(kind);
  await until("the waits for the locks", () => names.every((name) => worker(name).job.progress));
  worker().startJob(kind);
  await until("the job", () => worker().job.state === "done");
  expect(names.map((name) => worker(name).job.state)).toEqual(names.map(() => "running"));
  for (const lock of locks) lock.release();
  await until("the other jobs", () => names.every((name) => worker(name).job.state === "done"));
  expect(daemon.workers.outages().size).toBe(0);
});

it("asks with NOOP instead of IDLE when told to poll, and looks into further folders", async () => {
  launch({ main: { folders: { watch: ["Lists"] } }, sweep: { schedule: RARELY, pollSeconds: 0.1 } });
  await until("a poll", () => proxy.commands.includes("NOOP") && accountHealth(account()).lastSweepAt);
  await box.append("Lists", mail.spam({ from: BLOCKED }));
  await until("the move from Lists", () => box.count("Junk") === 1);
  await expectSpamToBeMoved();
  expect(proxy.commands).not.toContain("IDLE");
});

it("sweeps on a changed schedule when the server announces nothing", async () => {
  // A poll that never comes due stands in for an IDLE that stays mute.
  launch({ sweep: { schedule: RARELY, pollSeconds: 3600 } });
  const lastSweep = () => accountHealth(account()).lastSweepAt;
  const first = await until("the first sweep", lastSweep);
  await updateSettings(({ sweep }) => void (sweep.schedule = "* * * * * *"));
  await until("the sweep for the new settings", () => lastSweep() !== first);
  await expectSpamToBeMoved();
  expect(connections()).toBe(1);
});

it("replaces its connection after the machine slept", async () => {
  proxy.onCommand = (command) => (command === "IDLE" && connections() === 1 ? "go-silent" : undefined);
  launch({ main: { idleSeconds: 600, timeoutSeconds: 600 } });
  await idling();
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 8 * 3_600_000, shouldAdvanceTime: true });
  await expectSpamToBeMoved();
  expect(connections()).toBe(2);
});
