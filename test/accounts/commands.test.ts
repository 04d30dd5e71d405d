import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { Dovecot } from "../../scripts/support/dovecot.js";
import { Product } from "../../scripts/support/product.js";
import { storedAccountOf } from "../../src/cli/accounts/add.js";
import { nameProblem, suggestName } from "../../src/setup/names.js";

let server, box, product;
beforeAll(async () => {
  server = await Dovecot.start({ tls: true, folders: {} });
  box = await server.newUser();
});
afterAll(() => server?.stop());
beforeEach(() => void (product = new Product()));
afterEach(() => product.remove());

const add = (name, ...flags) => [
  ...`account add ${name} --host 127.0.0.1 --port ${box.port} --user ${box.user}`.split(" "),
  ...flags,
];
const stored = () => JSON.parse(readFileSync(join(product.home, "settings.json"), "utf8")).accounts;
const filesWith = (text) =>
  readdirSync(product.home, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile() && readFileSync(join(entry.parentPath, entry.name)).includes(text))
    .map(({ name }) => name);

test("adds an account over STARTTLS with its own certificate, keeping the password in one file", async () => {
  const flags = [
    "--tls",
    "starttls",
    "--certificate",
    server.certificateFile,
    "--create-junk",
    "--password-stdin",
  ];
  const added = await product.run([...add("home", ...flags), "-vv"], { input: `\ufeff${box.password}\r\n` });
  expect(added).toMatchObject({ code: 0, stderr: expect.stringContaining("a file that only you can read") });
  expect(added.stderr + added.stdout).not.toContain(box.password);
  expect([filesWith(box.password), box.count("Junk")]).toEqual([["home.json"], 0]);
  expect(await product.json(["account", "list"])).toEqual([
    {
      name: "home",
      user: box.user,
      host: "127.0.0.1",
      port: box.port,
      tls: "starttls",
      mode: "move",
      signIn: "password",
    },
  ]);
});

test("stores nothing after a wrong password", async () => {
  const added = await product.run(add("home", "--tls", "none", "--password-stdin"), { input: "wrong\n" });
  expect(added).toMatchObject({ code: 1, stderr: expect.stringContaining("refused the password") });
  expect(readdirSync(product.home).filter((name) => name !== "logs")).toEqual([]);
});

test.each([
  [["--tls", "none"], /Say how to sign in/],
  [["--tls", "none", "--password-stdin"], /Standard input is empty/],
  [["--no-check", "--host", "imap.example.org", "--tls", "none", "--password-env", "P"], /--allow-insecure/],
])("calls %j wrong usage", async (flags, message) => {
  expect(await product.run(add("home", ...flags))).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
});

test("signing in again replaces the password only by one that works", async () => {
  await product.ok(add("home", "--tls", "none", "--password-stdin", "--no-check"), { input: "outdated\n" });
  const before = stored().home.signedInAt;
  expect((await product.run(["account", "login", "--password-stdin"], { input: "wrong\n" })).code).toBe(1);
  expect([filesWith("outdated"), stored().home.signedInAt]).toEqual([["home.json"], before]);
  await product.ok(["account", "login", "home", "--password-env", "P"], { env: { P: box.password } });
  expect([filesWith("outdated"), filesWith(box.password)]).toEqual([[], []]);
  expect(stored().home.passwordEnv).toBe("P");
  expect(stored().home.signedInAt).not.toBe(before);
});

test("removing an account erases its data and password, and no other's", async () => {
  for (const name of ["home", "work"]) {
    await product.ok(add(name, "--password-stdin", "--no-check"), { input: `secret of ${name}` });
    mkdirSync(join(product.home, "data", "accounts", name), { recursive: true });
    writeFileSync(join(product.home, "data", "accounts", name, "examples"), `mail of ${name}`);
  }
  expect((await product.run(["account", "remove", ".."])).code).toBe(1);
  await product.ok(["account", "remove", "home"]);
  expect([Object.keys(stored()), filesWith("of home"), filesWith("of work").length]).toEqual([
    ["work"],
    [],
    2,
  ]);
  expect(existsSync(join(product.home, "data", "accounts", "home"))).toBe(false);
});

test("setup without a terminal says what to use instead", async () => {
  expect(await product.run(["setup"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("account add"),
  });
});

test("takes only names that are safe as the name of a folder", () => {
  for (const name of ["work", "anna@example.org", "Почта", "2nd"])
    expect(nameProblem(name, ["home"])).toBeUndefined();
  for (const name of [
    "",
    "..",
    "../x",
    "a/b",
    "a\\b",
    "a*",
    "a.",
    "NUL",
    "con.txt",
    "constructor",
    "a\n",
    "邮".repeat(40),
    "HOME",
  ]) {
    expect(nameProblem(name, ["home"]), name).toBeTypeOf("string");
  }
  expect([suggestName("a@Gmail.com", ["gmail"]), suggestName("a@con.example", [])]).toEqual([
    "gmail-2",
    "mail",
  ]);
});

test.each([
  [{ user: "anna@gmx.de" }, { host: "imap.gmx.net", port: 993, tls: "implicit" }],
  [
    { user: "anna@pm.me", port: 1144 },
    { host: "127.0.0.1", port: 1144, tls: "starttls" },
  ],
  [{ host: "imap.example.org", port: 143 }, { tls: "starttls" }],
  [
    { host: "[::1]", tls: "none" },
    { host: "::1", port: 143 },
  ],
  [{ host: "Bücher.example" }, { host: "xn--bcher-kva.example", port: 993, tls: "implicit" }],
])("completes the server %j", (options, server) => {
  expect(storedAccountOf({ user: "anna", ...options })).toMatchObject(server);
});

test("refuses a host that is not one, or none for an unknown provider", () => {
  expect(() => storedAccountOf({ user: "a", host: "imaps://example.org:993" })).toThrow(/not a host/);
  expect(() => storedAccountOf({ user: "a@example.org" })).toThrow(/--host/);
});
