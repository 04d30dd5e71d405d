// Not winston-syslog, which brings a module that every install tries to compile, queues without limit, and
// reconnects for ever.

import { spawn } from "node:child_process";
import { createSocket } from "node:dgram";
import { once } from "node:events";
import { connect, isIPv6 } from "node:net";
import { hostname } from "node:os";
import type { Writable } from "node:stream";
import type { LogSettings } from "../config/schema/log.js";
import { codeOf } from "../errors.js";

type Settings = LogSettings["syslog"];

export interface SyslogConnection {
  /** False once the other side has hung up. */
  readonly isOpen: boolean;
  send(priority: number, line: string): Promise<void>;
  /** Fails if lines turn out to be lost. */
  end(): Promise<void>;
  destroy(): void;
}

const TAG = `spambroom[${process.pid}]`;
const MAX_DATAGRAM_BYTES = 65_507;

/** RFC 3164. */
function messageOf(priority: number, line: string): string {
  const [, month, day, , time] = new Date().toString().split(" ");
  return `<${priority}>${month} ${day?.replace(/^0/, " ")} ${time} ${hostname()} ${TAG}: ${line}`;
}

function written(stream: Writable, text: string): Promise<void> {
  return new Promise((resolve, reject) => stream.write(text, (error) => (error ? reject(error) : resolve())));
}

function overUdp({ host, port }: Settings): SyslogConnection {
  const socket = createSocket(isIPv6(host) ? "udp6" : "udp4").on("error", () => {});
  return {
    isOpen: true,
    send: (priority, line) =>
      new Promise((resolve, reject) => {
        const datagram = Buffer.from(messageOf(priority, line)).subarray(0, MAX_DATAGRAM_BYTES);
        socket.send(datagram, port, host, (error) => (error ? reject(error) : resolve()));
      }),
    end: async () => {},
    destroy: () => void socket.close(),
  };
}

function overTcp({ host, port }: Settings): SyslogConnection {
  const socket = connect(port, host)
    .on("error", () => {})
    .resume();
  const connected = once(socket, "connect");
  return {
    get isOpen() {
      return socket.writable && !socket.readableEnded;
    },
    async send(priority, line) {
      await connected;
      await written(socket, `${messageOf(priority, line)}\n`);
    },
    end: async () => {},
    destroy: () => void socket.destroy(),
  };
}

/** Node has no datagrams on local sockets, so the system's `logger` sends them. */
function throughLogger({ path, facility }: Settings): SyslogConnection {
  // That of macOS knows only the system's socket, and one priority for all lines.
  const isPlain = process.platform === "darwin";
  const options = isPlain
    ? ["-p", `${facility}.notice`]
    : ["--socket", path, "--socket-errors=on", "--prio-prefix", `--size=${MAX_DATAGRAM_BYTES}`];
  const child = spawn("logger", ["-t", TAG, ...options], { stdio: ["pipe", "ignore", "pipe"] });
  let complaint = "";
  child.stderr.on("data", (text: Buffer) => (complaint ||= String(text).split("\n")[0] ?? ""));
  child.stdin.on("error", () => {});
  const ended = once(child, "close").then(
    ([code]) => (code === 0 ? undefined : new Error(complaint || `logger ended with ${code}`)),
    (error: Error) =>
      codeOf(error) === "ENOENT"
        ? new Error('the program "logger" is missing; install it, or use udp')
        : error,
  );
  async function end(): Promise<void> {
    child.stdin.end();
    const failure = await ended;
    if (failure) throw failure;
  }
  return {
    isOpen: true,
    send: (priority, line) =>
      written(child.stdin, `${isPlain ? "" : `<${priority}>`}${line}\n`).catch(async (error: unknown) => {
        throw (await ended) ?? error;
      }),
    end,
    destroy: () => void child.kill(),
  };
}

export function connectToSyslog(settings: Settings): SyslogConnection {
  return { udp: overUdp, tcp: overTcp, unix: throughLogger }[settings.protocol](settings);
}
