import { type Command, InvalidArgumentError, Option } from "commander";
import { examples, parseCount } from "../options.js";

/** Everything is recorded before it is done, so whatever will not end in time is safe to leave. */
const STOP_LIMIT_MS = 4000;

interface Options {
  account?: string[];
  api: boolean;
  apiPort?: number;
}

function parsePort(text: string): number {
  const port = parseCount(text);
  if (port < 1 || port > 65_535) throw new InvalidArgumentError("Give a port from 1 to 65535.");
  return port;
}

async function run({ account: only = [], api, apiPort }: Options, command: Command): Promise<void> {
  // First, so that a signal during start-up also ends it cleanly.
  const stopSignal = new Promise<string>((resolve) => {
    for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, resolve);
  });
  const { setTimeout: sleep } = await import("node:timers/promises");
  const { pickAccounts } = await import("../../config/settings.js");
  const { ProcessLock } = await import("../../daemon/process-lock.js");
  const { Daemon } = await import("../../daemon/daemon.js");
  const { log, stopLogging } = await import("../../log/log.js");
  const { startSession } = await import("../session.js");

  // Before logging starts, which would reset the error count of a daemon that is already running.
  const processLock = new ProcessLock(only);
  const settings = await startSession(command, { daemon: true });
  for (const name of only.length > 0 ? only : [undefined]) pickAccounts(settings, name);
  const daemon = new Daemon(settings, processLock, {
    version: command.parent?.version() ?? "",
    only,
    api,
    apiPort,
  });

  log.info(`Stopping on ${await stopSignal}.`);
  await Promise.race([daemon.stop(), sleep(STOP_LIMIT_MS)]);
  processLock.release();
  await stopLogging();
  // A password command or a mail server that hangs must not keep the process alive.
  process.exit();
}

export function register(program: Command): void {
  program
    .command("run")
    .description("the daemon: sweep mail as it arrives, and serve the Thunderbird add-on")
    .option("--account <name>", "serve only this account; may be repeated", (name, names: string[] = []) => [
      ...names,
      name,
    ])
    .addOption(
      new Option("--api-port <port>", "serve the API here instead of on api.port")
        .argParser(parsePort)
        .conflicts("api"),
    )
    .option("--no-api", "do not serve the API, for a further daemon beside the first")
    .addHelpText(
      "after",
      examples("spambroom run", "spambroom run -v", "spambroom run --account work --account club --no-api"),
    )
    .action(run);
}
