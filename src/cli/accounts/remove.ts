import { existsSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { accountFolder } from "../../config/paths.js";
import { accountSettings, loadSettings } from "../../config/settings.js";
import { runningDaemons } from "../../daemon/running-daemons.js";
import { notice, print } from "../output.js";
import { answerTo, Cancelled, hasTerminal } from "./ask.js";
import { nameProblem } from "../../setup/names.js";
import { eraseAccount } from "../../setup/remove.js";

const DAEMON_WAIT_MS = 15_000;

export async function removeAccount(name: string, { yes }: { yes?: boolean }): Promise<void> {
  const settings = loadSettings();
  // An interrupted removal leaves data without settings, and can be finished.
  const leftOver = !nameProblem(name, Object.keys(settings.accounts)) && existsSync(accountFolder(name));
  if (!leftOver) accountSettings(settings, name);
  if (!yes && hasTerminal()) {
    const { confirm } = await import("@clack/prompts");
    const message = `Erase the password, the history and all that was learned for "${name}"?`;
    if (!(await answerTo(confirm({ message, initialValue: false })))) throw new Cancelled();
  }
  const warning = await eraseAccount(name, () => daemonLetGo(name));
  if (warning) notice(warning);
  print(`Removed "${name}" with its password, history and model. Its mail was not touched.`);
}

async function daemonLetGo(name: string): Promise<void> {
  const deadline = Date.now() + DAEMON_WAIT_MS;
  while (Date.now() < deadline && runningDaemons().some(({ accounts }) => accounts.includes(name)))
    await sleep(100);
}
