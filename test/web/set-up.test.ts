import {
  chmodSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { launchChromium, openSignedIn } from "../../scripts/support/browser.js";
import { Dovecot } from "../../scripts/support/dovecot.js";
import {
  buttonOf,
  finishSetUp,
  firstDay,
  givePassword,
  giveServer,
} from "../../scripts/support/first-day.js";
import { freePort, until } from "../../scripts/support/processes.js";
import { LocalIssuer } from "../providers/local-issuer.js";
import { checkScreen, goTo, shows, startEmptyDaemon } from "./daemon.js";

let browser, server, issuer, folder, product, daemon, origin, page, check, mistakes;
beforeAll(async () => {
  issuer = await new LocalIssuer().start();
  folder = mkdtempSync(join(tmpdir(), "oauth-"));
  chmodSync(folder, 0o755);
  writeFileSync(
    join(folder, "oauth.conf"),
    `tokeninfo_url = ${issuer.url}/info?token=\nusername_attribute = email\n`,
    { mode: 0o644 },
  );
  const extra = `auth_mechanisms = plain xoauth2
    passdb {\n driver = oauth2\n mechanisms = xoauth2\n args = ${folder}/oauth.conf\n }`;
  [browser, server] = await Promise.all([launchChromium(), Dovecot.start({ tls: true, extra })]);
});
afterAll(async () => {
  issuer?.stop();
  await Promise.all([browser?.close(), server?.stop()]);
  rmSync(folder, { recursive: true, force: true });
});
beforeEach(async () => {
  ({ product, daemon, origin } = await startEmptyDaemon());
  page = await openSignedIn(browser, product);
  check = checkScreen(page);
  mistakes = [];
  page.on("pageerror", (error) => mistakes.push(error.message));
  page.on("request", (request) => request.url().startsWith(origin) || mistakes.push(request.url()));
});
afterEach(async () => {
  await page?.context().close();
  await product.remove();
  expect(mistakes).toEqual([]);
});

const accounts = () => JSON.parse(readFileSync(join(product.home, "settings.json"), "utf8")).accounts;
const hasAccount = async () => (await product.json(["account", "list"])).length > 0;

test("leads from an empty home to a spam moved and a correction made", async () => {
  const box = await server.newUser();
  const { spam } = await firstDay(page, box, async (name) => {
    if (name === "folders") expect(await hasAccount()).toBe(false);
    if (name === "trained") await shows(page, "the password is kept unencrypted");
    await check(name);
  });
  expect((await box.find("INBOX", spam)).flags).not.toContain("\\Seen");
  expect([box.count("INBOX"), box.count("Junk")]).toEqual([151, 80]);
  expect((await product.json(["history"])).accounts[0].entries).toContainEqual(
    expect.objectContaining({ action: "corrected", verdict: "ham" }),
  );

  await goTo(page, "Overview");
  await shows(page, "All is well.");
  await check("overview");
  await goTo(page, "Devices");
  await shows(page, "This browser");
  await check("devices");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    buttonOf(page, "Save the add-on").click(),
  ]);
  expect(readFileSync(await download.path()).equals(readFileSync("dist/spambroom.xpi"))).toBe(true);
});

test("takes an account from Thunderbird in three decisions, and asks again after a wrong password", async () => {
  const box = await server.newUser();
  const profile = join(product.home, ".thunderbird", "main");
  mkdirSync(profile, { recursive: true });
  writeFileSync(join(profile, "..", "profiles.ini"), "[Profile0]\nPath=main\n");
  const preferences = {
    "accountmanager.accounts": "a",
    "account.a.server": "s",
    "server.s.type": "imap",
    "server.s.hostname": "127.0.0.1",
    "server.s.port": box.port,
    "server.s.userName": box.user,
  };
  const lines = Object.entries(preferences).map(
    ([name, value]) => `user_pref("mail.${name}", ${JSON.stringify(value)});`,
  );
  writeFileSync(join(profile, "prefs.js"), lines.join("\n"));
  await page.reload();
  await buttonOf(page, `Filter ${box.user}`).waitFor();
  await check("thunderbird");

  await buttonOf(page, `Filter ${box.user}`).click();
  await givePassword(page, "not-the-right-one");
  await shows(page, "refused the password");
  await check("refused");
  expect(await page.getByLabel("Password", { exact: true }).inputValue()).toBe("");
  await givePassword(page, box.password);
  await buttonOf(page, "Start filtering").click();
  await finishSetUp(page);
  expect(Object.values(accounts())).toMatchObject([{ host: "127.0.0.1", port: box.port, user: box.user }]);
  expect(daemon.output.stderr).toContain("Added on the page");
  expect(daemon.output.stderr).not.toContain("not-the-right-one");
});

test("says which password a provider wants, and how to register for OAuth", async () => {
  await page.getByLabel("mail address").fill("nobody");
  await buttonOf(page, "Continue").click();
  await shows(page, "Give an address such as");
  await page.getByLabel("mail address").fill("Me <me@gmail.com>");
  await buttonOf(page, "Continue").click();
  await page.getByRole("link", { name: "https://myaccount.google.com/apppasswords", exact: true }).waitFor();
  await check("gmail");
  await buttonOf(page, "Use OAuth instead").click();
  await page.getByLabel("Client secret").waitFor();
  await buttonOf(page, "Back").click();
  await page.getByLabel("mail address").fill("me@outlook.com");
  await buttonOf(page, "Continue").click();
  await page.getByLabel("Directory (tenant) id").waitFor();
  expect(await page.getByLabel("Password", { exact: true }).count()).toBe(0);
  await check("outlook");
});

test("shows an unknown certificate, and stores the folders and the mode that were chosen", async () => {
  const box = await server.newUser();
  await box.withClient(async (client) => {
    await client.mailboxDelete("Junk");
    for (const name of ["Private", "<b>Shops<b>"]) await client.mailboxCreate(name);
  });
  await giveServer(page, box.user, await freePort(), "implicit");
  await givePassword(page, box.password);
  await shows(page, "nothing listens there");
  await check("unreachable");
  await buttonOf(page, "Change the server").click();
  await page.getByLabel("Port").fill(String(server.tlsPort));
  await buttonOf(page, "Continue").click();
  await givePassword(page, "mistyped");
  await shows(page, "No password was sent");
  await check("certificate");
  await buttonOf(page, "Trust it for this account").click();
  // The certificate is not asked about a second time.
  await shows(page, "refused the password");
  await givePassword(page, box.password);

  await shows(page, "No folder for spam was found");
  await page.getByText("Change folders").click();
  await page.getByRole("group", { name: "Leave out" }).getByLabel("Private").check();
  await page.getByRole("group", { name: "Sweep these too" }).getByLabel("<b>Shops<b>").check();
  await page.getByRole("term").filter({ hasText: "Left out" }).waitFor();
  await page.getByLabel("What should happen").selectOption("flag");
  await check("changed-folders");
  await buttonOf(page, "Start filtering").click();
  // A reload loses neither the user's place nor the notice.
  await shows(page, "the password is kept unencrypted");
  await page.reload();
  await shows(page, "the password is kept unencrypted");
  await finishSetUp(page);

  const [stored] = Object.values(accounts());
  expect(stored).toMatchObject({
    tls: "implicit",
    mode: "flag",
    folders: { ignore: ["Private"], watch: ["<b>Shops<b>"] },
  });
  expect(readFileSync(stored.certificate, "utf8")).toBe(readFileSync(server.certificateFile, "utf8"));
  expect(box.count("Junk")).toBe(0);
});

test("mends what the doctor finds, and removes an account without touching its mail", async () => {
  const box = await server.newUser();
  await box.append("INBOX", "From: a@example.org\r\nSubject: Stays\r\n\r\nHello\r\n");
  const login = `--host 127.0.0.1 --port ${box.port} --tls none --user ${box.user} --no-check`;
  await product.ok(["account", "add", "home", ...login.split(" "), "--password-command", "echo outdated"]);
  await product.ok(["config", "set", "accounts.home.folders.watch", '["Gone"]']);
  const exposed = join(product.home, "data", "browsers.db");
  chmodSync(exposed, 0o644);
  await page.goto(`${origin}/#/overview`);
  const checkUp = page.getByRole("region", { name: "Check-up" });
  await buttonOf(checkUp, "Sign in again").waitFor();
  await check("failing");
  expect(await checkUp.innerText()).not.toContain("spambroom account");
  await buttonOf(checkUp, "Make them private").click();
  await until("the file to be private", () => (statSync(exposed).mode & 0o777) === 0o600);

  await buttonOf(checkUp, "Sign in again").click();
  await givePassword(page, box.password);
  await shows(page, "Spambroom carries on with this account");
  expect(accounts().home).not.toHaveProperty("passwordCommand");
  await goTo(page, "Overview");
  await buttonOf(checkUp, "Choose folders").click();
  await buttonOf(page, "Save").click();
  await shows(page, "The folders are saved");
  expect(accounts().home).not.toHaveProperty("folders");

  await goTo(page, "Accounts");
  await shows(page, "kept unencrypted");
  await check("accounts");
  await buttonOf(page, "Remove…").click();
  await buttonOf(page, "Remove the account").waitFor();
  await check("remove");
  await buttonOf(page, "Remove the account").click();
  await shows(page, "The account is removed");
  expect(await hasAccount()).toBe(false);
  expect(readdirSync(join(product.home, "secrets"))).toEqual([]);
  expect(existsSync(join(product.home, "data", "accounts", "home"))).toBe(false);
  expect(box.count("INBOX")).toBe(1);
});

test("signs in again by OAuth: on the issuer's page, by a pasted address, or by a code", async () => {
  const box = await server.newUser();
  issuer.user = box.user;
  const login = `--host 127.0.0.1 --port ${box.port} --tls none --user ${box.user} --client-id my-client --device-code`;
  const urls = `--token-url ${issuer.url}/token --device-url ${issuer.url}/device --authorization-url ${issuer.url}/authorize`;
  await product.ok(["account", "add", "work", ...`${login} ${urls}`.split(" ")]);
  const link = page.getByRole("link", { name: "sign-in page" });
  const ways = {
    page: () => link.click(),
    async paste() {
      const answer = await fetch(await link.getAttribute("href"), { redirect: "manual" });
      await page.getByText("It ended at a page").click();
      await page.getByLabel("The address of that page").fill(answer.headers.get("location"));
      await check("oauth");
      await buttonOf(page, "Finish").click();
    },
    code: () => (issuer.pending = false),
  };
  for (const [name, finish] of Object.entries(ways)) {
    issuer.pending = true;
    issuer.refreshTokens.clear();
    await goTo(page, "Accounts");
    await buttonOf(page, "Sign in again").click();
    await buttonOf(page, "Sign in").click();
    await shows(page, "ABCD-1234");
    await finish();
    await shows(page, "Spambroom carries on with this account");
    // A new process has only the stored token.
    const { findings } = JSON.parse((await product.run(["doctor", "--json"])).stdout);
    expect(
      findings.find(({ check }) => check === "sign-in"),
      name,
    ).toMatchObject({ status: "ok" });
  }
});
