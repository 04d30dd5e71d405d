import { fork } from "node:child_process";
import { fileURLToPath } from "node:url";
import { UserError } from "../errors.js";
import type { Account } from "../sweep/account.js";
import type { TrainOptions } from "../sweep/train.js";
import type { TrainingJob, TrainingReport } from "./training-process.js";

/**
 * Trains in a child process, on a connection of its own. Reading thousands of messages here would slow the API and
 * other accounts, and leave the daemon twice its size. An abort ends the child; the next training resumes its work.
 */
export async function trainInBackground(account: Account, options: TrainOptions): Promise<void> {
  const { rebuild, signal, onProgress } = options;
  const program = fileURLToPath(new URL("training-process.js", import.meta.url));
  const child = fork(program, { execArgv: [], stdio: ["ignore", "ignore", "inherit", "ipc"], signal });
  child.send({ settings: account.settings, rebuild } satisfies TrainingJob);
  await new Promise<void>((resolve, reject) => {
    let failure: string | undefined;
    child.on("message", (report: TrainingReport) => {
      if ("progress" in report) onProgress?.(report.progress);
      else failure = report.failure;
    });
    child.on("error", reject);
    child.on("close", (code, killedBy) => {
      if (code === 0) return resolve();
      const ending = killedBy ?? `exit code ${code}`;
      reject(
        new UserError(failure ?? `The training ended early (${ending}).\nIt will resume where it stopped.`),
      );
    });
  });
  // Only now, so that the memory of the two processes is never needed at once.
  if (account.model.needsRebuild) await account.model.rebuild({ signal, onProgress });
}
