import { setTimeout as sleep } from "node:timers/promises";
import { type DaemonState, runningDaemons } from "../daemon/running-daemons.js";
import { codeOf, messageOf, UserError } from "../errors.js";

const POLL_MS = 100;
/** A daemon ends within five seconds of being asked. */
const STOP_WAIT_MS = 10_000;

/** False if the time ran out. */
export async function waitUntil(isSo: () => boolean, limitMs: number): Promise<boolean> {
  const deadline = Date.now() + limitMs;
  while (!isSo()) {
    if (Date.now() >= deadline) return false;
    await sleep(POLL_MS);
  }
  return true;
}

/** `isAlive` goes by the process's lock, since an id outlives its process and is then used again. */
export async function endProcess(pid: number, isAlive: () => boolean): Promise<void> {
  const stuck = (why: string): UserError =>
    new UserError(
      `Spambroom's process ${pid} could not be ended: ${why}.\nRestart the computer and try again.`,
    );
  for (const signal of ["SIGTERM", "SIGKILL"]) {
    try {
      process.kill(pid, signal);
    } catch (error) {
      if (codeOf(error) !== "ESRCH") throw stuck(messageOf(error));
    }
    if (await waitUntil(() => !isAlive(), STOP_WAIT_MS)) return;
  }
  throw stuck("it does not respond");
}

export async function stopDaemons(daemons: DaemonState[] = runningDaemons()): Promise<void> {
  await Promise.all(
    daemons.map(({ pid }) => endProcess(pid, () => runningDaemons().some((daemon) => daemon.pid === pid))),
  );
}
