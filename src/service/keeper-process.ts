// Usage: node keeper-process.js FILE. See `keeper.ts`.
import { type ChildProcess, spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { tryLock } from "../store/lock.js";
import type { KeeperOrders } from "./keeper.js";

/** Whoever asks whether a keeper runs holds the lock for a moment. */
const LOCK_WAIT_MS = 1000;
const FIRST_PAUSE_MS = 1000;
const LONGEST_PAUSE_MS = 30_000;

const { node, args, env, lockFile, pidFile } = JSON.parse(
  readFileSync(process.argv[2] ?? "", "utf8"),
) as KeeperOrders;
if (!tryLock(lockFile, LOCK_WAIT_MS)) process.exit();
writeFileSync(pidFile, String(process.pid), { mode: 0o600 });
// Through `process.env`, which knows that on Windows "Path" and "PATH" are one variable.
Object.assign(process.env, env);

let daemon: ChildProcess | undefined;
let isStopping = false;

function keep(pauseMs: number): void {
  const startedAt = Date.now();
  // On Windows this gives the daemon a console without a window, which its own children then share.
  daemon = spawn(node, args, { cwd: homedir(), stdio: "ignore", windowsHide: true });
  daemon.on("error", () => process.exit(1));
  daemon.on("exit", (code) => {
    daemon = undefined;
    if (code === 0 || isStopping) process.exit();
    const waitMs = Date.now() - startedAt > LONGEST_PAUSE_MS ? FIRST_PAUSE_MS : pauseMs;
    setTimeout(() => keep(Math.min(waitMs * 2, LONGEST_PAUSE_MS)), waitMs);
  });
}

for (const signal of ["SIGTERM", "SIGINT", "SIGHUP"]) {
  process.on(signal, () => {
    isStopping = true;
    if (!daemon?.kill()) process.exit();
  });
}
keep(FIRST_PAUSE_MS);
