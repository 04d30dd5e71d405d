import { existsSync } from "node:fs";
import { mkdir, rm, writeFile } from "node:fs/promises";
import { homedir, userInfo } from "node:os";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { paths } from "../config/paths.js";
import { messageOf, UserError } from "../errors.js";
import { printable } from "../printable.js";
import type { Launch, ServiceDefinition } from "./definition.js";
import { isKeeperRunning, spawnKeeper, stopKeeper } from "./keeper.js";
import { lastingPath } from "./lasting-path.js";
import { launchdService } from "./launchd.js";
import { agentAtNextLogin, autostartEntry, runKey } from "./login-item.js";
import { callAll } from "./manager-calls.js";
import { stopDaemons, waitUntil } from "./stopping.js";
import { systemdService } from "./systemd.js";
import { scheduledTask } from "./task-scheduler.js";

/** What decides where the settings are, which certificates count, and how a password command is found. */
const CARRIED_VARIABLES = [
  "XDG_CONFIG_HOME",
  "XDG_DATA_HOME",
  "XDG_STATE_HOME",
  "NODE_EXTRA_CA_CERTS",
  "PATH",
];
const KEEPER_WAIT_MS = 20_000;

const configHome = (): string => process.env.XDG_CONFIG_HOME || join(homedir(), ".config");

/** How to run a command of this installation, with this home, from outside the user's shell. */
export function currentLaunch(command: string): Launch {
  const env: Record<string, string> = {};
  if (process.env.SPAMBROOM_HOME) env.SPAMBROOM_HOME = resolve(process.env.SPAMBROOM_HOME);
  for (const name of CARRIED_VARIABLES) if (process.env[name]) env[name] = process.env[name];
  const node = lastingPath(process.execPath);
  const script = lastingPath(fileURLToPath(new URL("../cli/main.js", import.meta.url)));
  const unwritable = [node, script, ...Object.values(env)].find((text) => /\p{Cc}/u.test(text));
  if (unwritable) {
    throw new UserError(
      `A service cannot use "${printable(unwritable)}", which holds a control character.\nRename that folder.`,
    );
  }
  return { node, args: [script, command], env };
}

/** The service that runs this installation of Spambroom with this home. */
export function serviceDefinition(platform = process.platform): ServiceDefinition {
  const launch = currentLaunch("run");
  switch (platform) {
    case "linux":
      return systemdService(launch, configHome());
    case "darwin":
      return launchdService(launch, homedir(), userInfo().uid);
    case "win32": {
      const user = [process.env.USERDOMAIN, userInfo().username].filter(Boolean).join("\\");
      return scheduledTask(launch, paths().config, user);
    }
    default:
      throw new UserError(
        `Spambroom knows no service manager for ${platform}.\nHave your system start "spambroom run" at login.`,
      );
  }
}

/** What starts Spambroom at login where the service manager is missing or refuses. */
export function loginItemDefinition(platform = process.platform): ServiceDefinition {
  const launch = currentLaunch("run");
  const file = join(paths().config, "login-launch.json");
  if (platform === "win32") return runKey(launch, file);
  if (platform === "darwin") return agentAtNextLogin(launch, file, serviceDefinition(platform));
  return autostartEntry(launch, file, configHome());
}

function installedServices(platform = process.platform): ServiceDefinition[] {
  return [serviceDefinition, loginItemDefinition].flatMap((define) => {
    try {
      const service = define(platform);
      return existsSync(service.files[0].path) ? [service] : [];
    } catch (error) {
      // Where no service can be defined, none was installed.
      if (error instanceof UserError) return [];
      throw error;
    }
  });
}

export function isServiceInstalled(): boolean {
  return installedServices().length > 0;
}

async function removeFiles({ files }: ServiceDefinition): Promise<void> {
  for (const { path } of files) await rm(path, { force: true });
}

async function startUp({ start, keeper, manager }: ServiceDefinition): Promise<void> {
  // A keeper that runs has read the earlier definition.
  await stopKeeper();
  await callAll(start);
  if (!keeper) return;
  if (keeper.startedBy === "spambroom") spawnKeeper(keeper.file);
  // "schtasks /Run" reports success once it has asked, whatever becomes of the task.
  if (!(await waitUntil(isKeeperRunning, KEEPER_WAIT_MS)))
    throw new UserError(`${manager} did not start it.`);
}

/** Installs the service, or renews it, and starts it. Gives the lines to show. */
export async function installService(service?: ServiceDefinition): Promise<string[]> {
  if (!service) return installManagedService();
  const [main] = service.files;
  const isRenewal = existsSync(main.path);
  for (const { path, text, encoding } of service.files) {
    await mkdir(dirname(path), { recursive: true, mode: 0o700 });
    await writeFile(path, text, { encoding, mode: 0o600 });
  }
  try {
    await startUp(service);
  } catch (error) {
    if (!isRenewal) await abandon(service);
    throw new UserError(
      `${messageOf(error)}\nThe service was not started. Run this from a normal login session, or have your system start "spambroom run".`,
    );
  }
  return [
    `Spambroom is started, and ${service.manager} starts it at every login (${main.path}).`,
    ...service.advice,
  ];
}

/** Takes back whatever the manager accepted of a service that does not work. */
async function abandon(service: ServiceDefinition): Promise<void> {
  await callAll(service.stop.map((call) => ({ ...call, mayFail: true })));
  await removeFiles(service);
}

/** Installs the service with the system's manager, in place of a login item. */
async function installManagedService(): Promise<string[]> {
  const loginItem = loginItemDefinition();
  const hadLoginItem = existsSync(loginItem.files[0].path);
  if (hadLoginItem) await abandon(loginItem);
  try {
    return await installService(serviceDefinition());
  } catch (error) {
    if (hadLoginItem) await installService(loginItem);
    throw error;
  }
}

/** Installs the service with the system's manager or, failing that, as a login item. */
export async function installAnyService(platform = process.platform): Promise<string[]> {
  for (const earlier of installedServices(platform)) await abandon(earlier);
  try {
    return await installService(serviceDefinition(platform));
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const [cause] = error.message.split("\n");
    return [
      `No service manager took Spambroom: ${cause}`,
      ...(await installService(loginItemDefinition(platform))),
    ];
  }
}

export async function uninstallService(...services: ServiceDefinition[]): Promise<string[]> {
  const installed =
    services.length > 0 ? services.filter(({ files }) => existsSync(files[0].path)) : installedServices();
  if (installed.length === 0) return ["The service is not installed."];
  for (const service of installed) {
    try {
      await callAll(service.stop);
    } catch (error) {
      throw new UserError(
        `${messageOf(error)}\nThe service is still installed. Run this from a normal login session, or delete ${service.files[0].path}.`,
      );
    }
    await stopKeeper();
    await removeFiles(service);
    await callAll(service.forget);
  }
  return ["The service is stopped and removed. Settings and what was learned are kept."];
}

/** Removes the service even if its manager objects, and ends every daemon of this home, whoever started it. */
export async function stopEverything(): Promise<void> {
  for (const service of installedServices()) {
    await abandon(service);
    await callAll(service.forget);
  }
  await stopKeeper();
  await stopDaemons();
}
