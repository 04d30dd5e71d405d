// The child process of `trainInBackground`.
import { once } from "node:events";
import { type AccountSettings, loadSettings } from "../config/settings.js";
import { messageOf } from "../errors.js";
import { startLogging, stopLogging } from "../log/log.js";
import type { Progress } from "../progress.js";
import { openAccount } from "../sweep/account.js";
import { trainAccount } from "../sweep/train.js";

export interface TrainingJob {
  settings: AccountSettings;
  rebuild?: boolean;
}

export type TrainingReport = { progress: Progress } | { failure: string };

function report(message: TrainingReport): Promise<unknown> {
  return new Promise((sent) => process.send?.(message, sent));
}

// The daemon was killed, and this process would keep the account locked.
process.on("disconnect", () => process.exit(1));
if (!process.connected) process.exit(1);
// A terminal sends these to the daemon too, which decides what they mean.
for (const signal of ["SIGINT", "SIGHUP"]) process.on(signal, () => {});

const [{ settings, rebuild }] = (await once(process, "message")) as [TrainingJob];
try {
  await startLogging(loadSettings());
} catch {
  // The settings file has a mistake, which the daemon reports. Without knowing what may be logged, log nothing.
}
try {
  const account = openAccount(settings);
  const onProgress = (progress: Progress): void => void report({ progress });
  await trainAccount(account, { rebuild, onProgress, leaveBuild: true }).finally(() => account.close());
} catch (error) {
  process.exitCode = 1;
  await report({ failure: messageOf(error) });
}
await stopLogging();
process.exit();
