import { existsSync, mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { DomUtils, parseDocument } from "htmlparser2";
import { globSync } from "tinyglobby";
import { afterAll, beforeAll, expect, it, vi } from "vitest";
import { checkBinaries, platformOf } from "../../scripts/package/binaries.js";
import { buildDownload } from "../../scripts/package/build.js";
import { TARGETS } from "../../scripts/package/targets.js";
import { mustRun } from "../../scripts/support/processes.js";
import { downloadIn } from "../../src/service/download.js";
import { addToMenu, removeFromMenu } from "../../src/service/menu.js";
import { isInPlace, placementOf, putInPlace } from "../../src/service/placement.js";

// Nothing in it can run here, so it is unpacked and read.
const root = mkdtempSync(join(tmpdir(), "macos-"));
const contents = join(root, "AppTranslocation/Spambroom.app/Contents");
const program = join(contents, "Resources/program");
const modeOf = (file: string) => statSync(file).mode & 0o777;

function plistValue(folder: string, key: string) {
  const plist = parseDocument(readFileSync(join(folder, "Info.plist"), "utf8"), { xmlMode: true });
  const found = DomUtils.getElementsByTagName("key", plist).find((tag) => DomUtils.textContent(tag) === key);
  return DomUtils.textContent(DomUtils.nextElementSibling(found));
}

beforeAll(async () => {
  await mustRun("unzip", [
    "-q",
    await buildDownload("macos-arm64", root),
    "-d",
    join(root, "AppTranslocation"),
  ]);
}, 600_000);

afterAll(() => {
  vi.unstubAllEnvs();
  rmSync(root, { recursive: true });
});

it("is an app whose plist names what is there", async () => {
  const starter = join(contents, "MacOS", plistValue(contents, "CFBundleExecutable"));
  const executables = [starter, join(program, "runtime/node"), join(program, "bin/spambroom")];
  expect(executables.map(modeOf)).toEqual([0o755, 0o755, 0o755]);
  await mustRun("sh", ["-n", starter]);
  expect(plistValue(contents, "CFBundleVersion")).toBe(downloadIn(program).version);
  const icon = readFileSync(join(contents, "Resources", plistValue(contents, "CFBundleIconFile")));
  expect([icon.toString("latin1", 0, 4), icon.readUInt32BE(4)]).toEqual(["icns", icon.length]);
});

it("holds three binaries, all for its own platform", async () => {
  const binaries = globSync(["runtime/node", "**/*.{node,exe,dll,so}"], { cwd: program, absolute: true });
  expect(binaries.map((file) => platformOf(readFileSync(file)))).toEqual(Array(3).fill("darwin-arm64"));
  await expect(checkBinaries(program, TARGETS["macos-x64"])).rejects.toThrow("not for darwin-x64");
});

it("copies itself to the user's Applications, beside an app that removes it", async () => {
  for (const name of ["HOME", "PATH", "SPAMBROOM_HOME", "XDG_CONFIG_HOME"]) vi.stubEnv(name, root);
  const download = downloadIn(program);
  const placement = placementOf(download, "darwin");
  expect(isInPlace(placement)).toBe(false);
  await putInPlace(download, placement);
  expect(placement.to).toBe(join(root, "Applications/Spambroom.app"));
  expect(modeOf(join(placement.to, "Contents/MacOS/Spambroom"))).toBe(0o755);
  expect(isInPlace(placementOf(downloadIn(placement.folder), "darwin"))).toBe(true);

  await addToMenu(placement.folder, "darwin");
  const remover = join(root, "Applications/Remove Spambroom.app/Contents");
  const script = join(remover, "MacOS", plistValue(remover, "CFBundleExecutable"));
  expect(readFileSync(script, "utf8")).toContain(`'${placement.folder}/bin/spambroom' service uninstall`);
  await removeFromMenu(placement.folder, "darwin");
  expect(existsSync(remover)).toBe(false);
});

it("stays where it is once dragged to /Applications", () => {
  const folder = "/Applications/Spambroom.app/Contents/Resources/program";
  expect(placementOf({ ...downloadIn(program), folder }, "darwin").folder).toBe(folder);
});
