import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { DomUtils, parseDocument } from "htmlparser2";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { findProgram } from "../../scripts/support/debian.js";
import { run, until } from "../../scripts/support/processes.js";
import { CLI, Product } from "../../scripts/support/product.js";
import { crontabLine } from "../../src/cli/setup/cron.js";
import { shellWord } from "../../src/doctor/shell-word.js";
import { isKeeperRunning, keeperCommand, stopKeeper } from "../../src/service/keeper.js";
import {
  currentLaunch,
  installService,
  serviceDefinition,
  uninstallService,
} from "../../src/service/service.js";

// No service manager is touched: PATH holds only stand-ins that note how they were called.
const systemdAnalyze = findProgram("systemd-analyze");
let root: string;
let home: string;

function standIn(name: string, ending = "") {
  const script = `#!/bin/sh\nprintf "%s\\n" "${name} $*" >> "${root}/calls"\n${ending}\n`;
  writeFileSync(join(root, "bin", name), script, { mode: 0o755 });
}

function takeCalls() {
  const calls = readFileSync(join(root, "calls"), "utf8").trim().split("\n");
  rmSync(join(root, "calls"));
  return calls;
}

function textsOf(xml: string, tag: string) {
  return DomUtils.getElementsByTagName(tag, parseDocument(xml, { xmlMode: true })).map(DomUtils.textContent);
}

beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), "service-"));
  home = join(root, `Anna's 100% <mail> & $more \\new "ä"`);
  mkdirSync(join(root, "bin"));
  vi.stubEnv("PATH", join(root, "bin"));
  vi.stubEnv("HOME", root);
  vi.stubEnv("XDG_CONFIG_HOME", join(root, "config"));
  vi.stubEnv("SPAMBROOM_HOME", home);
});

afterEach(async () => {
  vi.unstubAllGlobals();
  await stopKeeper();
  vi.unstubAllEnvs();
  rmSync(root, { recursive: true });
});

it("installs a unit that systemd-analyze accepts, and removes it", async ({ onTestFinished }) => {
  standIn("systemctl");
  const product = new Product({ env: { SPAMBROOM_HOME: home } });
  onTestFinished(() => product.remove());
  const unit = join(root, "config/systemd/user/spambroom.service");

  const preview = await product.ok(["service", "install", "--dry-run"]);
  expect(existsSync(unit)).toBe(false);
  expect(await product.ok(["service", "install"])).toContain(unit);
  expect(readFileSync(unit, "utf8")).toBe(preview);
  expect(statSync(unit).mode & 0o777).toBe(0o600);
  expect(preview).toContain(`ExecStart="${process.execPath}" "${CLI}" "run"`);
  expect(preview).toContain(
    `Environment="SPAMBROOM_HOME=${root}/Anna's 100%% <mail> & $more \\\\new \\"ä\\""`,
  );
  expect(takeCalls()).toEqual([
    "systemctl --user daemon-reload",
    "systemctl --user enable spambroom.service",
    "systemctl --user restart spambroom.service",
  ]);

  expect(systemdAnalyze, "systemd-analyze is missing: install Debian's systemd").toBeTruthy();
  const verified = await run(systemdAnalyze, ["verify", "--man=no", unit]);
  expect(verified.stderr).not.toContain("spambroom");
  expect(verified.code).toBe(0);

  await product.ok(["service", "uninstall"]);
  expect(takeCalls()).toEqual([
    "systemctl --user disable --now spambroom.service",
    "systemctl --user daemon-reload",
  ]);
  expect(existsSync(unit)).toBe(false);
});

it("installs a launchd agent, although there is no earlier one to unload", async () => {
  standIn("launchctl", `[ "$1" != bootout ]`);
  const service = serviceDefinition("darwin");
  await installService(service);
  const plist = join(root, "Library/LaunchAgents/local.spambroom.plist");
  expect(textsOf(readFileSync(plist, "utf8"), "string")).toEqual(
    expect.arrayContaining([process.execPath, "run", home]),
  );
  expect(takeCalls().at(-1)).toBe(`launchctl bootstrap gui/${process.getuid()} ${plist}`);
  await uninstallService(service);
  expect(takeCalls()).toEqual([`launchctl bootout gui/${process.getuid()}/local.spambroom`]);
  expect(existsSync(plist)).toBe(false);
});

it("loads the launchd agent again until the earlier one has ended", async () => {
  const refuseOnce = `[ "$1" = bootout ] || [ -e "${root}/ended" ] || { : > "${root}/ended"; exit 5; }`;
  standIn("launchctl", refuseOnce);
  await installService(serviceDefinition("darwin"));
  expect(takeCalls().map((call) => call.split(" ")[1])).toEqual(["bootout", "bootstrap", "bootstrap"]);
});

it("installs a scheduled task whose daemon gets the home and the PATH, in place of the task's own", async () => {
  const launch = currentLaunch("run");
  const service = serviceDefinition("win32");
  const [, keeper] = service.files;
  // In place of the daemon, a program that notes its variables.
  const note = `fs.writeFileSync(${JSON.stringify(join(root, "seen"))}, JSON.stringify(process.env)); setTimeout(() => {}, 60_000)`;
  keeper.text = JSON.stringify({ ...JSON.parse(keeper.text), args: ["-e", note] });
  const words = keeperCommand(launch, keeper.path);
  standIn(
    "schtasks",
    `[ "$1" != /Run ] || { PATH=/of/the/task SPAMBROOM_HOME= ${words.map(shellWord).join(" ")} >/dev/null 2>&1 & }`,
  );

  await installService(service);
  const xml = readFileSync(join(home, "service-task.xml"), "utf16le");
  expect(xml[0]).toBe("\ufeff");
  expect(textsOf(xml, "Arguments")).toEqual([`--headless "${words.join('" "')}"`]);
  const seen = await until("its variables", () => JSON.parse(readFileSync(join(root, "seen"), "utf8")));
  expect(seen).toMatchObject({ SPAMBROOM_HOME: home, PATH: join(root, "bin") });
  expect(takeCalls().map((call) => call.split(" ")[1])).toEqual(["/End", "/Create", "/Run"]);

  await uninstallService(service);
  expect(takeCalls().at(-1)).toBe("schtasks /Delete /TN Spambroom /F");
  expect(isKeeperRunning()).toBe(false);
  expect(existsSync(keeper.path)).toBe(false);
});

it("repeats the scheduled task by the clock, so that it is restarted before the next logon too", () => {
  const [{ text }] = serviceDefinition("win32").files;
  const repeated = DomUtils.getElementsByTagName("Repetition", parseDocument(text, { xmlMode: true }));
  expect(repeated.map(({ parent }) => parent.name)).toEqual(["TimeTrigger"]);
  expect(Date.parse(textsOf(text, "StartBoundary")[0])).toBeLessThan(Date.now());
  expect(textsOf(text, "LogonTrigger")).toHaveLength(1);
});

it.each([
  ["Cellar/node@22/22.1.0/bin", "opt/node@22"],
  ["snap/node/9001/bin", "snap/node/current"],
])("names a Node.js in %s by the link that outlasts an upgrade", (folder, link) => {
  const node = join(root, folder, "node");
  mkdirSync(dirname(node), { recursive: true });
  writeFileSync(node, "");
  vi.stubGlobal("process", Object.create(process, { execPath: { value: node } }));
  expect(currentLaunch("run").node).toBe(node);

  mkdirSync(dirname(join(root, link)), { recursive: true });
  symlinkSync(dirname(dirname(node)), join(root, link));
  expect(serviceDefinition("darwin").files[0].text).toContain(join(root, link, "bin/node"));
  expect(crontabLine()).toContain(join(root, link, "bin/node"));
});

it("warns of the locked keyring, where it used to advise lingering", async () => {
  standIn("systemctl");
  const said = (await installService(serviceDefinition("linux"))).join(" ");
  expect(said).toContain("The keyring is locked until you log in");
  expect(said).not.toContain("enable-linger");
  expect(readFileSync("docs/daemon.md", "utf8")).toContain(`# ${/see "(.*)"/.exec(said)[1]}\n`);
});

it("passes on the manager's complaint, and leaves nothing half installed", async () => {
  const service = serviceDefinition("linux");
  await expect(installService(service)).rejects.toThrow("systemctl is not installed");
  standIn("systemctl", "echo Failed to connect to bus >&2; exit 1");
  await expect(installService(service)).rejects.toThrow("Failed to connect to bus");
  expect(await uninstallService(service)).toEqual(["The service is not installed."]);
});

it("refuses a system it does not know, and a path that would break the definition", () => {
  expect(() => serviceDefinition("openbsd")).toThrow("no service manager for openbsd");
  vi.stubEnv("SPAMBROOM_HOME", join(root, "two\nlines"));
  expect(() => serviceDefinition("linux")).toThrow("control character");
});
