import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { createServer, request } from "node:http";
import { createServer as createTlsServer } from "node:https";
import { connect, createServer as createTcpServer } from "node:net";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { ApiClient } from "../../scripts/support/api-client.js";
import { launchChromium, openLink, openSignedIn, signInLinkOf } from "../../scripts/support/browser.js";
import { Dovecot } from "../../scripts/support/dovecot.js";
import { buttonOf } from "../../scripts/support/first-day.js";
import { until } from "../../scripts/support/processes.js";
import { Product } from "../../scripts/support/product.js";
import { Browsers } from "../../src/daemon/page/browsers.js";
import { pageEndpoints } from "../../src/daemon/page/routes.js";
import { checkScreen, goTo, shows, startEmptyDaemon } from "./daemon.js";

const PAGE_ROUTES = Object.keys(pageEndpoints({}, {}, {}));

let browser, server, box, product, daemon, port, origin, page, own;
const closing = [];
async function listening(listener) {
  await once(listener.listen(0, "127.0.0.1"), "listening");
  closing.push(listener);
  return listener.address().port;
}

beforeAll(async () => {
  [browser, server] = await Promise.all([launchChromium(), Dovecot.start({ tls: true })]);
  ({ product, daemon, port, origin } = await startEmptyDaemon());
  box = await server.newUser();
  await product.addAccount("home", box);
  page = await openSignedIn(browser, product);
  own = new ApiClient(port, await page.evaluate('localStorage.getItem("token")'));
});
afterAll(async () => {
  for (const listener of closing) listener.close();
  await Promise.all([browser?.close(), product?.remove(), server?.stop()]);
});

const settings = () => readFileSync(join(product.home, "settings.json"), "utf8");

async function visit(url) {
  const visitor = await (await browser.newContext()).newPage();
  await visitor.goto(url);
  return visitor;
}

describe("signing in", () => {
  test("takes a link once, and leaves its key neither in the address nor in a log", async () => {
    const url = await signInLinkOf(product);
    const first = await openLink(browser, url);
    expect(first.url()).not.toContain("key");
    expect(await first.context().cookies()).toEqual([]);
    const second = await visit(url);
    await shows(second, "This link was used before");
    expect(await second.innerText("body")).not.toContain(box.user);
    await checkScreen(second)("signed-out");
    for (const secret of [url.split("=")[1], own.token]) expect(daemon.output.stderr).not.toContain(secret);

    // A new link in the same tab changes only the fragment.
    await second.goto(await signInLinkOf(product));
    await goTo(second, "Devices");
    await second.getByRole("listitem").filter({ hasText: "This browser" }).getByRole("button").click();
    await shows(second, "This browser is not signed in");
    await Promise.all([first, second].map((each) => each.context().close()));
  });

  test("lets links and unused browsers expire, and stores only hashes", () => {
    const file = join(product.home, "other-browsers.db");
    const browsers = new Browsers(file);
    const keyOf = ({ url }) => url.split("=")[1];
    expect(browsers.signIn(keyOf(browsers.newLink(origin, 0)), "Late", 600_000)).toBeNull();
    const token = browsers.signIn(keyOf(browsers.newLink(origin, 0)), "In time", 599_999);
    const DAY = 86_400_000;
    expect([80, 160, 251].map((days) => browsers.idOf(token, days * DAY))).toEqual([1, 1, undefined]);
    browsers.close();
    expect(readFileSync(file).includes(token)).toBe(false);
  });

  test("hands the browser a private file, so that the key is in no program's arguments", async () => {
    const bin = join(product.home, "bin");
    mkdirSync(bin);
    writeFileSync(
      join(bin, "xdg-open"),
      `#!/bin/sh\necho "$@" >${bin}/part && mv ${bin}/part ${bin}/opened\n`,
      { mode: 0o755 },
    );
    const opening = product.run(["open"], { env: { DISPLAY: ":0", PATH: `${bin}:${process.env.PATH}` } });
    const given = (await until("the browser", () => readFileSync(join(bin, "opened"), "utf8"))).trim();
    expect(given).toMatch(/^file:.*\.html$/);
    await (await openLink(browser, given)).context().close();
    expect((await opening).stdout).toContain("open in your browser");
    expect(existsSync(new URL(given))).toBe(false);
  });

  test("says how to start a daemon that is not running", async () => {
    const other = new Product();
    const { code, stderr } = await other.run(["open"]).finally(() => other.remove());
    expect([code, stderr]).toEqual([1, expect.stringContaining("not running")]);
  });
});

describe("another site", () => {
  test("can neither read, frame nor drive the page, though the browser is signed in", async () => {
    const sitePort = await listening(
      createServer((_, response) => response.setHeader("content-type", "text/html").end("<p>Hello")),
    );
    const before = settings();
    for (const site of ["other.test", "127.0.0.1"]) {
      const other = await page.context().newPage();
      const complaints = [];
      other.on("console", (message) => complaints.push(message.text()));
      await other.goto(`http://${site}:${sitePort}/`);
      const outcomes = await other.evaluate(
        async ({ origin, token }) => {
          const body = JSON.stringify({ account: "home", client: "Site" });
          const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
          const attempts = [
            fetch(`${origin}/`),
            fetch(`${origin}/v1/hello`, { mode: "no-cors" }),
            fetch(`${origin}/v1/status`, { headers }),
            fetch(`${origin}/v1/page/accounts/remove`, { method: "POST", headers, body }),
            fetch(`${origin}/v1/pair/request`, { method: "POST", mode: "no-cors", body }),
          ];
          const frame = Object.assign(document.createElement("iframe"), { src: origin });
          await new Promise((loaded) => ((frame.onload = loaded), document.body.append(frame)));
          return (await Promise.allSettled(attempts)).map(({ status }) => status);
        },
        { origin, token: own.token },
      );
      expect(new Set(outcomes)).toEqual(new Set(["rejected"]));
      await until("the frame to be refused", () =>
        complaints.some((text) => text.includes("frame-ancestors")),
      );
      await other.close();
    }
    expect(settings()).toBe(before);
    expect(await own.call("GET /page/pair-requests", {})).toEqual({ requests: [] });
  });

  test("gets nothing under a name of its own that leads to loopback", async () => {
    const visitor = await visit(`http://rebound.test:${port}/`);
    expect(await visitor.innerText("body")).toContain("The Host header must be");
    await visitor.context().close();
  });

  test("is never loaded from, and markup is never parsed", async () => {
    const asked = [];
    const sitePort = await listening(
      createServer((request, response) => (asked.push(request.url), response.end())),
    );
    const outcomes = await page.evaluate(async (url) => {
      const image = Object.assign(new Image(), { src: url });
      const parse = async () => (document.createElement("p").innerHTML = "<b>");
      return (await Promise.allSettled([fetch(url, { mode: "no-cors" }), image.decode(), parse()])).map(
        ({ status }) => status,
      );
    }, `http://127.0.0.1:${sitePort}/`);
    expect([outcomes, asked]).toEqual([["rejected", "rejected", "rejected"], []]);
  });

  test("is served no file but the page's own", async () => {
    for (const path of [
      "/../package.json",
      "/%2e%2e/package.json",
      "/spambroom.xpi",
      "/web/page.js",
      "/constructor",
    ]) {
      const [response] = await once(request({ host: "127.0.0.1", port, path }).end(), "response");
      expect(response.resume().statusCode, path).toBe(401);
    }
  });
});

describe("an add-on", () => {
  test("is paired by one approval on the page", async () => {
    const stranger = new ApiClient(port);
    const { secret, number } = await stranger.call("POST /pair/request", { client: "<i>Thunderbird</i>" });
    await shows(page, "<i>Thunderbird</i> asks to connect");
    await shows(page, `the number ${number}`);
    await checkScreen(page)("pair-request");
    await buttonOf(page, "Allow").click();
    const token = await until(
      "the token",
      async () => (await stranger.call("POST /pair/poll", { secret })).token,
    );
    expect((await new ApiClient(port, token).call("GET /status", {})).accounts).toHaveLength(1);
  });

  test("has no power over accounts, browsers or other add-ons", async () => {
    const addOn = await ApiClient.pair(product);
    expect(PAGE_ROUTES).toContain("POST /page/accounts/remove");
    for (const route of PAGE_ROUTES) {
      await expect(addOn.call(route, { account: "home" }), route).rejects.toThrow(/^forbidden/);
      await expect(new ApiClient(port).call(route, { account: "home" }), route).rejects.toThrow(
        /^unauthorized/,
      );
    }
    await expect(addOn.call("POST /page/sign-in", { key: addOn.token, browser: "X" })).rejects.toThrow(
      /^bad-code/,
    );
  });
});

describe("a signed-in browser", () => {
  const settled = (attempt) =>
    until("the sign-in", async () => {
      const state = await own.call("GET /page/sign-ins", { attempt });
      return state.step !== "working" && state;
    });

  test("cannot set a password command, an issuer, a certificate's file or another host", async () => {
    const before = settings();
    const login = { host: "127.0.0.1", port: box.port, tls: "none", user: "new@example.org" };
    const proof = { password: box.password };
    const fields = {
      passwordCommand: "id",
      passwordEnv: "HOME",
      certificate: "/etc/passwd",
      allowInsecure: true,
    };
    const requests = [
      ...Object.entries(fields).flatMap(([name, value]) => [
        { login: { ...login, [name]: value }, proof },
        { account: "home", proof: { ...proof, [name]: value } },
        { account: "home", proof, [name]: value },
      ]),
      { login, proof: { oauth: { clientId: "a", tokenUrl: "http://127.0.0.1:1/" } } },
      { account: "home", login, proof },
      { account: "home", host: "localhost", proof },
      { login, proof: {} },
      { login, proof: { password: "" } },
    ];
    for (const each of requests)
      await expect(own.call("POST /page/sign-ins", each), JSON.stringify(each)).rejects.toThrow(/^invalid/);
    await own.call("POST /settings", { account: "home", host: "localhost", ...fields });
    expect(settings()).toBe(before);
  });

  test("is refused a server on the network without encryption", async () => {
    const login = { host: "imap.example.org", port: 143, tls: "none", user: "me" };
    await expect(own.call("POST /page/servers/find", { login })).rejects.toThrow("in the clear");
  });

  test("sends another server only the password that was typed, and stores nothing that was not accepted", async () => {
    let heard = "";
    const relay = createTcpServer((socket) => {
      socket.on("data", (data) => (heard += data)).on("error", () => {});
      socket.pipe(connect(box.port, "127.0.0.1").on("error", () => {})).pipe(socket);
    });
    const login = { host: "127.0.0.1", port: await listening(relay), tls: "none", user: box.user };
    const before = settings();
    const { attempt } = await own.call("POST /page/sign-ins", { login, proof: { password: "typed" } });
    expect(await settled(attempt)).toMatchObject({ step: "refused", canRetry: false });
    const onWire = (password) => Buffer.from(`\0${box.user}\0${password}`).toString("base64");
    expect(heard).toContain(onWire("typed"));
    expect(heard).not.toContain(onWire(box.password));
    for (const route of ["POST /page/sign-ins/retry", "POST /page/sign-ins/save"])
      await expect(own.call(route, { attempt })).rejects.toThrow(/^invalid/);
    expect(settings()).toBe(before);
  });

  test("trusts only the certificate that was shown", async () => {
    const login = { host: "127.0.0.1", port: server.tlsPort, tls: "implicit", user: box.user };
    const { attempt } = await own.call("POST /page/sign-ins", { login, proof: { password: box.password } });
    expect((await settled(attempt)).step).toBe("certificate");
    for (const trust of [undefined, "00:11"])
      await expect(own.call("POST /page/sign-ins/retry", { attempt, trust })).rejects.toThrow(/^invalid/);
  });

  test("gives accounts that are added at once a name and a password each", async () => {
    const attempts = [];
    for (const { user, password } of [await server.newUser(), await server.newUser()]) {
      const login = { host: "127.0.0.1", port: box.port, tls: "none", user };
      attempts.push((await own.call("POST /page/sign-ins", { login, proof: { password } })).attempt);
    }
    await Promise.all(attempts.map(settled));
    await Promise.all(attempts.map((attempt) => own.call("POST /page/sign-ins/save", { attempt })));
    expect(readdirSync(join(product.home, "secrets")).sort()).toEqual([
      "example-2.json",
      "example.json",
      "home.json",
    ]);
  });
});

describe("beyond loopback", () => {
  const reaches = (host, port) =>
    new Promise((resolve) => {
      const socket = connect(port, host, () => resolve(!!socket.destroy())).on("error", () => resolve(false));
    });

  test("listens only where it is told, and serves the page through a TLS proxy under an allowed name", async () => {
    // All of 127/8 is this machine, and a socket on 127.0.0.1 does not answer at 127.0.0.2.
    expect(await reaches("127.0.0.2", port)).toBe(false);
    const tls = {
      key: readFileSync(join(server.root, "key.pem")),
      cert: readFileSync(server.certificateFile),
    };
    const proxy = createTlsServer(tls, ({ method, url: path, headers }, response) => {
      const onward = request({ host: "127.0.0.2", port, method, path, headers }, (answer) =>
        answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
      );
      response.req.pipe(onward.on("error", () => response.destroy()));
    });
    const name = `spam.test:${await listening(proxy)}`;
    await product.ok(["config", "set", "api.hosts", JSON.stringify([name])]);
    await product.ok(["config", "set", "api.listen", "127.0.0.2"]);
    await until("the second address", () => reaches("127.0.0.2", port));
    expect(await reaches("127.0.0.1", port)).toBe(true);

    const url = await signInLinkOf(product);
    expect(url).toContain(`https://${name}/#key=`);
    const phone = await openLink(browser, url, { ignoreHTTPSErrors: true });
    await goTo(phone, "Devices");
    await buttonOf(phone, "Make a sign-in link").click();
    expect(await phone.getByLabel("The sign-in link", { exact: true }).inputValue()).toContain(name);
    await phone.getByRole("img", { name: "for a phone's camera" }).waitFor();
    await checkScreen(phone)("phone-link");

    expect((await product.json(["open", "--sign-out"])).signedOut).toBeGreaterThan(1);
    await shows(phone, "This browser is not signed in");
    await phone.context().close();
  });

  test.each([
    ["--api-listen", "everywhere", "IP address"],
    ["--api-host", "https://spam.test/", "without https://"],
  ])("refuses %s %s", async (flag, value, advice) => {
    expect(await product.run(["run", flag, value])).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(advice),
    });
  });
});
