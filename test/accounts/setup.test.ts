import { Command } from "commander";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test, vi } from "vitest";
import { Dovecot } from "../../scripts/support/dovecot.js";
import { MadeUpMail } from "../../scripts/support/made-up-mail.js";
import { Product } from "../../scripts/support/product.js";
import { setUp } from "../../src/cli/setup/setup.js";
import { loadSettings } from "../../src/config/settings.js";
import { stopLogging } from "../../src/log/log.js";
import { Model } from "../../src/model/model.js";
import { fingerprint } from "../../src/message/fingerprint.js";
import * as discovery from "../../src/providers/discovery.js";
import { answering, proxyTo, sent } from "../imap/fixtures.js";

/** Stands in for the terminal: each prompt must be the next one expected, and gets its answer. */
const terminal = vi.hoisted(() => ({ expected: [], shown: [] }));
vi.mock("@clack/prompts", () => {
  const show = (text) => void terminal.shown.push(text);
  const ask = async ({ message, options }) => {
    const [question, answer, meanwhile] = terminal.expected.shift() ?? ["nothing more"];
    expect(message).toContain(question);
    meanwhile?.(options?.map(({ label }) => label));
    const pick = (text) => options.find(({ label }) => label.includes(text)).value;
    if (Array.isArray(answer)) return answer.map(pick);
    return options && typeof answer === "string" ? pick(answer) : answer;
  };
  const log = new Proxy({}, { get: () => show });
  return {
    text: ask,
    password: ask,
    select: ask,
    multiselect: ask,
    confirm: ask,
    intro: show,
    outro: show,
    note: show,
    log,
  };
});

let server, product;
beforeAll(async () => void (server = await Dovecot.start({ tls: true, folders: { Unwanted: "" } })));
afterAll(() => server?.stop());
beforeEach(() => {
  product = new Product();
  vi.spyOn(Model.prototype, "questions").mockReturnValue([]);
  for (const name of ["SPAMBROOM_HOME", "HOME", "XDG_CONFIG_HOME"]) vi.stubEnv(name, product.home);
});
afterEach(async () => {
  await stopLogging();
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  await product.remove();
});

async function walk(address, ...expected) {
  Object.assign(terminal, { expected, shown: [] });
  await setUp({ address }, new Command());
  expect(terminal.expected).toEqual([]);
  return terminal.shown.join("\n").replace(/\s+/g, " ");
}

test("leads past a wrong server, an unknown certificate and a wrong password to a trained account", async () => {
  const box = await server.newUser("anna@example.org");
  const mail = new MadeUpMail(1);
  box.deliver("INBOX", mail.hams(60));
  box.deliver("Unwanted", mail.spams(30));
  const stranger = await proxyTo(box);
  const login = { host: "127.0.0.1", port: stranger.port, tls: "starttls", user: box.user };
  vi.spyOn(discovery, "discover").mockResolvedValue({ source: "srv", login });
  const shown = await walk(
    box.user,
    ["Sign in at 127.0.0.1?", false],
    ["IMAP server", "127.0.0.1"],
    ["Security", "STARTTLS"],
    ["Port", String(server.port)],
    ["User name", box.user],
    ["Password", "wrong"],
    ["Trust this certificate", true],
    ["What now?", "Sign in again"],
    ["Password", box.password],
    ["Where does spam belong?", "another folder"],
    ["Which folder?", "Unwanted"],
    ["new spam", "Flag"],
    ["When should", "When I start it"],
  );
  expect(stranger.connections).toBe(0);
  expect(shown).toMatch(/refused the password.*60 good messages and 30 spam.*spambroom open/);
  expect(loadSettings().accounts.example).toMatchObject({ mode: "flag", folders: { junk: "Unwanted" } });
  expect([box.count("INBOX"), box.count("Unwanted")]).toEqual([60, 30]);
});

test("offers Thunderbird's account, creates Junk, and carries on after being cancelled", async () => {
  const box = await server.newUser("ben@example.net");
  const proxy = await proxyTo(box);
  const prefs = {
    "accountmanager.accounts": "a",
    "account.a.server": "s",
    "server.s.type": "imap",
    "server.s.hostname": "127.0.0.1",
    "server.s.port": proxy.port,
    "server.s.userName": box.user,
  };
  const profile = join(product.home, ".thunderbird");
  mkdirSync(profile);
  writeFileSync(join(profile, "profiles.ini"), "[Profile0]\nPath=.\n");
  const lines = Object.entries(prefs).map(
    ([name, value]) => `user_pref("mail.${name}", ${JSON.stringify(value)});`,
  );
  writeFileSync(join(profile, "prefs.js"), lines.join("\n"));

  const account = ["Which account?", box.user];
  const first = walk(
    undefined,
    account,
    ["Password", box.password],
    ["spam belong", "new folder"],
    ["Is that right?", "fine"],
    ["new spam", Symbol()],
  );
  await expect(first).rejects.toThrow("Cancelled.");
  await stopLogging();
  const shown = await walk(undefined, account, ["new spam", "Move"], ["When should", "schedule of my own"]);
  expect(shown).toMatch(/added before.*only flagged for now.*spambroom sweep/);
  expect([Object.keys(loadSettings().accounts), sent(proxy, /^CREATE/)]).toEqual([
    ["example"],
    ['CREATE "Junk"'],
  ]);
});

test("ends with the filter's questions, and puts the mail right", async () => {
  const [box, mail] = [await server.newUser("dora@example.org"), new MadeUpMail(2)];
  const doubtful = mail.ham({ subject: "in doubt" });
  box.deliver("INBOX", [doubtful, ...mail.hams(5)], { flags: "S" });
  const login = { host: "127.0.0.1", port: (await proxyTo(box)).port, tls: "none", user: box.user };
  vi.spyOn(discovery, "discover").mockResolvedValue({ source: "srv", login });
  const fingerprints = [fingerprint(Buffer.from(doubtful))];
  vi.spyOn(Model.prototype, "questions").mockReturnValue([{ fingerprints, likely: "spam" }]);
  const shown = await walk(
    box.user,
    ["Sign in at", true],
    ["Password", box.password],
    ["spam belong", "new folder"],
    ["Is that right?", "fine"],
    ["new spam", "Move"],
    ["When should", "When I start it"],
    ["Answer 1 question now?", true],
    ["What is this message?", "Spam"],
    ["Move 1 spam to Junk?", true],
  );
  expect(shown).toMatch(/Subject: in doubt.*Moved 1 spam to Junk.*is set up/);
  expect([box.count("INBOX"), box.count("Junk")]).toEqual([5, 1]);
});

test("says which security goes with which port when the two do not match", async () => {
  const login = { host: "127.0.0.1", port: server.port, tls: "implicit", user: "cleo@example.org" };
  vi.spyOn(discovery, "discover").mockResolvedValue({ source: "srv", login });
  const walking = walk(login.user, ["Sign in at", true], ["Password", "unsent"], ["What now?", "Stop"]);
  await expect(walking).rejects.toThrow("Cancelled.");
  expect(terminal.shown.join(" ")).toMatch(/did not agree on TLS.*143 with STARTTLS/s);
});

test.each([
  [/^AUTHENTICATE/, "NO [ALERT] You are yet to enable IMAP", /yet to enable IMAP.*"IMAP Access"/],
  [/^LIST/, "BAD User is authenticated but not connected.", /not connected.*Let devices and apps use IMAP/],
])("names the switch when %s is refused, and carries on once IMAP is on", async (command, reply, advice) => {
  const box = await server.newUser();
  const proxy = await proxyTo(box);
  proxy.onCommand = answering(command, { reply });
  const login = { host: "127.0.0.1", port: proxy.port, tls: "none", user: box.user };
  vi.spyOn(discovery, "discover").mockResolvedValue({ source: "srv", login });
  const shown = await walk(
    box.user,
    ["Sign in at", true],
    ["Password", box.password],
    ["What now?", "Try again", () => (proxy.onCommand = () => undefined)],
    ["spam belong", "new folder"],
    ["Is that right?", "fine"],
    ["new spam", "Move"],
    ["When should", "When I start it"],
  );
  expect(shown).toMatch(advice);
});

/** Sets up an account that has just these folders, with these answers about them. */
async function walkFolders(folders, ...answers) {
  const box = await server.newUser();
  await box.withClient(async (client) => {
    await client.mailboxDelete("Unwanted");
    for (const folder of folders) await client.mailboxCreate(folder);
  });
  const proxy = await proxyTo(box);
  const login = { host: "127.0.0.1", port: proxy.port, tls: "none", user: box.user };
  vi.spyOn(discovery, "discover").mockResolvedValue({ source: "srv", login });
  const signIn = [
    ["Sign in at", true],
    ["Password", box.password],
  ];
  const shown = await walk(
    box.user,
    ...signIn,
    ...answers,
    ["new spam", "Move"],
    ["When should", "When I start it"],
  );
  return { shown, proxy, saved: loadSettings().accounts.example.folders };
}

const offers =
  (...expected) =>
  (labels) =>
    expect(labels).toEqual(expected);

test("asks nothing about folders where there is nothing to choose", async () => {
  const { shown } = await walkFolders(["Junk"]);
  expect(shown).toContain("Good mail Inbox Spam Junk Correspondents no folder");
});

test("does not offer to sweep Archive, and stores nothing where the folders are fine", async () => {
  const options = offers("Yes, it is fine as it is", "Leave some folders out", "Put spam in another folder");
  const { shown, saved } = await walkFolders(
    ["Junk", "Sent", "Trash", "Archive"],
    ["Is that right?", "fine", options],
  );
  expect(shown).toContain("Good mail Inbox, Archive Spam Junk Correspondents Sent Deleted mail Trash");
  expect(saved).toEqual({ watch: [], ham: [], spam: [], ignore: [] });
});

test("leaves folders out, sweeps those that rules fill, and takes another folder for spam", async () => {
  const { shown, proxy, saved } = await walkFolders(
    ["Junk", "Sent", "Drafts", "Archive", "Lists", "Private", "Private.Doctor", "Rubbish"],
    ["Is that right?", "Leave some"],
    [
      "left out",
      ["Private", "Sent"],
      offers("Archive", "Lists", "Private", "Private.Doctor", "Rubbish", "Sent"),
    ],
    ["Is that right?", "Sweep more"],
    ["swept", ["Lists"], offers("Lists", "Rubbish")],
    ["Is that right?", "another folder"],
    ["Which folder?", "Rubbish"],
    ["Is that right?", "fine"],
  );
  expect(saved).toMatchObject({ ignore: ["Private", "Sent"], watch: ["Lists"], junk: "Rubbish" });
  expect(shown).toContain("Swept for spam Inbox, Lists Good mail Inbox, Lists, Archive Spam Rubbish, Junk");
  expect(sent(proxy, /^(SELECT|EXAMINE) "Lists"/)).not.toEqual([]);
  expect(sent(proxy, /^(SELECT|EXAMINE|STATUS) "(Private|Sent)/)).toEqual([]);
});
