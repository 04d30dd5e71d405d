import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { buildDownload } from "../../scripts/package/build.js";
import { launchChromium } from "../../scripts/support/browser.js";
import { Dovecot } from "../../scripts/support/dovecot.js";
import { firstDay } from "../../scripts/support/first-day.js";
import { MadeUpMail } from "../../scripts/support/made-up-mail.js";
import { freePort, until } from "../../scripts/support/processes.js";
import { Wine } from "../../scripts/support/wine.js";

const CURRENT_VERSION = String.raw`HKCU\Software\Microsoft\Windows\CurrentVersion`;
const APPS_ENTRY = String.raw`${CURRENT_VERSION}\Uninstall\Spambroom`;
const RUN_VALUE = [String.raw`${CURRENT_VERSION}\Run`, "/v", "Spambroom"];
const SHORTCUT = "Roaming/Microsoft/Windows/Start Menu/Programs/Spambroom.lnk";
const mail = new MadeUpMail();
let wine: Wine;
let installer, dovecot, mailbox, port, browser;

const appData = (path: string) => join(wine.profile, "AppData", path);
const inProgram = (path = "") => appData(`Local/Programs/Spambroom/${path}`);
const spambroom = (args: string[], input?: string) =>
  wine.ok(inProgram("runtime/node.exe"), [wine.pathOf(inProgram("dist/cli/main.js")), ...args], input);
const daemon = () => JSON.parse(readFileSync(appData("Local/spambroom/data/daemons/all.json"), "utf8"));
const page = async () => (await fetch(`http://127.0.0.1:${port}/`)).text();
const isRegistered = async (...key: string[]) => (await wine.run("reg", ["query", ...key])).code === 0;

async function expectFiltering() {
  const spam = mail.spam();
  await mailbox.append("INBOX", spam);
  await until("the spam to be moved", () => mailbox.find("Junk", spam), { everyMs: 300 });
}

async function uninstall(...flags: string[]) {
  // It hands over to a copy of itself and returns at once.
  await wine.ok(inProgram("Uninstall.exe"), ["/S", ...flags]);
  await until("the uninstaller", async () => !(await isRegistered(APPS_ENTRY)), { everyMs: 1000 });
}

beforeAll(async () => {
  [wine, dovecot, port, browser] = await Promise.all([
    Wine.start(),
    Dovecot.start(),
    freePort(),
    launchChromium(),
  ]);
  installer = await buildDownload("windows-x64", wine.root);
  mailbox = await dovecot.newUser();
  mailbox.deliver("INBOX", mail.hams(300), { flags: "S" });
  mailbox.deliver("Junk", mail.spams(300), { flags: "S" });
  mkdirSync(appData("Roaming/spambroom"));
  writeFileSync(appData("Roaming/spambroom/settings.json"), JSON.stringify({ api: { port } }));
}, 900_000);

afterAll(async () => {
  await Promise.all([wine?.remove(), browser?.close()]);
  await dovecot?.stop();
});

describe("the Windows installer, under Wine", { timeout: 300_000 }, () => {
  it("installs for the user, and leaves the daemon serving its page", async () => {
    await wine.ok(installer, ["/S"]);
    expect(await page()).toContain("<title>Spambroom");
    expect(existsSync(appData(SHORTCUT))).toBe(true);
    expect(await wine.ok("reg", ["query", APPS_ENTRY])).toMatch(/UninstallString.*Uninstall\.exe/);
    const { version } = JSON.parse(readFileSync("package.json", "utf8"));
    expect(await wine.ok("cmd", ["/c", wine.pathOf(inProgram("bin/spambroom.cmd")), "--version"])).toContain(
      version,
    );
  });

  it("only opens the page from the menu, where set-up leads to a spam moved and a correction made", async () => {
    const { startedAt } = daemon();
    const tab = await browser.newPage();
    tab.setDefaultTimeout(120_000);
    const launched = wine.ok(inProgram("Spambroom.exe"));
    const data = appData("Local/spambroom/data");
    const file = await until("the link", () => readdirSync(data).find((name) => name.endsWith(".html")));
    await Promise.all([launched, tab.goto(pathToFileURL(join(data, file)).href)]);
    await firstDay(tab, await dovecot.newUser());
    await tab.close();
    expect(daemon().startedAt).toBe(startedAt);
  });

  it("starts at the next logon from the Run key, as Wine's Task Scheduler runs nothing", async () => {
    const [, launcher, flag, file] = /"(.*?)" (\S+) "(.*?)"/.exec(
      await wine.ok("reg", ["query", ...RUN_VALUE]),
    );
    await wine.switchOff();
    await expect(page()).rejects.toThrow();
    void wine.run(launcher, [flag, file]);
    expect(await until("the page", page)).toContain("<title>Spambroom");
  });

  it("trains and sweeps by command", async () => {
    await spambroom(["service", "uninstall"]);
    await expect(page()).rejects.toThrow();
    const server = ["--host", "127.0.0.1", "--port", String(dovecot.port), "--tls", "none"];
    await spambroom(
      ["account", "add", "anna", ...server, "--user", mailbox.user, "--password-stdin"],
      `${mailbox.password}\n`,
    );
    await spambroom(["train", "--account", "anna"]);
    const [spam, ham] = [mail.spam(), mail.ham()];
    await mailbox.appendAll("INBOX", [spam, ham]);
    await spambroom(["sweep"]);
    expect(await mailbox.find("Junk", spam)).toBeDefined();
    expect(await mailbox.find("INBOX", ham)).toBeDefined();
  });

  it("filters as a daemon", async () => {
    await spambroom(["start", "--no-open"]);
    await expectFiltering();
  });

  it("upgrades over the running daemon, and keeps the data and the service", async () => {
    const history = await spambroom(["history", "--json"]);
    expect(history).toContain("moved");
    const { startedAt } = daemon();
    writeFileSync(inProgram("dist/only-in-the-earlier-version.js"), "");
    await wine.ok(installer, ["/S"]);
    expect(daemon().startedAt).not.toBe(startedAt);
    expect(existsSync(inProgram("dist/only-in-the-earlier-version.js"))).toBe(false);
    expect(await isRegistered(...RUN_VALUE)).toBe(true);
    expect(await spambroom(["history", "--json"])).toBe(history);
    await expectFiltering();
  });

  it("uninstalls the program and the service, and keeps the data", async () => {
    await uninstall();
    await expect(page()).rejects.toThrow();
    expect([inProgram(), appData(SHORTCUT)].filter(existsSync)).toEqual([]);
    expect(await isRegistered(...RUN_VALUE)).toBe(false);
    expect(readdirSync(appData("Local/spambroom/data/accounts"))).toHaveLength(2);
  });

  it("erases the data when asked", async () => {
    await wine.ok(installer, ["/S"]);
    await uninstall("/ERASE");
    expect(["Roaming/spambroom", "Local/spambroom"].map(appData).filter(existsSync)).toEqual([]);
  });
});
