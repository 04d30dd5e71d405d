import { readFileSync } from "node:fs";
import { globSync } from "tinyglobby";
import { expect, it } from "vitest";

/** Ways to tell a test from real use: a module's own file extension, and the marks of the test runner. */
const TEST_MODE =
  /import\.meta\.(url|filename)\s*\.|extname\(.*import\.meta|\.test\(import\.meta|import\.meta\.env|\.ts["']|vitest|NODE_ENV/i;

it("has no source that asks whether it runs under test", () => {
  const files = globSync(["src/**/*.ts", "plugin/**/*.ts"]);
  const asking = files.flatMap((file) => {
    const [found] = TEST_MODE.exec(readFileSync(file, "utf8")) ?? [];
    return found ? [`${file}: ${found}`] : [];
  });
  expect(files).toContain("src/threads/pool.ts");
  expect(asking).toEqual([]);
});

it.each([
  'import.meta.url.endsWith(".js")',
  'extname(fileURLToPath(import.meta.url)) === ".js"',
  "/js$/.test(import.meta.url)",
  'ownPath.endsWith(".ts")',
  "import.meta.env.MODE",
  "process.env.VITEST",
  'process.env["NODE_ENV"]',
])("would refuse %s", (code) => {
  expect(code).toMatch(TEST_MODE);
});
