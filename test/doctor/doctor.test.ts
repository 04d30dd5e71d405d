import { chmodSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, afterEach, beforeAll, beforeEach, expect, it, vi } from "vitest";
import { ApiClient } from "../../scripts/support/api-client.js";
import { Dovecot } from "../../scripts/support/dovecot.js";
import { ImapProxy } from "../../scripts/support/imap-proxy.js";
import { MadeUpMail } from "../../scripts/support/made-up-mail.js";
import { freePort, mustRun, until } from "../../scripts/support/processes.js";
import { Product } from "../../scripts/support/product.js";
import { ProcessLock } from "../../src/daemon/process-lock.js";
import { diagnose } from "../../src/doctor/doctor.js";
import { accountOn, ENV, writeSettings } from "../daemon/fixtures.js";

let server: Dovecot;
let product: Product;

/** The findings of one check. Every finding that is not ok must come with a fix. */
async function examine(check: string, account?: string) {
  const findings = [];
  for await (const finding of diagnose(account)) findings.push(finding);
  for (const { status, fix } of findings) expect(Boolean(fix)).toBe(status !== "ok");
  return findings.filter((finding) => check.split("|").includes(finding.check));
}

function finding(status: string, message: string, fix = "") {
  return { status, message: expect.stringContaining(message), fix: expect.stringContaining(fix) };
}

beforeAll(async () => {
  server = await Dovecot.start({ tls: true });
});
afterAll(() => server.stop());

beforeEach(() => {
  product = new Product();
  for (const [name, value] of Object.entries({
    ...ENV,
    SPAMBROOM_HOME: product.home,
    XDG_CONFIG_HOME: product.home,
  }))
    vi.stubEnv(name, value);
});

afterEach(async () => {
  vi.unstubAllEnvs();
  await product.remove();
});

it("finds nothing wrong with a trained account, a running daemon and a paired add-on", async () => {
  const mail = new MadeUpMail(44);
  const box = await server.newUser();
  box.deliver("INBOX", mail.hams(150));
  box.deliver("Junk", mail.spams(100));
  writeSettings(product.home, { accounts: { main: accountOn(box) }, api: { port: await freePort() } });
  product.start(["run"]);
  const api = await ApiClient.pair(product);
  await until("the first sweep", async () => (await api.call("GET /status", {})).accounts[0].lastSweepAt);

  const { healthy, findings } = await product.json<{ healthy; findings }>(["doctor"]);
  expect(findings.filter(({ status }) => status !== "ok")).toEqual([]);
  expect(findings.map(({ check }) => check).join(" ")).toBe(
    "settings files connection sign-in capabilities folders model sweeps daemon pairing",
  );
  expect(healthy).toBe(true);
});

it("exits 1, names a mistake in the settings and goes on with what it can check", async () => {
  writeSettings(product.home, { strictnes: "eager" });
  const { code, stdout } = await product.run(["doctor"]);
  expect(code).toBe(1);
  expect(stdout).toMatch(/^FAIL +settings .*strictnes.*\n +Fix: /);
  expect(stdout).toMatch(/^warn +daemon +Not running/m);
});

it("sends a newcomer to setup, and finds a schedule that is not one", async () => {
  expect(await examine("settings")).toMatchObject([finding("failure", "no account", "spambroom setup")]);
  writeSettings(product.home, {
    accounts: { main: accountOn(await server.newUser()) },
    sweep: { schedule: "0 0 31 2 *" },
  });
  expect(await examine("settings|model")).toMatchObject([
    finding("failure", "sweep.schedule"),
    finding("failure", "not been trained", "spambroom train"),
  ]);
});

it("gives a command that makes exposed files private", async () => {
  writeSettings(product.home, { accounts: { "Anna's mail": accountOn(await server.newUser()) } });
  expect(await examine("files")).toMatchObject([{ status: "ok" }]);
  chmodSync(join(product.home, "settings.json"), 0o644);
  chmodSync(join(product.home, "data/accounts/Anna's%20mail/ledger.db"), 0o640);
  const [exposed] = await examine("files");
  expect(exposed).toMatchObject(finding("failure", "ledger.db", "chmod"));
  await mustRun("sh", ["-c", exposed.fix.replace("Run: ", "")]);
  expect(await examine("files")).toMatchObject([{ status: "ok" }]);
});

it("tells a lost connection, an untrusted certificate and a wrong password apart", async ({
  onTestFinished,
}) => {
  const proxy = await ImapProxy.start(server.port);
  onTestFinished(() => proxy.stop());
  const box = await server.newUser();
  const accounts = {
    lost: accountOn(box, { port: proxy.port }),
    untrusted: accountOn(box, { port: server.tlsPort, tls: "implicit" }),
    refused: accountOn(box, { port: proxy.port, passwordEnv: "WRONG_PASSWORD" }),
  };
  writeSettings(product.home, { accounts });
  const checks = "connection|sign-in";
  expect(await examine(checks, "untrusted")).toMatchObject([
    { check: "connection", ...finding("failure", "certificate") },
  ]);
  expect(await examine(checks, "refused")).toMatchObject([
    { status: "ok" },
    { check: "sign-in", ...finding("failure", "refused") },
  ]);
  expect(await examine(checks, "refused")).toMatchObject([finding("failure", "not tried again")]);
  expect(proxy.connections).toBe(1);
  proxy.onCommand = () => "cut-before";
  expect(await examine(checks, "lost")).toMatchObject([{ check: "connection", status: "failure" }]);
});

it("says what an old server and missing folders mean", async ({ onTestFinished }) => {
  const old = await Dovecot.start({ capabilities: "IMAP4rev1", folders: {} });
  onTestFinished(() => old.stop());
  writeSettings(product.home, {
    accounts: { main: accountOn(await old.newUser(), { folders: { watch: ["Lists"] } }) },
  });
  expect(await examine("capabilities|folders")).toMatchObject([
    finding("warning", "neither MOVE nor UIDPLUS"),
    finding("warning", "no IDLE", "sweep.pollSeconds"),
    finding("failure", '"Lists"'),
    finding("failure", "no Junk folder", "accounts.main.folders.junk"),
    finding("warning", "no Sent folder"),
  ]);
});

it("reports a damaged database, a daemon without its port and an account that none serves", async ({
  onTestFinished,
}) => {
  writeSettings(product.home, {
    accounts: { main: accountOn(await server.newUser()) },
    api: { port: await freePort() },
  });
  await examine("model");
  writeFileSync(join(product.home, "data/accounts/main/ledger.db"), "not a database ".repeat(500));
  const processLock = new ProcessLock();
  onTestFinished(() => processLock.release());
  processLock.publishState({
    startedAt: "",
    accounts: [],
    apiPort: null,
    apiError: "The port is taken.\nChoose another.",
  });
  expect(await examine("model|daemon|pairing")).toMatchObject([
    finding("warning", "ledger.db.damaged-"),
    finding("failure", "not been trained"),
    finding("failure", "The port is taken.", "Choose another."),
    finding("warning", "No daemon serves main"),
    finding("warning", "No add-on is paired", "spambroom pair"),
  ]);
});

it("notices a service that is installed but not running", async () => {
  const unit = join(product.home, "systemd/user/spambroom.service");
  mkdirSync(dirname(unit), { recursive: true, mode: 0o700 });
  writeFileSync(unit, "", { mode: 0o600 });
  const { stdout } = await product.run(["doctor"]);
  expect(stdout).toMatch(/daemon +The service is installed but not running/);
});

it("accepts a Sent folder that is left out, and warns that Junk cannot be", async () => {
  const folders = { ignore: ["Sent", "Junk"] };
  writeSettings(product.home, { accounts: { main: { ...accountOn(await server.newUser()), folders } } });
  expect(await examine("folders")).toMatchObject([
    finding("warning", '"Junk" cannot be left out', "folders.ignore"),
  ]);
});
