import { isDeepStrictEqual } from "node:util";
import type { Level } from "../config/levels.js";
import type { LogSettings } from "../config/schema/log.js";
import { watchSettings } from "../config/settings.js";
import { messageOf } from "../errors.js";
import { Destinations } from "./destinations.js";
import { type Entry, fullMessage } from "./format.js";
import type { LoggingOptions } from "./options.js";
import { sourceOfCall } from "./source.js";
import { captureStderr } from "./stderr.js";
import { countError, flushTally, restartSweepTally, restartTally } from "./tally.js";
import { asksForSource } from "./template.js";

/** Runs between a fatal line and the end of the process. */
export type FatalHandler = (message: string) => Promise<void>;

type Line = Omit<Entry, "time" | "source"> & { onScreen?: boolean };

const FATAL_HANDLER_LIMIT_MS = 30_000;

/** Logging from start to stop: what the process's errors, signals and exit mean for it. */
export class Logging {
  private destinations: Destinations;
  /** Earlier destinations that are still writing what they were given. */
  private retiring = Promise.resolve();
  private readonly undo: (() => void)[] = [];
  private endCapture?: () => void;
  private guardsSignals = false;
  private dying?: Promise<never>;

  constructor(
    settings: LogSettings,
    private readonly options: LoggingOptions,
    private readonly onFatal: FatalHandler,
  ) {
    this.destinations = new Destinations(settings, options);
    this.followCaptureSetting();
    this.listen("uncaughtException", (error) =>
      this.write({
        level: "fatal",
        message: "Uncaught error",
        fields: { error: error ?? "no reason given" },
      }),
    );
    this.listen("warning", (warning) => {
      // Node prints it too, and a capture of that would be a second copy.
      if (!this.endCapture)
        this.write({ level: "warn", message: String(warning), fields: {}, onScreen: true });
    });
    this.listen("exit", () => this.destinations.flushNow());
    // A closed terminal or pipe is no reason to stop sweeping.
    this.listen("error", () => {}, process.stderr);
    if (options.daemon) this.startAsDaemon();
  }

  enabled(level: Level): boolean {
    return this.destinations.enabled(level);
  }

  /** The line's source is whatever called `callee`. */
  write(line: Line, callee?: (...args: never[]) => unknown): void {
    const { level, account = null } = line;
    if (level === "error" || level === "fatal") {
      const error = { at: new Date().toISOString(), account, message: fullMessage(line) };
      countError(error, this.destinations.settings.errorsKept);
    }
    this.send(line, callee);
    if (level === "fatal") this.dying ??= this.die(fullMessage(line));
  }

  markSweepStart(account: string): void {
    restartSweepTally(account);
  }

  async stop(failure?: unknown): Promise<void> {
    if (failure !== undefined) {
      const line = { message: messageOf(failure), fields: { error: failure }, onScreen: true };
      if (this.options.daemon) this.write({ ...line, level: "fatal" });
      else if (!this.endCapture) this.send({ ...line, level: "error" });
    }
    await this.dying;
    await this.finish();
  }

  private send(line: Line, callee?: (...args: never[]) => unknown): void {
    if (!this.enabled(line.level)) return;
    const source =
      callee && asksForSource(this.destinations.settings.template) ? sourceOfCall(callee) : undefined;
    this.guardSignals();
    const { level, account, message, fields, onScreen } = line;
    this.destinations.write({ level, account, message, fields, onScreen, time: Date.now(), source });
  }

  private startAsDaemon(): void {
    restartTally();
    if (this.destinations.settings.file.atStart === "overwrite") this.destinations.emptyFile();
    const warn = (message: string) => (error: unknown) =>
      this.write({ level: "warn", message, fields: { error } });
    this.listen("SIGHUP", () => void this.destinations.rotateFile().catch(warn("The log was not rotated")));
    this.undo.push(
      watchSettings(({ log }) => this.reconfigure(log), warn("The earlier settings stay in force")),
    );
  }

  private reconfigure(settings: LogSettings): void {
    const old = this.destinations;
    if (isDeepStrictEqual(settings, old.settings)) return;
    this.destinations = new Destinations(settings, this.options);
    this.retiring = Promise.all([this.retiring, old.close()]).then(() => {});
    this.followCaptureSetting();
    this.write({ level: "info", message: "The log's settings changed.", fields: {} });
  }

  private followCaptureSetting(): void {
    this.endCapture?.();
    this.endCapture = this.destinations.settings.captureStderr
      ? captureStderr((text) =>
          this.send({ level: "warn", message: `stderr: ${text}`, fields: {}, onScreen: true }),
        )
      : undefined;
  }

  /** Only once there is a line to lose, because a handler delays Ctrl-C while the process is computing. */
  private guardSignals(): void {
    if (this.guardsSignals) return;
    this.guardsSignals = true;
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
      this.listen(signal, () => {
        // Whoever else handles the signal decides when to end.
        if (process.listenerCount(signal) === 1)
          void this.finish().then(() => process.kill(process.pid, signal));
      });
    }
  }

  private listen(event: string, listener: (value: unknown) => void, on: NodeJS.EventEmitter = process): void {
    // First in line, so that it still sees listeners that were added with `once`.
    on.prependListener(event, listener);
    this.undo.push(() => on.off(event, listener));
  }

  private async die(message: string): Promise<never> {
    process.exitCode ||= 1;
    const limit = new Promise((resolve) => setTimeout(resolve, FATAL_HANDLER_LIMIT_MS));
    await Promise.race([this.onFatal(message).catch(() => {}), limit]);
    await this.finish();
    process.exit(process.exitCode || 1);
  }

  private async finish(): Promise<void> {
    this.endCapture?.();
    this.endCapture = undefined;
    await Promise.all([this.retiring, this.destinations.close(), flushTally()]);
    for (const step of this.undo.splice(0)) step();
    // Whatever was logged while the rest was being written.
    this.destinations.flushNow();
  }
}
