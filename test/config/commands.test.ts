import { Command } from "commander";
import { readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { Product } from "../../scripts/support/product.js";
import { register as allow } from "../../src/cli/commands/allow.js";
import { register as block } from "../../src/cli/commands/block.js";
import { register as config } from "../../src/cli/commands/config.js";
import { settingsPath } from "../../src/config/settings-file.js";
import { accountSettings, loadSettings } from "../../src/config/settings.js";
import { listenTo, useHome } from "./home.js";

const login = { host: "imap.example.org", user: "anna" };

function commandLine(settings?: object) {
  useHome(settings);
  const [stdout, stderr] = [listenTo("stdout"), listenTo("stderr")];
  const cli = async (...args: string[]) => {
    const program = new Command().exitOverride();
    for (const register of [config, allow, block]) register(program);
    stdout.text = "";
    await program.parseAsync(args, { from: "user" });
    return stdout.text.trim();
  };
  return { cli, stderr };
}

const stored = () => JSON.parse(readFileSync(settingsPath(), "utf8"));

test("set reads each value as its setting's type, and unset leaves no trace", async () => {
  const { cli } = commandLine();
  expect(await cli("config", "set", "log.rotation.keepFiles", "3")).toBe("log.rotation.keepFiles = 3");
  await cli("config", "set", "log.rotation.gzip", "on");
  await cli("config", "set", "log.prefix", "007");
  await cli("config", "set", "alerts.to", "anna@example.org", "ben@example.org");
  await cli("config", "set", "digest.to", '["anna@example.org"]');
  expect(stored()).toEqual({
    version: 1,
    log: { rotation: { keepFiles: 3, gzip: true }, prefix: "007" },
    alerts: { to: ["anna@example.org", "ben@example.org"] },
    digest: { to: ["anna@example.org"] },
  });
  for (const key of ["log.rotation", "log.prefix", "alerts.to", "digest"]) await cli("config", "unset", key);
  expect(stored()).toEqual({ version: 1 });
});

test("get and list show defaults as well as what was set", async () => {
  const { cli } = commandLine({ mode: "flag" });
  expect(await cli("config", "get", "strictness")).toBe("normal");
  expect(await cli("config", "get", "log.prefix", "--json")).toBe("null");
  expect(await cli("config", "get", "log.rotation")).toContain("log.rotation.keepFiles = 10");
  expect((await cli("config", "list")).split("\n")).toEqual(
    expect.arrayContaining(["mode = flag", "log.utc = false"]),
  );
  expect(await cli("config", "list", "--changed")).toBe("mode = flag");
  expect(JSON.parse(await cli("config", "list", "--json"))).toEqual(loadSettings());
  expect(await cli("config", "path")).toBe(settingsPath());
});

test("account names may contain dots, even one that begins with another", async () => {
  const { cli } = commandLine({ strictness: "eager", accounts: { anna: login, "anna.example.org": login } });
  await cli("config", "set", "accounts.anna.example.org.folders.junk", "INBOX.spam");
  await cli("config", "set", "mode", "watch", "--account", "anna");
  expect(stored().accounts).toEqual({
    anna: { ...login, mode: "watch" },
    "anna.example.org": { ...login, folders: { junk: "INBOX.spam" } },
  });
  expect(await cli("config", "get", "strictness", "--account", "anna.example.org")).toBe("eager");
  expect(await cli("config", "list", "--changed", "--account", "anna")).toContain(
    "accounts.anna.mode = watch",
  );
  await cli("config", "unset", "accounts.anna.example.org.folders.junk");
  expect(stored().accounts["anna.example.org"]).toEqual(login);
});

test.each([
  [["set", "log.rotaton.by", "size"], "Did you mean log.rotation.by?"],
  [["set", "log.verbosity", "loud"], "log.verbosity must be a number."],
  [["set", "log.prefix", "two", "words"], "takes one value"],
  [["set", "log.rotation", "size"], "is a group of settings: by,"],
  [["set", "__proto__.polluted", "1"], "is not a setting"],
  [["set", "accounts.wrok.mode", "flag"], "The accounts are: work."],
  [["unset", "accounts.work"], "spambroom account"],
  [["unset", "accounts.work.host"], "accounts.work.host is missing."],
  [["unset", "mdoe"], "Did you mean mode?"],
])("config %j is refused and changes nothing", async (args, complaint) => {
  const { cli } = commandLine({ accounts: { work: login } });
  await expect(cli("config", ...args)).rejects.toThrow(complaint);
  expect(stored()).toEqual({ accounts: { work: login } });
});

test("mistakes in the file can be mended one at a time", async () => {
  const { cli, stderr } = commandLine({ mdoe: "flag", "log.utc": true, strictness: "harsh" });
  await cli("config", "unset", "mdoe");
  expect(stderr.text).toContain("Still to be mended: strictness must be one of");
  await cli("config", "unset", "log.utc");
  await cli("config", "set", "strictness", "eager");
  expect(stored()).toEqual({ version: 1, strictness: "eager" });
});

test("a sender is on one list at a time, for all accounts or for one", async () => {
  const { cli } = commandLine({ accounts: { work: login } });
  await cli("allow", "add", "Anna <Anna@Example.org>", "*@example.net");
  await cli("block", "example.net", "@example.com");
  await cli("block", "add", "ben@example.org", "--account", "work");
  expect(await cli("allow")).toBe("anna@example.org");
  expect(JSON.parse(await cli("block", "list", "--json"))).toEqual([
    { sender: "example.net", account: null },
    { sender: "example.com", account: null },
    { sender: "ben@example.org", account: "work" },
  ]);
  await cli("block", "remove", "example.net", "example.com");
  expect(loadSettings().block).toEqual([]);
  await expect(cli("block", "remove", "ben@example.org")).rejects.toThrow(
    "Not on the block list for all accounts",
  );
  await expect(cli("allow", "lsit")).rejects.toThrow("neither an address nor a domain");
  await expect(cli("allow", "example.org", "--account", "home")).rejects.toThrow("no account named");
});

test("an alias is allowed, listed and removed like a sender", async () => {
  const { cli } = commandLine({ accounts: { work: login } });
  expect(await cli("allow", "--to", "Orders@Example.org")).toBe("Allowed all mail to orders@example.org.");
  await cli("allow", "add", "ben@example.org", "--to", "jobs@example.org", "--account", "work");
  expect(accountSettings(loadSettings(), "work").allowTo).toEqual(["orders@example.org", "jobs@example.org"]);
  expect(await cli("allow")).toMatch(
    /^mail to orders@example.org\s+ben@example.org +only work\nmail to jobs/,
  );
  expect(JSON.parse(await cli("allow", "list", "--json"))[0]).toEqual({
    sender: "orders@example.org",
    account: null,
    to: true,
  });
  await cli("allow", "remove", "--to", "orders@example.org");
  await cli("allow", "remove", "jobs@example.org", "ben@example.org", "--account", "work");
  expect(stored()).toEqual({ version: 1, accounts: { work: login } });
  await expect(cli("allow", "remove", "--to", "orders@example.org")).rejects.toThrow("Not on the allow list");
  await expect(cli("allow", "remove")).rejects.toThrow("Name what to remove");
  await expect(cli("allow", "--to", "example.org")).rejects.toThrow("is not an address");
});

test("an account's main address is no alias, except for another account", async () => {
  const home = { host: "imap.example.net", user: "Anna@example.net" };
  const { cli } = commandLine({ accounts: { work: login, home } });
  for (const main of ["anna@example.org", "anna@example.net"])
    await expect(cli("allow", "--to", main)).rejects.toThrow("would switch the filter off");
  await cli("allow", "--to", "anna@example.net", "--account", "work");
  await cli("config", "set", "allowTo", "anna@example.org");
  const aliasesOf = (name) => accountSettings(loadSettings(), name).allowTo;
  expect([aliasesOf("work"), aliasesOf("home")]).toEqual([["anna@example.net"], ["anna@example.org"]]);
});

test("commands that run at once all keep their change, and wrong usage exits with 2", async () => {
  const product = new Product();
  onTestFinished(() => product.remove());
  const domains = ["example.com", "example.net", "example.org"];
  await Promise.all(domains.map((domain) => product.ok(["block", domain])));
  expect((await product.json(["config", "get", "block"])).sort()).toEqual(domains);
  expect((await product.run(["config", "get", "mdoe"])).code).toBe(2);
});
