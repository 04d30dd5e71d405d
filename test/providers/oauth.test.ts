import { chmodSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test, vi } from "vitest";
import { Dovecot } from "../../scripts/support/dovecot.js";
import { run, until } from "../../scripts/support/processes.js";
import { Product } from "../../scripts/support/product.js";
import { draftAccount } from "../../src/setup/draft.js";
import { readSecret, storeSecret } from "../../src/config/secrets.js";
import { accountSettings, loadSettings } from "../../src/config/settings.js";
import { connect } from "../../src/imap/connection.js";
import { AuthError } from "../../src/imap/errors.js";
import { signInByCode } from "../../src/providers/oauth/device-flow.js";
import { IssuerUnavailable, oauthClientOf } from "../../src/providers/oauth/issuer.js";
import { signInByRedirect } from "../../src/providers/oauth/redirect-flow.js";
import { accountOf } from "../imap/fixtures.js";
import { LocalIssuer } from "./local-issuer.js";

let issuer, server, box, product, folder;
beforeAll(async () => {
  issuer = await new LocalIssuer().start();
  folder = mkdtempSync(join(tmpdir(), "oauth-"));
  chmodSync(folder, 0o755);
  const check = `tokeninfo_url = ${issuer.url}/info?token=\nusername_attribute = email\n`;
  writeFileSync(join(folder, "oauth.conf"), check, { mode: 0o644 });
  server = await Dovecot.start({
    extra: `auth_mechanisms = plain xoauth2
      passdb {\n driver = oauth2\n mechanisms = xoauth2\n args = ${folder}/oauth.conf\n }`,
  });
  box = await server.newUser();
});
afterAll(async () => {
  issuer?.stop();
  await server?.stop();
  rmSync(folder, { recursive: true, force: true });
});
beforeEach(() => {
  product = new Product();
  vi.stubEnv("SPAMBROOM_HOME", product.home);
  Object.assign(issuer, {
    user: box.user,
    errors: [],
    requests: [],
    rotates: true,
    lifetime: 3600,
    pending: false,
  });
});
afterEach(async () => {
  vi.unstubAllEnvs();
  await product.remove();
});

const client = () => ({
  clientId: "my-client",
  tokenUrl: `${issuer.url}/token`,
  deviceUrl: `${issuer.url}/device`,
  authorizationUrl: `${issuer.url}/authorize`,
});
const add = () => [
  ...`account add work --host 127.0.0.1 --port ${box.port} --tls none --user ${box.user}`.split(" "),
  ...["--client-id", "my-client", "--token-url", client().tokenUrl],
];
const signIn = async (account) => (await connect(account)).close();

async function signedInAccount() {
  await storeSecret("test", { refreshToken: issuer.grant().refresh_token });
  return accountOf(box, { auth: "oauth", oauth: client() });
}

describe("the first sign-in", () => {
  test("by device code leads to XOAUTH2 logins, and can be repeated after the token is revoked", async () => {
    issuer.errors = ["authorization_pending", "authorization_pending"];
    const added = await product.run([...add(), "--device-url", client().deviceUrl]);
    expect(added.stderr).toContain(`open ${issuer.url}/type and type the code ABCD-1234`);
    expect(added.code).toBe(0);
    await signIn(accountSettings(loadSettings(), "work"));
    expect(readFileSync(join(server.root, "log"), "utf8")).toContain("method=XOAUTH2");
    expect(readFileSync(join(product.home, "settings.json"), "utf8")).not.toMatch(/refresh-|access-/);

    issuer.refreshTokens.clear();
    issuer.accessTokens.clear();
    const refused = signIn(accountSettings(loadSettings(), "work"));
    await expect(refused).rejects.toThrow(AuthError);
    await expect(refused).rejects.toThrow(/^Sign in again .*revoked.*\n.*spambroom account login work$/);
    await product.ok(["account", "login"]);
    await signIn(accountSettings(loadSettings(), "work"));
  });

  test("by redirect uses PKCE and the client's secret, and ignores a request that it did not cause", async () => {
    const flags = ["--authorization-url", client().authorizationUrl, "--client-secret-stdin"];
    const adding = product.start([...add(), ...flags], { input: "hush\n" });
    const page = await until("the address", () => /^http\S+(?=\n)/m.exec(adding.output.stderr)?.[0]);
    const redirect = new URL(page).searchParams.get("redirect_uri");
    expect(redirect).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect((await fetch(`${redirect}?code=stray&state=other`)).status).toBe(400);
    expect(await (await fetch(page)).text()).toContain("close this tab");
    expect((await adding.finished).code).toBe(0);
    await signIn(accountSettings(loadSettings(), "work"));
    expect(issuer.requests.map(({ grant_type, client_secret }) => [grant_type, client_secret])).toEqual([
      ["authorization_code", "hush"],
      ["refresh_token", "hush"],
    ]);
  });

  test("offers both ways, and ends when one is finished; a flag chooses one", async () => {
    issuer.pending = true;
    const urls = ["--device-url", client().deviceUrl, "--authorization-url", client().authorizationUrl];
    const adding = product.start([...add(), ...urls, "--json"]);
    await fetch(await until("the address", () => /^http\S+(?=\n)/m.exec(adding.output.stderr)?.[0]));
    const added = await adding.finished;
    expect(added).toMatchObject({ code: 0, stderr: expect.stringContaining("ABCD-1234") });
    expect(JSON.parse(added.stdout).signIn).toBe("oauth");

    issuer.pending = false;
    await product.ok(["account", "login"]);
    const byCode = await product.run(["account", "login", "--device-code"]);
    expect(byCode).toMatchObject({ code: 0, stderr: expect.not.stringContaining("/authorize") });
    const browsing = product.start(["account", "login", "--browser"]);
    await fetch(await until("the address", () => /^http\S+(?=\n)/m.exec(browsing.output.stderr)?.[0]));
    expect(await browsing.finished).toMatchObject({ code: 0, stderr: expect.not.stringContaining("ABCD") });
    await signIn(accountSettings(loadSettings(), "work"));
    expect((await product.run(["account", "login", "--browser", "--device-code"])).code).toBe(2);
  });

  test("slows down when asked to, and outlasts a hiccup", async () => {
    issuer.errors = ["slow_down", 503];
    const waits = [];
    await signInByCode(client(), vi.fn(), async (ms) => void waits.push(Math.round(ms)));
    expect(waits).toEqual([10, 5010, 10_010]);
  });

  test("ends when the user declines or the code expires", async () => {
    issuer.errors = ["access_denied", "expired_token"];
    await expect(signInByCode(client(), vi.fn())).rejects.toThrow(/access_denied/);
    await expect(signInByCode(client(), vi.fn())).rejects.toThrow(/code expired/);
    const decline = (page) => {
      const { redirect_uri, state } = Object.fromEntries(new URL(page).searchParams);
      fetch(`${redirect_uri}?error=access_denied&state=${state}`).catch(() => {});
    };
    await expect(signInByRedirect(client(), box.user, decline)).rejects.toThrow(/access_denied/);
  });
});

describe("refreshing", () => {
  test("reuses an access token while it lasts, and replaces one that the server refuses", async () => {
    const account = await signedInAccount();
    await Promise.all([signIn(account), signIn(account)]);
    expect(issuer.requests).toHaveLength(1);
    issuer.accessTokens.clear();
    await signIn(account);
    expect(issuer.requests).toHaveLength(2);
  });

  test.each([true, false])(
    "keeps a working refresh token as access tokens expire (rotation: %s)",
    async (rotates) => {
      Object.assign(issuer, { rotates, lifetime: 1 });
      const account = await signedInAccount();
      for (let round = 0; round < 3; round++) await signIn(account);
      expect(new Set(issuer.requests.map((request) => request.refresh_token)).size).toBe(rotates ? 3 : 1);
      expect(issuer.refreshTokens).toContain((await readSecret("test")).refreshToken);
    },
  );

  test("lets several processes refresh at once without spending a token twice", async () => {
    issuer.lifetime = 1;
    const account = await signedInAccount();
    const script = `
      const { accessTokenOf } = await import("${new URL("../../dist/providers/oauth/refresh.js", import.meta.url)}");
      for (let round = 0; round < 15; round++) await accessTokenOf(${JSON.stringify(account)});`;
    const runs = [1, 2, 3].map(() =>
      run(process.execPath, ["--input-type=module", "-e", script], product.options()),
    );
    expect((await Promise.all(runs)).map(({ code, stderr }) => code || stderr)).toEqual(["", "", ""]);
    expect(new Set(issuer.requests.map((request) => request.refresh_token)).size).toBe(45);
  });

  test("does not ask the user to sign in again when the issuer is only down", async () => {
    const account = await signedInAccount();
    issuer.errors = [503];
    await expect(signIn(account)).rejects.toThrow(IssuerUnavailable);
    await signIn(account);
  });
});

test("knows Microsoft's and Google's flows, and sends no token over plain HTTP to another machine", () => {
  const clientAt = (host, oauth) =>
    oauthClientOf(draftAccount("a", { host, user: "a", auth: "oauth", oauth }));
  expect(clientAt("outlook.office365.com", { clientId: "id", tenant: "mine" })).toMatchObject({
    deviceUrl: "https://login.microsoftonline.com/mine/oauth2/v2.0/devicecode",
    scope: "https://outlook.office.com/IMAP.AccessAsUser.All offline_access",
  });
  expect(clientAt("imap.gmail.com", { clientId: "id" })).toMatchObject({
    deviceUrl: undefined,
    scope: "https://mail.google.com/",
  });
  expect(() => clientAt("imap.gmail.com", {})).toThrow(/--client-id/);
  expect(() => clientAt("imap.example.org", { clientId: "id" })).toThrow(/--token-url/);
  expect(() => clientAt("imap.example.org", { tokenUrl: "http://127.0.0.1.example.org/token" })).toThrow(
    /https/,
  );
});
