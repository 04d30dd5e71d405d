import { once } from "node:events";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, beforeEach, expect, it, vi } from "vitest";
import { ApiClient } from "../../scripts/support/api-client.js";
import { Dovecot } from "../../scripts/support/dovecot.js";
import { ImapProxy } from "../../scripts/support/imap-proxy.js";
import { MadeUpMail } from "../../scripts/support/made-up-mail.js";
import type { MailUser } from "../../scripts/support/mail-user.js";
import { freePort, type Started, until } from "../../scripts/support/processes.js";
import { Product } from "../../scripts/support/product.js";
import { openDatabase } from "../../src/store/database.js";
import { accountFolder } from "../../src/config/paths.js";
import { runningDaemons } from "../../src/daemon/running-daemons.js";
import { tryLock } from "../../src/store/lock.js";
import { accountOn, BLOCKED, ENV, writeSettings } from "./fixtures.js";

const mail = new MadeUpMail(42);
let server: Dovecot;
let product: Product;

const said = (daemon: Started, text: string) => until(`"${text}"`, () => daemon.output.stderr.includes(text));
const served = () =>
  runningDaemons()
    .map(({ accounts }) => accounts.join("+"))
    .sort()
    .join(" ");

const lockOf = (name: string) => join(accountFolder(name), "sweep.lock");

async function trainingToEnd(name: string) {
  (await until("the account's lock", () => tryLock(lockOf(name)))).release();
}

async function expectSpamToBeMoved(box: MailUser) {
  const before = box.count("Junk");
  await box.append("INBOX", mail.spam({ from: BLOCKED }));
  await until("the move", () => box.count("Junk") === before + 1);
}

beforeAll(async () => {
  server = await Dovecot.start();
});
afterAll(() => server.stop());

beforeEach(() => {
  product = new Product({ env: ENV });
  vi.stubEnv("SPAMBROOM_HOME", product.home);
});

afterEach(async () => {
  vi.unstubAllEnvs();
  await product.remove();
});

it("follows the settings, rotates its log on SIGHUP and ends with 0 on SIGTERM", async () => {
  const [first, second] = [await server.newUser(), await server.newUser()];
  writeSettings(product.home, { accounts: { first: accountOn(first) } });
  const daemon = product.start(["run"]);
  await said(daemon, "The training has ended");
  expect(runningDaemons()).toMatchObject([{ pid: daemon.child.pid, accounts: ["first"], apiPort: null }]);

  writeFileSync(join(product.home, "settings.json"), "{ oops");
  await said(daemon, "The earlier settings stay in force");
  await expectSpamToBeMoved(first);

  writeSettings(product.home, { accounts: { second: accountOn(second) } });
  await until("the accounts to be swapped", () => served() === "second");
  await until("the second training", () => daemon.output.stderr.split("The training has ended").length === 3);
  await first.append("INBOX", mail.spam({ from: BLOCKED }));
  await expectSpamToBeMoved(second);

  const logs = () => readdirSync(join(product.home, "logs")).filter((name) => !name.startsWith("."));
  const before = logs().length;
  daemon.child.kill("SIGHUP");
  await until("a further log file", () => logs().length > before);

  expect((await daemon.stop()).code).toBe(0);
  expect(runningDaemons()).toEqual([]);
  expect(first.count("INBOX")).toBe(1);
});

it("runs once per home and account, and leaves no lock behind when killed", async () => {
  const box = await server.newUser();
  writeSettings(product.home, { accounts: { a: accountOn(box), b: accountOn(await server.newUser()) } });
  const onlyA = product.start(["run", "--account", "a"]);
  await until("the first daemon", () => served() === "a");
  const rest = product.start(["run"]);
  await until("the second daemon", () => served() === "a b");

  const refusals = await Promise.all([product.run(["run"]), product.run(["run", "--account", "b"])]);
  for (const { code, stderr } of refusals) {
    expect(code).toBe(1);
    expect(stderr).toMatch(new RegExp(`already running.*process ${rest.child.pid}`));
  }

  await Promise.all([onlyA.stop("SIGKILL"), rest.stop("SIGKILL")]);
  expect(runningDaemons()).toEqual([]);
  const next = product.start(["run"]);
  await until("the next daemon", () => served() === "a+b");
  expect((await next.stop("SIGINT")).code).toBe(0);
});

it("ends with 0 while a training waits on a silent server and a password command hangs", async ({
  onTestFinished,
}) => {
  const proxy = await ImapProxy.start(server.port);
  onTestFinished(() => proxy.stop());
  proxy.onCommand = (command) => (command.startsWith("UID FETCH") ? "go-silent" : undefined);
  const box = await server.newUser();
  box.deliver("Junk", mail.spams(3));
  const accounts = {
    silent: accountOn(box, { port: proxy.port }),
    hung: accountOn(box, { passwordEnv: undefined, passwordCommand: "exec sleep 100" }),
  };
  writeSettings(product.home, { accounts });
  const daemon = product.start(["run"]);
  await until("the fetch", () => proxy.commands.some((command) => command.startsWith("UID FETCH")));
  expect((await daemon.stop()).code).toBe(0);
  await trainingToEnd("silent");
});

it("leaves no training behind when killed", async ({ onTestFinished }) => {
  const proxy = await ImapProxy.start(server.port);
  onTestFinished(() => proxy.stop());
  proxy.onCommand = (command) => (/^(SELECT|EXAMINE)/.test(command) ? "go-silent" : undefined);
  const silent = accountOn(await server.newUser(), { port: proxy.port, timeoutSeconds: 600 });
  writeSettings(product.home, { accounts: { silent } });
  const daemon = product.start(["run"]);
  await until("the training", () => proxy.commands.some((command) => /^(SELECT|EXAMINE)/.test(command)));
  expect(tryLock(lockOf("silent"))).toBeNull();
  await daemon.stop("SIGKILL");
  await trainingToEnd("silent");
});

it("sweeps on while its port is taken and another account's data is from a newer version", async ({
  onTestFinished,
}) => {
  const squatter = createServer().listen(0, "127.0.0.1");
  onTestFinished(() => void squatter.close());
  await once(squatter, "listening");
  const { port } = squatter.address() as AddressInfo;
  mkdirSync(accountFolder("newer"), { recursive: true });
  openDatabase(join(accountFolder("newer"), "ledger.db"), Array(999).fill("")).close();
  const box = await server.newUser();
  const accounts = { newer: accountOn(box), main: accountOn(box) };
  writeSettings(product.home, { accounts, api: { port } });

  const daemon = product.start(["run"]);
  await said(daemon, `cannot listen on port ${port}`);
  await said(daemon, "The training has ended");
  await expectSpamToBeMoved(box);
  expect(runningDaemons()[0].apiError).toContain("config set api.port");

  writeSettings(product.home, { accounts, api: { port: await freePort() } });
  const api = await ApiClient.pair(product);
  const status = await api.call("GET /status", {});
  expect(status.accounts).toMatchObject([
    { name: "main", outage: null },
    { name: "newer", outage: { error: expect.stringContaining("newer"), alert: false } },
  ]);
  expect(status.errors.count).toBe(2);
  await api.call("POST /errors/clear", {});
  expect((await api.call("GET /status", {})).errors).toEqual({ count: 0, recent: [] });
});

it("says what to do when there is no such account", async () => {
  writeSettings(product.home, {});
  const { code, stderr } = await product.run(["run", "--account", "home"]);
  expect(code).toBe(1);
  expect(stderr).toContain("spambroom setup");
});
