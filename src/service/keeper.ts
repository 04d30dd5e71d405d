// The keeper is a small process that does what Task Scheduler and login items cannot: it gives the daemon its
// variables, and starts it again after a failure. `keeper-process.ts` is its program.
import { spawn } from "node:child_process";
import { existsSync, readFileSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { paths } from "../config/paths.js";
import { tryLock } from "../store/lock.js";
import type { Launch, ServiceFile } from "./definition.js";
import { endProcess } from "./stopping.js";

export interface KeeperOrders extends Launch {
  lockFile: string;
  pidFile: string;
}

function traces(): Pick<KeeperOrders, "lockFile" | "pidFile"> {
  const { data } = paths();
  return { lockFile: join(data, "keeper.lock"), pidFile: join(data, "keeper.pid") };
}

export function keeperFile(path: string, launch: Launch): ServiceFile {
  return { path, text: `${JSON.stringify({ ...launch, ...traces() } satisfies KeeperOrders, null, 2)}\n` };
}

export function keeperCommand({ node, args: [main = ""] }: Launch, file: string): [string, ...string[]] {
  return [node, join(dirname(main), "..", "service", "keeper-process.js"), file];
}

export function spawnKeeper(file: string): void {
  const [node, ...args] = keeperCommand(JSON.parse(readFileSync(file, "utf8")) as Launch, file);
  // A folder in use cannot be deleted on Windows, nor its drive ejected anywhere.
  spawn(node, args, { cwd: homedir(), detached: true, stdio: "ignore", windowsHide: true })
    // Whoever waits for the keeper reports that it did not start.
    .on("error", () => {})
    .unref();
}

export function isKeeperRunning(): boolean {
  const { lockFile, pidFile } = traces();
  if (!existsSync(pidFile)) return false;
  const free = tryLock(lockFile);
  free?.release();
  return !free;
}

/** Its daemon ends with it. */
export async function stopKeeper(): Promise<void> {
  const { pidFile } = traces();
  const pid = isKeeperRunning() ? Number(readFileSync(pidFile, "utf8")) : 0;
  if (pid > 0) await endProcess(pid, isKeeperRunning);
  if (existsSync(pidFile)) rmSync(pidFile);
}
