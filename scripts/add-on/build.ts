import { build } from "esbuild";
import { zipSync } from "fflate";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { glob } from "tinyglobby";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const PLUGIN = join(ROOT, "plugin");
const PAGES = ["popup", "dashboard", "welcome", "many"];

export const XPI = join(ROOT, "dist", "spambroom.xpi");

/** The add-on's files, by their path in the archive. */
async function addOnFiles(): Promise<Record<string, Uint8Array>> {
  const { outputFiles } = await build({
    absWorkingDir: PLUGIN,
    entryPoints: [
      { in: "background/main.ts", out: "background" },
      ...PAGES.map((page) => ({ in: `pages/${page}/main.ts`, out: page })),
      ...PAGES.map((page) => ({ in: `pages/${page}/style.css`, out: page })),
    ],
    outdir: ".",
    write: false,
    bundle: true,
    format: "iife",
    target: "firefox140",
    logLevel: "warning",
  });
  const files: Record<string, Uint8Array> = {};
  for (const name of ["manifest.json", "LICENSE"]) files[name] = await readFile(join(ROOT, name));
  for (const { path, contents } of outputFiles) files[basename(path)] = contents;
  for (const page of PAGES) files[`${page}.html`] = await readFile(join(PLUGIN, "pages", page, "page.html"));
  for (const path of (await glob(["_locales/*/messages.json", "icons/*"], { cwd: PLUGIN })).sort()) {
    files[path] = await readFile(join(PLUGIN, path));
  }
  return files;
}

/** A fixed date makes the same files give the same archive. */
export async function writeArchive(path: string, files: Record<string, Uint8Array>): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, zipSync(files, { mtime: new Date(2000, 0, 1) }));
}

export async function buildAddOn(): Promise<void> {
  await writeArchive(XPI, await addOnFiles());
}
