import { build, type BuildOptions, type Plugin } from "esbuild";
import { chmod, rm } from "node:fs/promises";
import { relative, resolve, sep } from "node:path";
import { buildAddOn } from "./add-on/build.js";
import { buildPage } from "./build-page.js";

const CLI = resolve("src/cli");

const COMMON: BuildOptions = {
  outbase: "src",
  outdir: "dist",
  platform: "node",
  format: "esm",
  target: "node20",
  sourcemap: true,
  sourcesContent: false,
  logLevel: "warning",
};

/** Keeps out of the bundle what is loaded on demand, and all beyond `cli/`, whose state must exist only once. */
const onlyCommandDefinitions: Plugin = {
  name: "only-command-definitions",
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) => {
      const fromMain = relative(CLI, resolve(resolveDir, path)).replaceAll(sep, "/");
      const staysApart = kind === "dynamic-import" || fromMain.startsWith("../");
      return kind !== "entry-point" && staysApart ? { path: `./${fromMain}`, external: true } : undefined;
    });
  },
};

await rm("dist", { recursive: true, force: true });
// File for file, so that a command loads only what it uses.
await build({ ...COMMON, entryPoints: ["src/**/*.ts"] });
// Every start needs all the commands' definitions, and Node takes a millisecond for each file.
await build({
  ...COMMON,
  entryPoints: ["src/cli/main.ts"],
  bundle: true,
  packages: "external",
  plugins: [onlyCommandDefinitions],
});
await chmod("dist/cli/main.js", 0o755);
await buildPage();
await buildAddOn();
