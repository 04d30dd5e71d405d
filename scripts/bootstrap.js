// Plain JavaScript with no imports from packages, since it runs before anything is installed.
// Usage: node scripts/bootstrap.js [SCRIPT [ARGUMENT…]]. Without a script it is npm's "prepare" step.
import { spawn } from "node:child_process";
import { statSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const changedAt = (file) => statSync(root + file, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function step(command, args, options = {}) {
  const child = spawn(command, args, { cwd: root, stdio: "inherit", ...options });
  // Ctrl+C reaches the child from the terminal; we only have to outlive it.
  const handlers = { SIGINT: () => undefined, SIGTERM: () => child.kill() };
  for (const [signal, handler] of Object.entries(handlers)) process.on(signal, handler);
  return new Promise((resolve) => {
    child.on("exit", (code) => {
      if (code !== 0) process.exit(code ?? 1);
      for (const [signal, handler] of Object.entries(handlers)) process.off(signal, handler);
      resolve();
    });
  });
}

const runScript = (name, args = []) =>
  step(process.execPath, ["--import", "tsx", `scripts/${name}.ts`, ...args]);

// Within a global install, npm hands down --global and --allow-scripts, and neither suits this install.
const npm = (...args) =>
  step("npm", [...args, "--include=dev", "--global=false", "--loglevel=error"], {
    env: { ...process.env, npm_config_allow_scripts: undefined },
    shell: process.platform === "win32",
  });

/** From Node 22 on, SQLite comes ready-made. src/store/sqlite.ts chooses in the same way. */
const needsBuiltSqlite = Number(process.versions.napi) < 10;

/** Tried in a child, as Windows locks a loaded library. */
function sqliteLoads() {
  const trial = `new (require("${needsBuiltSqlite ? "better-sqlite3" : "better-sqlite3-13"}"))(":memory:")`;
  const child = spawn(process.execPath, ["--eval", trial], { cwd: root, stdio: "ignore" });
  return new Promise((resolve) => child.on("exit", (code) => resolve(code === 0)));
}

/** package.json bars npm from building it, since that would happen on every Node. */
async function buildSqlite() {
  if (!needsBuiltSqlite || (await sqliteLoads())) return;
  console.error("Node 20 needs SQLite built for it. If that takes a compiler, it takes about two minutes.");
  await npm("run", "install", "--prefix", "node_modules/better-sqlite3");
}

async function installAll() {
  // A checkout gives the files it writes times a moment apart, hence the slack.
  const isCurrent = changedAt("node_modules/.package-lock.json") >= changedAt("package-lock.json") - 1000;
  if (isCurrent && (await sqliteLoads())) return;
  console.error("Installing dependencies.");
  await npm("ci");
}

/** A global install from a git URL or a folder runs "prepare" without the development dependencies. */
async function installBuildTools() {
  if (changedAt("node_modules/tsx/package.json")) return;
  await npm("install", "--no-save", `--ignore-scripts=${isCopied}`);
}

// With --install-links, a copy gets installed that has an SQLite of its own.
const isCopied = process.env.npm_config_install_links === "true";
const [script, ...args] = process.argv.slice(2);
await (script ? installAll() : installBuildTools());
if (!isCopied) await buildSqlite();
await runScript("build");
if (script) await runScript(script, args);
