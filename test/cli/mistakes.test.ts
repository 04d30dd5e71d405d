import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, it } from "vitest";
import { Product } from "../../scripts/support/product.js";
import { describeInstallationError } from "../../src/doctor/installation.js";

const product = new Product();
afterAll(() => product.remove());

it.each([
  ["stop", '"spambroom service uninstall" stops'],
  ["service status", '"spambroom status" shows'],
  ["sweep work", "--account NAME"],
])("answers %j with what was probably meant", async (line, advice) => {
  expect(await product.run(line.split(" "))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(advice),
  });
});

it("says how to mend an SQLite that was built for another Node", async () => {
  const otherNode = join(product.home, "other-node.cjs");
  writeFileSync(
    otherNode,
    "process.dlopen = () => { throw new Error('better_sqlite3.node needs NODE_MODULE_VERSION 1.'); };",
  );
  const { code, stderr } = await product.run(["pair"], { env: { NODE_OPTIONS: `--require "${otherNode}"` } });
  expect(code).toBe(1);
  expect(stderr).toMatch(/another version of Node\.js.*\nRun: npm run install --prefix .*better-sqlite3/);
});

it("tells an SQLite that was never built from other failures", () => {
  const missing = new Error("Could not locate the bindings file. Tried:\n → build/better_sqlite3.node");
  expect(describeInstallationError(missing).message).toContain("was not built");
  const skipped = new Error("Cannot find module 'better-sqlite3-13'");
  expect(describeInstallationError(skipped).message).toContain("install it again");
  const other = new Error("database is locked");
  expect(describeInstallationError(other)).toBe(other);
});
