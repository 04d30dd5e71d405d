import { afterAll, afterEach, beforeAll, beforeEach, expect, test } from "vitest";
import { Dovecot } from "../../scripts/support/dovecot.js";
import { Product } from "../../scripts/support/product.js";
import { answering, proxyTo } from "../imap/fixtures.js";

let server, product;
beforeAll(async () => void (server = await Dovecot.start()));
afterAll(() => server?.stop());
beforeEach(() => void (product = new Product()));
afterEach(() => product.remove());

test.each([
  ["NAMESPACE", "BAD", "User is authenticated but not connected", "Let devices and apps use IMAP"],
  ["(LIST|SELECT|EXAMINE)", "BAD", "User is authenticated but not connected", "Manage email apps"],
  ["AUTHENTICATE", "NO [ALERT]", "IMAP access is disabled for your domain", "POP and IMAP access"],
])("every command names the switch when %s gets %s %s", async (command, status, words, name) => {
  const box = await server.newUser();
  const proxy = await proxyTo(box);
  await product.addAccount("home", { ...box, port: proxy.port });
  await product.ok(["train"]);
  proxy.onCommand = answering(new RegExp(`^${command}`), { reply: `${status} ${words}.` });
  for (const line of [
    `account add other --host 127.0.0.1 --port ${proxy.port} --tls none --user ${box.user} --password-stdin`,
    "account login --password-stdin",
    "sweep",
    "status",
    "doctor",
  ]) {
    const { code, stdout, stderr } = await product.run(line.split(" "), { input: `${box.password}\n` });
    expect(stdout + stderr, line).toMatch(new RegExp(`${words}[^]*${name}`));
    expect(code, line).toBe(1);
  }
  proxy.onCommand = () => undefined;
  await product.ok(["sweep", "--retry-sign-in"]);
  expect(await product.ok(["status"])).toContain("healthy");
});
