import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterEach, beforeEach, expect, it } from "vitest";
import { run } from "../../scripts/support/processes.js";

// Nothing is installed or built: npm and tsx are stand-ins that say how they were called.
let clone: string;

function write(file: string, text: string) {
  mkdirSync(dirname(join(clone, file)), { recursive: true });
  writeFileSync(join(clone, file), text, { mode: 0o755 });
}

function installed(sqlite: string) {
  write("node_modules/.package-lock.json", "{}");
  for (const name of ["better-sqlite3", "better-sqlite3-13"])
    write(`node_modules/${name}/index.js`, `module.exports = function () { ${sqlite} };`);
  write("node_modules/tsx/package.json", `{ "exports": "./index.js" }`);
  write("node_modules/tsx/index.js", `console.log("ran", process.argv[1].split("/").pop()); process.exit();`);
}

async function bootstrap(args: string[], env = {}) {
  const options = { env: { PATH: join(clone, "bin"), ...env } };
  return (await run(process.execPath, [join(clone, "scripts/bootstrap.mjs"), ...args], options)).stdout;
}

beforeEach(() => {
  clone = mkdtempSync(join(tmpdir(), "clone-"));
  cpSync("scripts/bootstrap.js", join(clone, "scripts/bootstrap.mjs"));
  write("package-lock.json", "{}");
  write("bin/npm", `#!/bin/sh\necho "npm $* [$npm_config_allow_scripts]"\nexit 1\n`);
});
afterEach(() => rmSync(clone, { recursive: true }));

it("fetches the build tools into the clone when a global install from git left them out", async () => {
  const handedDown = {
    npm_config_global: "true",
    npm_config_install_links: "true",
    npm_config_allow_scripts: "better-sqlite3",
  };
  expect(await bootstrap([], handedDown)).toMatch(
    /^npm install --no-save --ignore-scripts=true --include=dev --global=false .* \[\]/,
  );
});

it("only builds and runs when all is installed", async () => {
  installed("");
  expect(await bootstrap([])).toBe("ran build.ts\n");
  expect(await bootstrap(["start"])).toBe("ran build.ts\nran start.ts\n");
});

it.each([
  [9, /^npm run install --prefix node_modules\/better-sqlite3 /],
  [10, /^ran build.ts/],
])("builds SQLite only for a Node that has none ready-made: Node-API %i", async (napi, output) => {
  installed(`throw new Error("Could not locate the bindings file")`);
  write("node.cjs", `Object.defineProperty(process.versions, "napi", { value: "${napi}" });`);
  expect(await bootstrap([], { NODE_OPTIONS: `--require ${join(clone, "node.cjs")}` })).toMatch(output);
});

it("has no dependency that must be built", () => {
  const { packages } = JSON.parse(readFileSync("package-lock.json", "utf8"));
  const built = Object.entries(packages).filter(([, { hasInstallScript, dev }]) => hasInstallScript && !dev);
  expect(built.map(([path, { optional }]) => [path, optional])).toEqual([
    ["node_modules/better-sqlite3", true],
  ]);
  expect(JSON.parse(readFileSync("package.json", "utf8")).allowScripts["better-sqlite3"]).toBe(false);
});

it("installs again when SQLite does not load in this Node", async () => {
  installed(`throw new Error("NODE_MODULE_VERSION")`);
  expect(await bootstrap(["start"])).toMatch(/^npm ci /);
});
