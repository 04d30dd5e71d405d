import { createSocket } from "node:dgram";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { hostname, tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { freePort, start, until } from "../../scripts/support/processes.js";
import { log, stopLogging } from "../../src/log/log.js";
import { begin, finished } from "./logged.js";

const withoutTime = (message: string) => message.replace(/>\w{3} +\d+ \d\d:\d\d:\d\d/, ">");

test("lines reach a UDP socket with their facility and severity", async () => {
  const received: string[] = [];
  const server = createSocket("udp4", (message) => received.push(withoutTime(String(message)))).bind(
    0,
    "127.0.0.1",
  );
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const syslog = { enabled: true, port: server.address().port, facility: "local3", warn: false };
  await begin({ syslog }, { verbosity: 2 });
  log.forAccount("work").error("Failed\n<0>forged");
  log.warn("switched off");
  log.info("Moved", { score: 97 });
  log.trace("C: NOOP");
  expect(await finished()).toHaveLength(4);
  await until("three datagrams", () => received.length === 3);
  const from = `${hostname()} spambroom[${process.pid}]:`;
  expect(received).toEqual([
    `<155> ${from} [work] Failed <0>forged`,
    `<158> ${from} Moved score=97`,
    `<159> ${from} C: NOOP`,
  ]);
});

test("every line reaches a TCP socket, also after the server hung up, and the connection ends with logging", async () => {
  let received = "";
  const open = new Set<Socket>();
  const server = createServer((socket) => {
    open.add(socket);
    socket.on("data", (data) => (received += data)).on("close", () => open.delete(socket));
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  await begin({ syslog: { enabled: true, protocol: "tcp", port: (server.address() as AddressInfo).port } });
  log.info("line 0");
  await until("the first line", () => received);
  open.forEach((socket) => socket.end());
  await until("the hang-up", () => open.size === 0);
  for (let n = 1; n < 500; n++) log.info(`line ${n}`);
  await stopLogging();
  await until("the end", () => received.includes("line 499\n") && open.size === 0);
  expect(received.match(/^<22>.* line \d+$/gm)).toHaveLength(500);
});

test("a server that is down costs one warning and no line of the file", async () => {
  await begin({ syslog: { enabled: true, protocol: "tcp", port: await freePort() } });
  log.info("one");
  log.info("two");
  expect(await finished()).toEqual([
    "one",
    "two",
    expect.stringMatching(/^Syslog at 127.0.0.1:\d+ cannot be reached/),
  ]);
});

function socketPath() {
  const folder = mkdtempSync(join(tmpdir(), "syslog-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, "socket");
}

test("lines reach a local socket", async () => {
  const path = socketPath();
  // Node has no datagrams on local sockets.
  const listener = `import socket, sys
server = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM)
server.bind(sys.argv[1])
while True: print(server.recv(9999).decode(), flush=True)`;
  const server = start("python3", ["-c", listener, path], { timeoutMs: 100_000 });
  onTestFinished(() => void server.stop());
  await until("the socket", () => existsSync(path));
  await begin({ syslog: { enabled: true, protocol: "unix", path } });
  // More than the kernel queues for one socket.
  const lines = Array.from({ length: 2000 }, (_, n) => `line ${n}`);
  lines.forEach((line) => log.info(line));
  log.error("<0>last");
  expect((await finished()).at(-1)).toBe("<0>last");
  await until("every datagram", () => server.output.stdout.endsWith("last\n"));
  const from = `spambroom[${process.pid}]:`;
  expect(server.output.stdout.trimEnd().split("\n").map(withoutTime)).toEqual([
    ...lines.map((line) => `<22> ${from} ${line}`),
    `<19> ${from} <0>last`,
  ]);
});

test.each([
  ["socket", process.env.PATH, /No such file/],
  ["logger", "/nowhere", /"logger" is missing/],
])("a missing %s costs one line of warning", async (_, programs, cause) => {
  vi.stubEnv("PATH", programs);
  onTestFinished(() => void vi.unstubAllEnvs());
  await begin({ syslog: { enabled: true, protocol: "unix", path: socketPath() } });
  log.info("one");
  expect(await finished()).toEqual(["one", expect.stringMatching(cause)]);
});
