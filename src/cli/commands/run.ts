import { type Command, InvalidArgumentError, Option } from "commander";
import type { ZodType } from "zod/v3";
import { UsageError } from "../../errors.js";
import { examples, parseCount } from "../options.js";

/** Everything is recorded before it is done, so whatever will not end in time is safe to leave. */
const STOP_LIMIT_MS = 4000;

interface Options {
  account?: string[];
  api: boolean;
  apiPort?: number;
  apiListen?: string;
  apiHost?: string[];
}

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function parsePort(text: string): number {
  const port = parseCount(text);
  if (port < 1 || port > 65_535) throw new InvalidArgumentError("Give a port from 1 to 65535.");
  return port;
}

async function checkListening({
  apiListen,
  apiHost,
}: Options): Promise<{ apiListen?: string; apiHosts?: string[] }> {
  const { hostName, listenAddress } = await import("../../config/schema/api.js");
  const checked = (flag: string, schema: ZodType<string>, given: string): string => {
    const { data, error } = schema.safeParse(given);
    if (data === undefined) throw new UsageError(`${flag} ${error?.issues[0]?.message}.`);
    return data;
  };
  return {
    apiListen: apiListen === undefined ? undefined : checked("--api-listen", listenAddress, apiListen),
    apiHosts: apiHost?.map((host) => checked("--api-host", hostName, host)),
  };
}

async function run(options: Options, command: Command): Promise<void> {
  const { account: only = [], api, apiPort } = options;
  // First, so that a signal during start-up also ends it cleanly.
  const stopSignal = new Promise<string>((resolve) => {
    for (const signal of ["SIGTERM", "SIGINT"]) process.on(signal, resolve);
  });
  const { setTimeout: sleep } = await import("node:timers/promises");
  const { pickAccounts } = await import("../../config/settings.js");
  const { ProcessLock } = await import("../../daemon/process-lock.js");
  const { Daemon } = await import("../../daemon/daemon.js");
  const { log, stopLogging } = await import("../../log/log.js");
  const { notice } = await import("../output.js");
  const { startSession } = await import("../session.js");

  const listening = await checkListening(options);
  // Before logging starts, which would reset the error count of a daemon that is already running.
  const processLock = new ProcessLock(only);
  const settings = await startSession(command, { daemon: true });
  for (const name of only) pickAccounts(settings, name);
  const daemon = new Daemon(settings, processLock, {
    version: command.parent?.version() ?? "",
    only,
    doctor: async () => {
      const { isServiceInstalled } = await import("../../service/service.js");
      return (await import("../../doctor/for-page.js")).doctorForPage(isServiceInstalled());
    },
    api,
    apiPort,
    ...listening,
  });
  if (Object.keys(settings.accounts).length === 0)
    notice('There is no account yet. Add one with "spambroom open" or "spambroom setup".');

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
    .description("the daemon: sweep mail as it arrives, and serve the page and the Thunderbird add-on")
    .option("--account <name>", "serve only this account; may be repeated", collect)
    .addOption(
      new Option("--api-port <port>", "serve the API here instead of on api.port")
        .argParser(parsePort)
        .conflicts("api"),
    )
    .option("--api-listen <address>", "listen here too, in place of api.listen")
    .option(
      "--api-host <name>",
      "a name that a TLS proxy serves the page under, in place of api.hosts; may be repeated",
      collect,
    )
    .option("--no-api", "do not serve the page and the API, for a further daemon beside the first")
    .addHelpText(
      "after",
      examples("spambroom run", "spambroom run -v", "spambroom run --account work --account club --no-api"),
    )
    .action(run);
}
