import { build } from "esbuild";
import { copyFile } from "node:fs/promises";

/** What the daemon serves to a browser. `src/daemon/page/files.ts` names the same files. */
export async function buildPage(): Promise<void> {
  await build({
    entryPoints: ["web/browser/main.ts", "web/browser/style.css"].map((file) => ({ in: file, out: "page" })),
    outdir: "dist/web",
    bundle: true,
    format: "iife",
    target: ["chrome123", "firefox120", "safari17.5"],
    logLevel: "warning",
  });
  await copyFile("web/browser/index.html", "dist/web/index.html");
  await copyFile("plugin/icons/spambroom.svg", "dist/web/spambroom.svg");
}
