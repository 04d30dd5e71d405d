import type { Logger } from "winston";
import { LEVELS, type Level } from "../config/levels.js";
import type { LogSettings } from "../config/schema/log.js";
import { FileDestination } from "./file-destination.js";
import { createFormatter, type Entry } from "./format.js";
import { winston, winstonTransport } from "./libraries.js";
import type { LoggingOptions } from "./options.js";
import { writeToScreen } from "./stderr.js";
import { SyslogDestination } from "./syslog-destination.js";

/** `onScreen` marks what the user has seen already. */
type Routed = Entry & { onScreen?: boolean };

/** The screen, the file and syslog under one set of settings: which lines each takes, through a winston logger. */
export class Destinations {
  private readonly file?: FileDestination;
  private readonly syslog?: SyslogDestination;
  private readonly takes: Record<"screen" | "file" | "syslog", Level[]>;
  private readonly verbosity: number;
  private logger?: Logger;

  constructor(
    readonly settings: LogSettings,
    options: LoggingOptions,
  ) {
    const { screen, file, syslog } = settings;
    const asked = options.verbosity ?? 0;
    this.verbosity = Math.max(settings.verbosity, asked);
    const verbose = LEVELS.slice(0, LEVELS.indexOf("info") + 1 + this.verbosity);
    // A command prints its own results, which info lines would only repeat.
    const shown = options.daemon || asked > 0 ? verbose : LEVELS.slice(0, LEVELS.indexOf("info"));
    const forFile = verbose.filter((level) => file[level]);
    this.takes = {
      screen: [...shown.filter((level) => screen[level]), ...(file.enabled ? [] : forFile)],
      file: file.enabled ? forFile : [],
      syslog: syslog.enabled ? verbose.filter((level) => syslog[level]) : [],
    };
    const warn = (message: string): Entry => ({ level: "warn", message, fields: {}, time: Date.now() });
    if (file.enabled) {
      // Shown whatever the switches say, since nothing else would tell that the log is missing.
      const show = (message: string): void =>
        writeToScreen(createFormatter(settings, { stacks: false })(warn(message)));
      this.file = new FileDestination(settings, show);
    }
    if (syslog.enabled) this.syslog = new SyslogDestination(syslog, (message) => this.write(warn(message)));
  }

  enabled(level: Level): boolean {
    const { screen, file, syslog } = this.takes;
    return file.includes(level) || screen.includes(level) || syslog.includes(level);
  }

  write(entry: Routed): void {
    this.logger ??= this.createLogger();
    this.logger.write(entry);
  }

  emptyFile(): void {
    this.file?.empty();
  }

  async rotateFile(): Promise<void> {
    await this.file?.rotate();
  }

  async close(): Promise<void> {
    // Syslog first, since its failure is a line for the file.
    await this.file?.flush();
    await this.syslog?.close();
    await this.file?.close();
  }

  flushNow(): void {
    this.file?.flushNow();
  }

  private createLogger(): Logger {
    const { settings, file, syslog } = this;
    const Transport = winstonTransport();
    const transport = (levels: Level[], write: (entry: Routed) => void): InstanceType<typeof Transport> =>
      new Transport({
        log(entry: Routed, done) {
          if (levels.includes(entry.level)) write(entry);
          done();
        },
      });

    const full = createFormatter(settings, { stacks: true });
    const brief = createFormatter(settings, { stacks: false });
    const forScreen = (entry: Entry): string =>
      (entry.level === "fatal" || this.verbosity > 0 || !file ? full : brief)(entry);
    const transports = [
      transport(this.takes.screen, (entry) => entry.onScreen || writeToScreen(forScreen(entry))),
    ];
    if (file) transports.push(transport(this.takes.file, (entry) => file.write(full(entry))));
    if (syslog) {
      // Syslog's own header has the time, the type and the process id.
      const format = createFormatter(
        { ...settings, template: "{prefix} [{account}] {message}" },
        { stacks: false },
      );
      transports.push(transport(this.takes.syslog, (entry) => syslog.write(entry.level, format(entry))));
    }
    return winston().createLogger({
      levels: Object.fromEntries(LEVELS.map((level, rank) => [level, rank])),
      level: "trace",
      // Each transport lays out its own line.
      format: { transform: (info) => info },
      transports,
    });
  }
}
