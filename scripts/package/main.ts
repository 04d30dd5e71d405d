// `npm run package` makes every download in release/; `npm run package -- linux-x64` makes those named.
import { createHash } from "node:crypto";
import { copyFile, readdir, readFile, stat, writeFile } from "node:fs/promises";
import { join, relative } from "node:path";
import { buildDownload } from "./build.js";
import { type TargetName, TARGETS } from "./targets.js";

const RELEASE = "release";
const CHECKSUMS = "SHA256SUMS";

const known = Object.keys(TARGETS);
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !known.includes(name));
if (unknown !== undefined) {
  console.error(`There is no target "${unknown}". Choose from ${known.join(", ")}.`);
  process.exit(2);
}

for (const name of asked.length > 0 ? asked : known) {
  const file = await buildDownload(name as TargetName, RELEASE);
  console.log(`${relative(".", file)}  ${Math.round((await stat(file)).size / 1e6)} MB`);
}
await copyFile("dist/spambroom.xpi", join(RELEASE, "spambroom.xpi"));

let sums = "";
for (const name of (await readdir(RELEASE))
  .filter((name) => /^spambroom.*\.(exe|zip|gz|xpi)$/.test(name))
  .sort()) {
  sums += `${createHash("sha256")
    .update(await readFile(join(RELEASE, name)))
    .digest("hex")}  ${name}\n`;
}
await writeFile(join(RELEASE, CHECKSUMS), sums);
console.log(`The checksums are in ${join(RELEASE, CHECKSUMS)}. The downloads are not signed.`);
