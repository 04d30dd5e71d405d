import type { Level } from "../config/levels.js";
import type { LogSettings } from "../config/schema/log.js";
import { messageOf } from "../errors.js";
import { connectToSyslog, type SyslogConnection } from "./syslog-connections.js";

const SEVERITIES: Record<Level, number> = { fatal: 2, error: 3, warn: 4, info: 6, debug: 7, trace: 7 };
const FACILITIES: Record<string, number> = { user: 1, mail: 2, daemon: 3 };
const LOCAL_0 = 16;
const TIMEOUT_MS = 3000;
const RETRY_AFTER_MS = 30_000;

function inTime(work: Promise<void>): Promise<void> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error("it does not answer")), TIMEOUT_MS);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Sends lines to syslog in order. One that cannot be reached costs a warning, and holds nothing up. */
export class SyslogDestination {
  private waiting: [Level, string][] = [];
  private connection?: SyslogConnection;
  private sending?: Promise<void>;
  private failedAt?: number;

  constructor(
    private readonly settings: LogSettings["syslog"],
    private readonly warn: (message: string) => void,
  ) {}

  write(level: Level, line: string): void {
    if (this.failedAt !== undefined && Date.now() - this.failedAt < RETRY_AFTER_MS) return;
    this.waiting.push([level, line]);
    this.sending ??= this.sendWaiting();
  }

  async close(): Promise<void> {
    await this.sending;
    if (this.connection) await inTime(this.connection.end()).catch((error: unknown) => this.fail(error));
    this.disconnect();
  }

  private async sendWaiting(): Promise<void> {
    try {
      while (this.waiting.length > 0) {
        for (const [level, line] of this.waiting.splice(0)) await this.send(level, line);
      }
      this.failedAt = undefined;
    } catch (error) {
      this.fail(error);
    }
    this.sending = undefined;
  }

  private async send(level: Level, line: string): Promise<void> {
    if (!this.connection?.isOpen) this.disconnect();
    this.connection ??= connectToSyslog(this.settings);
    const { facility } = this.settings;
    const code = FACILITIES[facility] ?? LOCAL_0 + Number(facility.slice("local".length));
    await inTime(this.connection.send(code * 8 + SEVERITIES[level], line));
  }

  private fail(error: unknown): void {
    const { protocol, host, port, path } = this.settings;
    const place = protocol === "unix" ? path : `${host}:${port}`;
    const firstFailure = this.failedAt === undefined;
    this.failedAt = Date.now();
    this.waiting = [];
    this.disconnect();
    if (firstFailure)
      this.warn(`Syslog at ${place} cannot be reached (${messageOf(error)}). Check log.syslog.`);
  }

  private disconnect(): void {
    this.connection?.destroy();
    this.connection = undefined;
  }
}
