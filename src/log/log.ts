import { LEVELS, type Level } from "../config/levels.js";
import type { Settings } from "../config/settings.js";
import type { Fields } from "./format.js";
import type { FatalHandler, Logging } from "./logging.js";
import type { LoggingOptions } from "./options.js";

type Write = (message: string, fields?: Fields) => void;

/** `fatal` also ends the process with a failure, once the line is written. */
export interface Log extends Record<Level, Write> {
  forAccount(name: string): Log;
  /** Whether a line of this type would go anywhere; for callers to whom making it is costly. */
  enabled(level: Level): boolean;
}

let logging: Logging | undefined;
let fatalHandler: FatalHandler | undefined;

function createLog(account?: string): Log {
  const writers = LEVELS.map((level) => {
    const write: Write = (message, fields = {}) => logging?.write({ level, account, message, fields }, write);
    return [level, write];
  });
  return {
    ...(Object.fromEntries(writers) as Record<Level, Write>),
    forAccount: createLog,
    enabled: (level) => logging?.enabled(level) ?? false,
  };
}

/** Does nothing until logging is started. */
export const log = createLog();

export async function startLogging(
  settings: Pick<Settings, "log">,
  options: LoggingOptions = {},
): Promise<void> {
  const { Logging } = await import("./logging.js");
  await stopLogging();
  logging = new Logging(settings.log, options, async (message) => fatalHandler?.(message));
}

/**
 * Resolves once every line is written. `failure` is the error that ends the command, which the caller has
 * shown to the user: it goes to the file and syslog only, and in a daemon it counts as fatal.
 */
export async function stopLogging(failure?: unknown): Promise<void> {
  const stopping = logging;
  await stopping?.stop(failure);
  if (logging === stopping) logging = undefined;
}

export function setFatalHandler(handler: FatalHandler | undefined): void {
  fatalHandler = handler;
}

/** Starts the account's count of errors per sweep afresh. */
export function markSweepStart(account: string): void {
  logging?.markSweepStart(account);
}
