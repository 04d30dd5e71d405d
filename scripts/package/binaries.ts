import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { glob } from "tinyglobby";
import type { Target } from "./targets.js";

/** The system and processor that an ELF, Mach-O or PE header names, as in `linux-x64`. */
export function platformOf(binary: Buffer): string {
  const named = (os: string, machine: number, x64: number, arm64: number): string =>
    `${os}-${{ [x64]: "x64", [arm64]: "arm64" }[machine] ?? machine}`;
  if (binary.readUInt32BE(0) === 0x7f454c46) return named("linux", binary.readUInt16LE(18), 0x3e, 0xb7);
  if (binary.readUInt32LE(0) === 0xfeedfacf)
    return named("darwin", binary.readUInt32LE(4), 0x1000007, 0x100000c);
  if (binary.toString("latin1", 0, 2) !== "MZ") return "unknown";
  return named("win32", binary.readUInt16LE(binary.readUInt32LE(0x3c) + 4), 0x8664, 0xaa64);
}

/** Most downloads cannot be run where they are built, so a missing or foreign binary has to be caught here. */
export async function checkBinaries(program: string, { os, cpu }: Target): Promise<void> {
  const files = await glob(["runtime/node{,.exe}", "**/*.node"], { cwd: program });
  for (const needed of ["runtime/node", "better-sqlite3", "keyring"]) {
    if (!files.some((file) => file.includes(needed)))
      throw new Error(`There is no ${needed} for ${os}-${cpu}.`);
  }
  for (const file of files) {
    const found = platformOf(await readFile(join(program, file)));
    if (found !== `${os}-${cpu}`) throw new Error(`${file} is for ${found}, not for ${os}-${cpu}.`);
  }
}
