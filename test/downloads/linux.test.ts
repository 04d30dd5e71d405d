import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { buildDownload } from "../../scripts/package/build.js";
import { launchChromium } from "../../scripts/support/browser.js";
import { DesktopUser } from "../../scripts/support/desktop-user.js";
import { Dovecot } from "../../scripts/support/dovecot.js";
import { firstDay } from "../../scripts/support/first-day.js";
import { MadeUpMail } from "../../scripts/support/made-up-mail.js";
import { mustRun, until } from "../../scripts/support/processes.js";
import { isRunning } from "../../src/config/file-lock.js";

const user = new DesktopUser();
const program = user.path(".local/lib/spambroom");
const menuEntry = user.path(".local/share/applications/spambroom.desktop");
const autostart = user.path(".config/autostart/spambroom.desktop");
const mail = new MadeUpMail(77);
let archive, dovecot, mailbox, browser;

const spambroom = (...args: string[]) => user.ok(user.path(".local/bin/spambroom"), args);

/** Gives the one thing to start. */
async function unpack(folder: string, version?: string) {
  mkdirSync(user.path(folder));
  await mustRun("tar", ["-xzf", archive, "-C", user.path(folder), "--strip-components=1"]);
  const note = user.path(`${folder}/program/download.json`);
  if (version) writeFileSync(note, JSON.stringify({ ...JSON.parse(readFileSync(note, "utf8")), version }));
  return user.path(`${folder}/Start Spambroom`);
}

/** What an `Exec` of a desktop entry runs. The paths here need quotes, but no escapes. */
function commandOf(entry: string, index = 0): [string, string[]] {
  const line = readFileSync(entry, "utf8").match(/^Exec=.*$/gm)[index];
  const [command, ...args] = [...line.matchAll(/"([^"]*)"/g)].map(([, word]) => word);
  return [command, args];
}

async function expectFiltering() {
  const spam = mail.spam();
  await mailbox.append("INBOX", spam);
  await until("the spam to be moved", () => mailbox.find("Junk", spam), { everyMs: 300 });
}

beforeAll(async () => {
  [archive, dovecot, browser] = await Promise.all([
    buildDownload(`linux-${process.arch}`, user.root),
    Dovecot.start(),
    launchChromium(),
  ]);
  mailbox = await dovecot.newUser();
  await user.takeFreePort();
}, 600_000);

afterAll(async () => {
  await Promise.all([user.remove(), browser?.close()]);
  await dovecot?.stop();
});

describe("the Linux download, with no Node.js or compiler on the PATH", () => {
  it("goes from one click to a spam moved and a correction made, though Downloads is tidied", async () => {
    const starter = await unpack("Downloads");
    expect(readdirSync(user.path("Downloads"))).toEqual(["README.txt", "Start Spambroom", "program"]);
    const page = await browser.newPage();
    page.setDefaultTimeout(60_000);
    await Promise.all([user.ok(starter), user.openedInBrowser().then((url) => page.goto(url))]);
    rmSync(user.path("Downloads"), { recursive: true });
    const { spam } = await firstDay(page, mailbox);
    expect(await mailbox.find("Junk", spam)).toBeUndefined();
  });

  it("holds the add-on, the manual and the licences", () => {
    for (const file of ["spambroom.xpi", "docs/install.md", "LICENSE", "runtime/LICENSE"])
      expect(existsSync(join(program, file)), file).toBe(true);
    expect(readFileSync(join(program, "THIRD-PARTY-LICENSES.txt"), "utf8")).toMatch(/^imapflow .*\(MIT\)$/m);
  });

  it("has a valid menu entry, which only opens the page", async () => {
    await mustRun("desktop-file-validate", [menuEntry, autostart]);
    expect(existsSync(/^Icon=(.*)$/m.exec(readFileSync(menuEntry, "utf8"))[1])).toBe(true);
    const { pid } = user.daemon();
    await Promise.all([user.ok(...commandOf(menuEntry)), user.followLink()]);
    expect(user.daemon().pid).toBe(pid);
  });

  it("keeps all data through an upgrade, and is not put back by the earlier download", async () => {
    const settings = readFileSync(user.path(".config/spambroom/settings.json"), "utf8");
    const history = await spambroom("history", "--json");
    expect(history).toContain("moved");
    const earlier = user.daemon().pid;
    const forgotten = user.path("Forgotten");
    cpSync(program, forgotten, { recursive: true });

    await Promise.all([user.ok(await unpack("Newer", "10.0.0")), user.followLink()]);
    rmSync(user.path("Newer"), { recursive: true });
    const { pid } = user.daemon();
    expect([isRunning(earlier), isRunning(pid)]).toEqual([false, true]);
    expect(readFileSync(user.path(".config/spambroom/settings.json"), "utf8")).toBe(settings);
    expect(await spambroom("history", "--json")).toBe(history);
    await expectFiltering();

    await user.ok(join(forgotten, "bin/spambroom"), ["start", "--no-open"]);
    expect(readFileSync(join(program, "download.json"), "utf8")).toContain("10.0.0");
    expect(user.daemon().pid).toBe(pid);
  });

  it("starts again at the next login", async () => {
    const keeper = Number(readFileSync(user.path(".local/share/spambroom/keeper.pid"), "utf8"));
    process.kill(keeper, "SIGHUP");
    await until("the daemon to end with the session", () => !user.daemon());
    void user.run(...commandOf(autostart));
    await expectFiltering();
  });

  it("is removed from its menu entry, and keeps the data", async () => {
    const { pid } = user.daemon();
    await user.ok(...commandOf(menuEntry, 1));
    expect(readFileSync(user.takeCalls("xdg-open"), "utf8")).toContain("Spambroom is removed.");
    expect([program, menuEntry, autostart].filter(existsSync)).toEqual([]);
    expect(readdirSync(user.path(".local/bin"))).toEqual([]);
    expect(isRunning(pid)).toBe(false);
    expect(readdirSync(user.path(".local/share/spambroom/accounts"))).toHaveLength(1);
  });
});
