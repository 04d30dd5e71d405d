import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import { UserError } from "../errors.js";
import type { Progress } from "../progress.js";
import type { BuildReport } from "./build-process.js";
import type { BuildJob } from "./build.js";

export interface RebuildOptions {
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
}

/** Each build takes a core and, for a large mailbox, some hundred megabytes. Further ones queue. */
const MAX_RUNNING = 2;

let running = 0;
const queue: (() => void)[] = [];

/**
 * Runs `buildCheckpoint` in a child process: this one stays responsive, and the memory goes back to the
 * system afterwards. When `signal` aborts, the child is killed and the old checkpoint stays.
 */
export async function buildInBackground(job: BuildJob, options: RebuildOptions): Promise<number> {
  if (running >= MAX_RUNNING) await new Promise<void>((resolve) => queue.push(resolve));
  else running++;
  try {
    options.signal?.throwIfAborted();
    return await runChild(job, options);
  } finally {
    const next = queue.shift();
    if (next) next();
    else running--;
  }
}

function runChild(job: BuildJob, { onProgress, signal }: RebuildOptions): Promise<number> {
  const program = fileURLToPath(new URL("build-process.js", import.meta.url));
  const child = fork(program, [JSON.stringify({ ...job, parent: process.pid })], {
    execArgv: [],
    stdio: ["ignore", "ignore", "pipe", "ipc"],
    signal,
    killSignal: "SIGKILL",
  });
  return new Promise((resolve, reject) => {
    let last: BuildReport | undefined;
    let complaints = "";
    child.stderr?.on("data", (text: Buffer) => (complaints = (complaints + text.toString()).slice(-2000)));
    child.on("message", (report: BuildReport) => {
      if ("progress" in report) onProgress?.(report.progress);
      else last = report;
    });
    child.on("error", (error) => {
      if (!signal?.aborted) reject(error);
    });
    child.on("close", (code, killedBy) => {
      if (last && "damaged" in last) resolve(last.damaged);
      else if (signal?.aborted) reject(signal.reason as Error);
      else if (last && "failure" in last) reject(new (last.forUser ? UserError : Error)(last.failure));
      else {
        const advice = "Nothing learned was lost. If memory ran out, lower the setting maxExamples.";
        const ending = killedBy ?? `exit code ${code}`;
        reject(
          new UserError(`Building the model ended early (${ending}).\n${advice}\n${complaints}`.trimEnd()),
        );
      }
    });
  });
}
