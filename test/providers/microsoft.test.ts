import { PassThrough } from "node:stream";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { until } from "../../scripts/support/processes.js";
import { draftAccount } from "../../src/setup/draft.js";
import { oauthSignIn } from "../../src/cli/accounts/oauth-sign-in.js";
import { LocalIssuer } from "./local-issuer.js";

const user = vi.hoisted(() => ({ shown: "", hasTerminal: false }));
vi.mock("../../src/cli/output.js", () => ({ notice: (line) => (user.shown += `${line}\n`) }));
vi.mock("../../src/cli/accounts/ask.js", () => ({ hasTerminal: () => user.hasTerminal }));
vi.mock("../../src/cli/accounts/browser.js", () => ({ openInBrowser: () => user.hasTerminal }));

const realFetch = fetch;
let issuer;
beforeEach(async () => {
  issuer = Object.assign(await new LocalIssuer().start(), { redirect: "http://localhost/", pending: true });
  Object.assign(user, { shown: "", hasTerminal: false });
  // The preset's own addresses are used, and every request goes to the local issuer instead.
  vi.stubGlobal("fetch", (url, init) => realFetch(url.replace(/^https?:\/\/[^/]+/, issuer.url), init));
});
afterEach(() => {
  vi.unstubAllGlobals();
  vi.restoreAllMocks();
  issuer.stop();
});

function signIn(flow, oauth) {
  const stored = { host: "outlook.office365.com", user: "anna@example.org", auth: "oauth" };
  const account = draftAccount("work", { ...stored, oauth: { clientId: "my-client", ...oauth } });
  return oauthSignIn(account, undefined, flow).then(
    ({ secret }) => (issuer.refreshTokens.has(secret.refreshToken) ? "signed in" : "unknown token"),
    (error) => error.message,
  );
}
const page = async () => new URL(await until("the address", () => /^https\S+/m.exec(user.shown)?.[0]));
const refusal = (error, code) => ({ error, error_description: `AADSTS${code}: No.\r\nTrace ID: 1` });
const BLOCKED = refusal("access_denied", 530035);

/** Follows the page as a browser would. */
async function browse(url) {
  await fetch((url ?? (await page())).href);
}

test("signs in by a redirect to localhost with PKCE, at the tenant's address and without forcing consent", async () => {
  const signingIn = signIn({}, { tenant: "mine" });
  const url = await page();
  expect(url.origin + url.pathname).toBe("https://login.microsoftonline.com/mine/oauth2/v2.0/authorize");
  expect(Object.fromEntries(url.searchParams)).toEqual({
    response_type: "code",
    client_id: "my-client",
    redirect_uri: expect.stringMatching(/^http:\/\/localhost:\d+$/),
    scope: "https://outlook.office.com/IMAP.AccessAsUser.All offline_access",
    state: expect.any(String),
    code_challenge: expect.stringMatching(/^[\w-]{43}$/),
    code_challenge_method: "S256",
    login_hint: "anna@example.org",
  });
  await browse();
  expect(await signingIn).toBe("signed in");
  expect(user.shown).not.toContain(issuer.requests[0].code_verifier);
  await expect(realFetch(url.searchParams.get("redirect_uri"))).rejects.toThrow();
});

test("gets no token for a code that was issued for another challenge", async () => {
  const signingIn = signIn({ browser: true });
  const url = await page();
  url.searchParams.set("code_challenge", "x".repeat(43));
  await browse(url);
  expect(await signingIn).toContain("invalid_grant");
});

test("still signs in by the code with a client that has no redirect address", async () => {
  issuer.redirect = null;
  const signingIn = signIn();
  await browse();
  expect(user.shown).toMatch(/^On any device.*ABCD-1234[^]*Mobile and desktop applications/);
  issuer.pending = false;
  expect(await signingIn).toBe("signed in");
});

test.each([
  ["is typed", { pending: false, errors: [BLOCKED] }, /AADSTS530035: No.\)\n.*block/],
  ["is asked for", { deviceRefusal: refusal("invalid_grant", 53003) }, /AADSTS53003.*\n.*block/],
  ["is not allowed", { deviceRefusal: refusal("invalid_client", 7000218) }, /Allow public client flows/],
])("carries on in the browser after a refusal when the code %s", async (_, state, words) => {
  Object.assign(issuer, state);
  const signingIn = signIn();
  await until("the refusal", () => user.shown.includes("Sign in with a browser instead"));
  expect(user.shown).toMatch(words);
  await browse();
  expect(await signingIn).toBe("signed in");
});

test.each([BLOCKED, "expired_token"])(
  "names --browser when only the code was wanted, after %j",
  async (error) => {
    Object.assign(issuer, { pending: false, errors: [error] });
    expect(await signIn({ deviceCode: true })).toMatch(/\n.*organisation.*block.*\n.*--browser/);
  },
);

test.each([
  [refusal("unauthorized_client", 700016), "Check the client's id"],
  [refusal("invalid_request", 9002331), '"consumers"'],
])("opens no browser for a client that cannot work: %j", async (deviceRefusal, advice) => {
  issuer.deviceRefusal = deviceRefusal;
  expect(await signIn()).toContain(advice);
  expect(user.shown).toBe("");
});

test.each([
  [{ pageRefusal: refusal("access_denied", 53003) }, /AADSTS53003.*\n.*its administrator/],
  [{ pageRefusal: refusal("access_denied", 90094) }, /Grant admin consent/],
  [{ errors: [refusal("invalid_client", 7000218)] }, /Mobile and desktop applications.*"Web"/],
])("explains a refusal in the browser: %j", async (state, advice) => {
  Object.assign(issuer, state);
  const signingIn = signIn();
  await browse();
  expect(await signingIn).toMatch(advice);
});

test("takes the address at which a browser on another device ended, and no other", async () => {
  const keyboard = new PassThrough();
  vi.spyOn(process, "stdin", "get").mockReturnValue(keyboard);
  vi.spyOn(process, "stderr", "get").mockReturnValue(new PassThrough().resume());
  user.hasTerminal = true;
  const signingIn = signIn();
  const { href } = await page();
  expect(user.shown).toMatch(/^Open this in a browser[^]*Paste[^]*ABCD-1234/);
  keyboard.write(`${href}\rhttp://localhost/?code=granted&state=other\r`);
  await until("two complaints", () => user.shown.match(/That is not the address/g)?.length === 2);
  keyboard.write(` ${(await fetch(href, { redirect: "manual" })).headers.get("location")}#\r`);
  expect(await signingIn).toBe("signed in");
  expect(keyboard.isPaused()).toBe(true);
});
