import { unzipSync } from "fflate";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { XPI } from "../../scripts/add-on/build.js";
import { writeSourceArchive } from "../../scripts/add-on/source-archive.js";
import { mustRun } from "../../scripts/support/processes.js";

test("passes web-ext lint, which objects only to the permissions that Firefox lacks", async () => {
  const flags = ["--source-dir", XPI, "--output", "json", "--no-config-discovery"];
  const output = await mustRun(process.execPath, ["node_modules/web-ext/bin/web-ext.js", "lint", ...flags], {
    env: { ...process.env, NO_UPDATE_NOTIFIER: "1" },
  });
  const { errors, warnings, notices } = JSON.parse(output);
  expect([...errors, ...notices]).toEqual([]);
  expect(warnings.map(({ message }) => /Invalid permissions "(\w+)"/.exec(message)?.[1] ?? message)).toEqual([
    "accountsRead",
    "messagesMove",
    "messagesRead",
    "messagesTags",
  ]);
});

test("builds byte for byte from its source archive", async () => {
  const folder = mkdtempSync(join(tmpdir(), "add-on-source-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  await writeSourceArchive(join(folder, "source.zip"));
  for (const [name, bytes] of Object.entries(unzipSync(readFileSync(join(folder, "source.zip"))))) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  // In place of "npm ci", which needs the network.
  symlinkSync(resolve("node_modules"), join(folder, "node_modules"));
  await mustRun("npm", ["run", "build"], { cwd: folder, env: { ...process.env, TZ: "Pacific/Auckland" } });
  expect(readFileSync(join(folder, "dist", "spambroom.xpi")).equals(readFileSync(XPI))).toBe(true);
});
