import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from "node:fs";
import { request } from "node:http";
import { connect } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, describe, expect, it } from "vitest";
import { parseSettings } from "../../src/config/settings.js";
import type { Handlers } from "../../src/daemon/api/endpoint.js";
import { clientEndpoints } from "../../src/daemon/api/listener.js";
import { openEndpoints } from "../../src/daemon/api/open-routes.js";
import { ROUTES } from "../../src/daemon/api/requests.js";
import { type ApiServer, startApiServer } from "../../src/daemon/api/server.js";
import { DEFAULT_PORT, MAX_BODY_BYTES, MAX_MESSAGE_BYTES } from "../../src/daemon/api/types.js";
import { PairRequests } from "../../src/daemon/pair-requests.js";
import { Pairing } from "../../src/daemon/pairing.js";

const folder = mkdtempSync(join(tmpdir(), "pairing-"));
const pairing = new Pairing(join(folder, "pairing.db"));
const token = pairing.redeem(pairing.newCode().code, "Test");
const reached = [];
const open = openEndpoints("1.2.3", { pairing } as never);
let server: ApiServer;

const handlers = Object.fromEntries(
  ROUTES.map((route) => [route, (input) => (reached.push({ route, input }), {})]),
) as unknown as Handlers;

function send(route: string, { headers = {}, body = undefined } = {}) {
  const [method, path] = route.split(" ");
  const all = { authorization: `Bearer ${token}`, "content-type": "application/json", ...headers };
  const options = { host: "127.0.0.1", port: server.port, method, path: `/v1${path}`, headers: all };
  return new Promise<{ status; headers; error }>((resolve, reject) => {
    request(options, async (response) => {
      const { error } = JSON.parse(Buffer.concat(await response.toArray()).toString());
      resolve({ status: response.statusCode, headers: response.headers, error });
    })
      .on("error", reject)
      .end(typeof body === "object" ? JSON.stringify(body) : body);
  });
}

beforeAll(async () => {
  server = await startApiServer({
    port: 0,
    hosts: () => ["spam.example.org", "localhost:8080"],
    endpoints: { anyone: open, client: clientEndpoints(handlers), browser: {} },
    callerWith: (given) => (pairing.accepts(given) ? "client" : "anyone"),
  });
});
beforeEach(() => void (reached.length = 0));
afterAll(async () => {
  await server.close();
  pairing.close();
  rmSync(folder, { recursive: true });
});

describe("the API", () => {
  it("listens on 127.0.0.1 alone", () => {
    expect(server.address).toBe("127.0.0.1");
  });

  it("has the default port that the add-on expects", () => {
    expect(parseSettings({}).api.port).toBe(DEFAULT_PORT);
  });

  it("needs a token on every route but those that give one", async () => {
    for (const route of ROUTES) {
      for (const authorization of ["", "Bearer wrong", token]) {
        expect((await send(route, { headers: { authorization } })).status, route).toBe(401);
      }
    }
    expect(reached).toEqual([]);
    expect(Object.keys(open)).toEqual([
      "GET /hello",
      "POST /pair",
      "POST /pair/request",
      "POST /pair/poll",
      "POST /page/sign-in",
    ]);
    const body = { code: pairing.newCode().code, client: "x" };
    expect((await send("POST /pair", { headers: { authorization: "" }, body })).status).toBe(200);
  });

  it("refuses a foreign Host header even with a token", async () => {
    const { port } = server;
    for (const host of [`example.org:${port}`, `127.0.0.1.example.org:${port}`, "127.0.0.1:1", "localhost"]) {
      expect((await send("GET /status", { headers: { host } })).error.code).toBe("forbidden");
    }
    expect(reached).toEqual([]);
    expect((await send("GET /status", { headers: { host: `localhost:${port}` } })).status).toBe(200);
  });

  it("refuses web pages, also for pairing and preflights, and admits add-ons", async () => {
    for (const origin of [
      "https://example.org",
      `http://127.0.0.1:${server.port + 1}`,
      "https://spam.example.org",
      "null",
      "file://",
    ]) {
      for (const route of ["GET /status", "POST /pair", "OPTIONS /status"]) {
        const { status, headers } = await send(route, { headers: { origin } });
        expect(status).toBe(403);
        expect(headers).not.toHaveProperty("access-control-allow-origin");
      }
    }
    expect(reached).toEqual([]);
    const origin = "moz-extension://2c127fa4-62c7-7e4f-90e5-472b45eecfdc";
    expect((await send("POST /errors/clear", { headers: { origin } })).status).toBe(200);
  });

  it.each([
    ["spam.example.org", "https://spam.example.org", 200],
    ["SPAM.example.org:443", "https://spam.example.org", 200],
    ["localhost:8080", "http://localhost:8080", 200],
    ["spam.example.org", "http://spam.example.org", 403],
    ["spam.example.org", "https://spam.example.org:8443", 403],
    ["spam.example.org:8443", "https://spam.example.org:8443", 403],
    ["a.spam.example.org", "https://a.spam.example.org", 403],
  ])("under the name %s answers a page from %s with %i", async (host, origin, status) => {
    expect((await send("POST /errors/clear", { headers: { host, origin } })).status).toBe(status);
  });

  it("takes the largest message, and refuses a larger body whether or not its length is declared", async () => {
    const raw = Buffer.alloc(MAX_MESSAGE_BYTES).toString("base64");
    expect((await send("POST /assess", { body: { account: null, raw } })).status).toBe(200);
    const body = "x".repeat(MAX_BODY_BYTES + 1);
    expect((await send("POST /assess", { body })).status).toBe(413);
    const chunked = { "transfer-encoding": "chunked" };
    expect((await send("POST /assess", { body, headers: chunked })).status).toBe(413);
    expect((await send("POST /pair", { body: "x".repeat(2000) })).status).toBe(413);
    expect(reached).toHaveLength(1);
  });

  it.each([
    ["POST /assess", { body: "{" }, "not valid JSON"],
    ["POST /assess", { body: "[]" }, "body:"],
    ["POST /assess", { body: "{}", headers: { "content-type": "text/plain" } }, "Content-Type"],
    ["POST /assess", { body: { account: null, raw: "From: me" } }, "raw:"],
    ["POST /jobs", { body: { account: "a", kind: "erase" } }, "kind:"],
    ["POST /moves/bring-back", { body: { account: "a", id: 1.5 } }, "id:"],
    ["GET /moves?limit=-1", {}, "limit:"],
    ["GET /days?days=many", {}, "days:"],
  ])("names what is wrong with %s %j", async (route, options, message) => {
    const { error } = await send(route, options);
    expect(error).toEqual({ code: "invalid", message: expect.stringContaining(message) });
    expect(reached).toEqual([]);
  });

  it("reads numbers from the query, and drops fields it does not know", async () => {
    await send("GET /moves?limit=7&account=a%20b&colour=red");
    expect(reached).toEqual([{ route: "GET /moves", input: { limit: 7, account: "a b" } }]);
  });

  it("answers 404 for an unknown route or method", async () => {
    for (const route of ["GET /nothing", "GET /assess", "DELETE /status"]) {
      expect((await send(route)).status).toBe(404);
    }
  });

  it("goes on after a client hangs up in the middle of a body", async () => {
    const head = `POST /v1/pair HTTP/1.1\r\nHost: 127.0.0.1:${server.port}\r\nContent-Length: 99\r\n\r\n`;
    await connect(server.port, "127.0.0.1").end(`${head}{`).toArray();
    expect((await send("GET /status")).status).toBe(200);
    expect(reached.map(({ route }) => route)).toEqual(["GET /status"]);
  });

  it("is documented route by route", () => {
    const page = readFileSync(new URL("../../docs/api.md", import.meta.url), "utf8");
    for (const route of [...ROUTES, ...Object.keys(open).filter((each) => !each.includes("/page/"))])
      expect(page).toContain(`\`${route}\``);
  });
});

describe("pairing", () => {
  it("takes a code once, however it is spaced", () => {
    const { code } = pairing.newCode();
    expect(pairing.accepts(pairing.redeem(` ${code.slice(0, 3)}-${code.slice(3)}\n`, "A"))).toBe(true);
    expect(pairing.redeem(code, "B")).toBeNull();
  });

  it("refuses a code that expired or was replaced", () => {
    const { code, expiresAt } = pairing.newCode();
    expect(pairing.redeem(code, "A", expiresAt.getTime())).toBeNull();
    const earlier = pairing.newCode().code;
    while (pairing.newCode().code === earlier);
    expect(pairing.redeem(earlier, "A")).toBeNull();
  });

  it.each([
    [4, true],
    [5, false],
  ])("after %i wrong attempts, takes the right code: %s", (attempts, taken) => {
    const { code } = pairing.newCode();
    for (let attempt = 0; attempt < attempts; attempt++) expect(pairing.redeem("wrong", "A")).toBeNull();
    expect(pairing.redeem(code, "A") !== null).toBe(taken);
  });

  it("gives a token once for a request that the user allowed, and for no other", () => {
    const requests = new PairRequests(pairing);
    const [allowed, refused, ignored] = ["A", "B", "C"].map((client) => requests.ask(client, 0));
    const [first, second] = requests.waiting(0);
    expect(first).toMatchObject({ client: "A", number: allowed.number });
    expect(requests.poll(allowed.secret, 0)).toEqual({ state: "waiting" });
    requests.answer(first.id, true, 0);
    requests.answer(second.id, false, 0);
    expect(requests.answer(second.id, true, 0)).toBe(false);
    expect(requests.poll(first.id, 0)).toEqual({ state: "expired" });
    expect(pairing.accepts(requests.poll(allowed.secret, 0).token)).toBe(true);
    expect(requests.poll(allowed.secret, 0)).toEqual({ state: "expired" });
    expect(requests.poll(refused.secret, 0)).toEqual({ state: "refused" });
    expect(requests.poll(ignored.secret, 600_000)).toEqual({ state: "expired" });
  });

  it("holds few requests, however many are made", () => {
    const requests = new PairRequests(pairing);
    for (let count = 1; count <= 50; count++) requests.ask(`Client ${count}`);
    expect(requests.waiting().map(({ client }) => client.slice(-2))).toEqual(["46", "47", "48", "49", "50"]);
  });

  it("keeps only a token's hash, in private files", () => {
    for (const name of readdirSync(folder)) {
      expect(statSync(join(folder, name)).mode & 0o777).toBe(0o600);
      expect(readFileSync(join(folder, name)).includes(token)).toBe(false);
    }
  });

  it("locks out a revoked client at once, and no other", async () => {
    const other = pairing.redeem(pairing.newCode().code, "Laptop\u001b[2J");
    const { id, name } = pairing.clients().at(-1);
    expect(name).toBe("Laptop [2J");
    expect(pairing.revoke(id)).toBe(1);
    expect((await send("GET /status", { headers: { authorization: `Bearer ${other}` } })).status).toBe(401);
    expect((await send("GET /status")).status).toBe(200);
  });
});
