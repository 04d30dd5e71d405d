import { execFile } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";
import { codeOf, messageOf, UserError } from "../errors.js";
import { printable } from "../printable.js";
import type { ManagerCall } from "./definition.js";

const CALL_TIMEOUT_MS = 60_000;
const RETRY_MS = 1000;

async function call({ command, mayFail, attempts = 1 }: ManagerCall): Promise<void> {
  const [program = "", ...args] = command;
  try {
    await promisify(execFile)(program, args, { timeout: CALL_TIMEOUT_MS, windowsHide: true });
  } catch (error) {
    if (mayFail) return;
    const isMissing = codeOf(error) === "ENOENT";
    if (attempts > 1 && !isMissing) {
      await sleep(RETRY_MS);
      return call({ command, attempts: attempts - 1 });
    }
    const said = (error as { stderr?: string }).stderr?.trim() || messageOf(error);
    throw new UserError(
      `"${command.join(" ")}" failed: ${isMissing ? `${program} is not installed.` : printable(said)}`,
    );
  }
}

export async function callAll(calls: ManagerCall[]): Promise<void> {
  for (const each of calls) await call(each);
}
