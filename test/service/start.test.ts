import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { afterEach, beforeEach, expect, it } from "vitest";
import { DesktopUser } from "../../scripts/support/desktop-user.js";
import { until } from "../../scripts/support/processes.js";
import { CLI } from "../../scripts/support/product.js";
import { isRunning } from "../../src/config/file-lock.js";

const AUTOSTART = ".config/autostart/spambroom.desktop";
let user: DesktopUser;
let port: number;

const spambroom = (...args: string[]) => user.run(process.execPath, [CLI, ...args]);

beforeEach(async () => {
  user = new DesktopUser();
  port = await user.takeFreePort();
});
afterEach(() => user.remove());

it("runs without a service manager, is restarted after a crash, and moves to a manager later", async () => {
  user.standIn("systemctl", "echo Failed to connect to bus >&2; exit 1");
  const { stdout } = await spambroom("start", "--no-open");
  expect(stdout).toMatch(/Failed to connect to bus[^]*your desktop starts it at every login/);
  expect(existsSync(user.path(".config/systemd/user/spambroom.service"))).toBe(false);
  expect(existsSync(user.path(AUTOSTART))).toBe(true);

  const crashed = user.daemon().pid;
  process.kill(crashed, "SIGKILL");
  await until("a new daemon", () => user.daemon().pid !== crashed);
  expect((await fetch(`http://127.0.0.1:${port}/`)).status).toBe(200);

  const { pid } = user.daemon();
  user.standIn("systemctl");
  expect((await spambroom("service", "install")).stdout).toContain("systemd starts it");
  expect(existsSync(user.path(AUTOSTART))).toBe(false);
  expect(isRunning(pid)).toBe(false);
});

it("prefers the service manager, and when started again only opens the page", async () => {
  user.standIn(
    "systemctl",
    `[ "$2" != restart ] || { "${process.execPath}" "${CLI}" run >/dev/null 2>&1 & }`,
  );
  expect((await spambroom("start", "--no-open")).stdout).toContain("systemd starts it");
  expect(existsSync(user.path(AUTOSTART))).toBe(false);
  const { pid } = user.daemon();
  user.takeCalls("systemctl");

  const [again] = await Promise.all([spambroom("start"), user.followLink()]);
  expect(again.stdout).toMatch(/already running[^]*open in your browser/);
  expect(user.takeCalls("systemctl")).toBe("");
  expect(user.daemon().pid).toBe(pid);
});

it("shows a failure in a window, or else in the browser", async () => {
  writeFileSync(user.path(".config/spambroom/settings.json"), '{ "<b>": 1 }');
  expect((await spambroom("start", "--desktop")).code).toBe(1);
  expect(readFileSync(user.takeCalls("xdg-open"), "utf8")).toMatch(/settings\.json[^]*&#60;b&#62;/);

  user.standIn("zenity");
  await spambroom("start", "--desktop");
  expect(user.takeCalls("zenity")).toMatch(/--no-markup .*settings\.json/);
  expect(existsSync(user.path(AUTOSTART))).toBe(false);
});

it("says that the page's port is taken", async ({ onTestFinished }) => {
  const other = createServer().listen(port, "127.0.0.1");
  onTestFinished(() => void other.close());
  await once(other, "listening");
  user.standIn("zenity");
  expect((await spambroom("start", "--desktop")).code).toBe(1);
  expect(user.takeCalls("zenity")).toContain(String(port));
});

it("erases the data only after two clear answers", async () => {
  const settings = user.path(".config/spambroom/settings.json");
  mkdirSync(user.path(".config/spambroom/secrets"));
  writeFileSync(user.path(".config/spambroom/secrets/a%20b.json"), '{ "password": "p" }');
  for (const [answers, lastWindow] of [
    ["exit 1", "--ok-label=Remove"],
    ['case "$*" in *label=Erase*) exit 1 ;; esac', "are kept"],
  ]) {
    user.standIn("zenity", answers);
    await spambroom("service", "uninstall", "--desktop");
    expect(user.takeCalls("zenity").split("\n").at(-1)).toContain(lastWindow);
    expect(existsSync(settings)).toBe(true);
  }
  user.standIn("zenity");
  await spambroom("service", "uninstall", "--desktop");
  expect(existsSync(user.path(".config/spambroom"))).toBe(false);
});

it("never erases a folder that SPAMBROOM_HOME names", async () => {
  Object.assign(user.env, { SPAMBROOM_HOME: user.home });
  const { code, stderr } = await spambroom("service", "uninstall", "--erase-data");
  expect([code, stderr]).toEqual([1, expect.stringContaining("may hold other files")]);
  expect(existsSync(user.path(".config"))).toBe(true);
});
