import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Dependency } from "./dependencies.js";
import { NODE_VERSION } from "./targets.js";

/** The licence of Node.js and of every package in the program's folder, as one text. */
export async function thirdPartyLicenses(program: string, dependencies: Dependency[]): Promise<string> {
  const parts = [`Node.js ${NODE_VERSION}\n\nSee runtime/LICENSE.`];
  for (const { name, version, license, path } of dependencies) {
    const files = (await readdir(join(program, path))).filter((file) =>
      /^(licen[cs]e|copying|notice)/i.test(file),
    );
    const texts = await Promise.all(files.map((file) => readFile(join(program, path, file), "utf8")));
    parts.push([`${name} ${version}${license ? ` (${license})` : ""}`, ...texts].join("\n\n").trim());
  }
  return `${parts.join(`\n\n${"-".repeat(80)}\n\n`)}\n`;
}
