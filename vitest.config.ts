import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { defineConfig, type Plugin } from "vitest/config";

const SOURCE = fileURLToPath(new URL("src", import.meta.url));

/**
 * Source files find the programs of their child processes and worker threads through `import.meta.url`, and Node
 * cannot start TypeScript. So under test each source file is given the URL of its built form in `dist/`.
 */
const builtUrls: Plugin = {
  name: "built-urls",
  transform(code, file) {
    const path = relative(SOURCE, file);
    if (path.startsWith("..") || !code.includes("import.meta.url")) return;
    const built = new URL(`dist/${path.replace(/\.ts$/, ".js")}`, import.meta.url);
    // No line moves, so the source map stays good.
    return { code: code.replaceAll("import.meta.url", JSON.stringify(built.href)), map: null };
  },
};

// Generous, since a limit here only has to end a hang; no test measures time.
const limits = { testTimeout: 120_000, hookTimeout: 120_000 };

/** Folders of `test/` that need more than the rest. Each is a stage of its own in `scripts/test.ts`. */
const APART = ["web", "thunderbird", "downloads", "windows"];

export default defineConfig({
  test: {
    maxWorkers: 3,
    projects: [
      { name: "core", include: ["test/**/*.test.ts"], exclude: APART.map((name) => `test/${name}/**`) },
      ...APART.map((name) => ({ name, include: [`test/${name}/**/*.test.ts`] })),
    ].map((project) => ({ plugins: [builtUrls], test: { ...project, ...limits } })),
  },
});
