import { type ChildProcess, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdir, mkdtemp, readFile, rm } from "node:fs/promises";
import { type AddressInfo, createServer, type Server, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { UnpackedPackages } from "./debian-unpack.js";
import { DEFAULT_FOLDERS, PASSWORD } from "./dovecot-config.js";
import { ImapUser } from "./imap-user.js";
import { mustRun, run, start, type Started, until } from "./processes.js";

export const COURIER_PACKAGES = new UnpackedPackages("Courier", [
  "courier-imap",
  "courier-base",
  "courier-authlib",
  "gamin",
]);

const LIFETIME_MS = 20 * 60_000;

/** Courier's settings are environment variables. These are the package's own, read as its start script does. */
async function environment(): Promise<NodeJS.ProcessEnv> {
  const settingsFile = COURIER_PACKAGES.path("etc/courier/imapd");
  const printed = await mustRun("sh", ["-ac", '. "$0"; env', settingsFile]);
  const settings = [...printed.matchAll(/^(IMAP_\w+)=(.*)$/gm)].map(([, name, value]) => [name, value]);
  const libraries = [
    ...COURIER_PACKAGES.libraryFolders(),
    ...COURIER_PACKAGES.libraryFolders("courier-authlib"),
  ];
  return {
    ...Object.fromEntries(settings),
    GAM_CLIENT_ID: randomUUID(),
    LD_LIBRARY_PATH: libraries.join(delimiter),
    PROTOCOL: "IMAP",
    TCPREMOTEIP: "127.0.0.1",
    TCPREMOTEPORT: "0",
  };
}

/** What Courier's own login program says first, with the capabilities. */
async function realGreeting(env: NodeJS.ProcessEnv): Promise<string> {
  const login = COURIER_PACKAGES.path("usr/lib/courier/courier/imaplogin");
  const { stdout, stderr } = await run(login, ["imapd", "Maildir"], { env, input: "1 LOGOUT\r\n" });
  const greeting = /^\* OK \[CAPABILITY .*\r\n/.exec(stdout)?.[0];
  if (!greeting) throw new Error(`Courier did not start: ${stderr}${stdout}`);
  return greeting;
}

/** Courier's locks and IDLE need this file monitor, and each sign-in stalls while it is missing. */
async function startFileMonitor(env: NodeJS.ProcessEnv): Promise<Started> {
  const id = String(env.GAM_CLIENT_ID);
  const program = COURIER_PACKAGES.path("usr/libexec/gam_server");
  const monitor = start(program, ["--notimeout", id], { env, timeoutMs: LIFETIME_MS });
  try {
    // Its socket has a name, but no file.
    await until("gamin to start", async () => (await readFile("/proc/net/unix", "utf8")).includes(id));
    return monitor;
  } catch (cause) {
    throw new Error(`Courier's file monitor did not start: ${(await monitor.stop()).stderr}`, { cause });
  }
}

/**
 * A private Courier on loopback. Its login program looks for the password daemon at a fixed system path,
 * so this class answers up to LOGIN, and then hands the connection to the real imapd as that program would.
 */
export class Courier {
  private readonly users = new Set<string>();
  private readonly sockets = new Set<Socket>();
  private readonly imapds = new Set<ChildProcess>();
  private readonly listener: Server = createServer({ allowHalfOpen: true }, (socket) => this.greet(socket));

  private constructor(
    private readonly root: string,
    private readonly env: NodeJS.ProcessEnv,
    private readonly greeting: string,
    private readonly monitor: Started,
  ) {}

  static async start(): Promise<Courier> {
    const env = await environment();
    const greeting = await realGreeting(env);
    const monitor = await startFileMonitor(env);
    const server = new Courier(await mkdtemp(join(tmpdir(), "courier-")), env, greeting, monitor);
    await once(server.listener.listen(0, "127.0.0.1"), "listening");
    return server;
  }

  get port(): number {
    return (this.listener.address() as AddressInfo).port;
  }

  /** A user with an empty Inbox, INBOX.Junk, INBOX.Sent and INBOX.Trash. */
  async newUser(): Promise<ImapUser> {
    const name = `user${this.users.size + 1}`;
    this.users.add(name);
    for (const part of ["cur", "new", "tmp"])
      await mkdir(join(this.root, name, "Maildir", part), { recursive: true });
    const user = new ImapUser(this.port, name);
    await user.withClient(async (client) => {
      for (const folder of Object.keys(DEFAULT_FOLDERS)) await client.mailboxCreate(folder);
    });
    return user;
  }

  async stop(): Promise<void> {
    this.listener.close();
    for (const socket of this.sockets) socket.destroy();
    for (const imapd of this.imapds) imapd.kill("SIGKILL");
    await until("Courier to stop", () => this.imapds.size === 0);
    await this.monitor.stop();
    await rm(this.root, { recursive: true, force: true, maxRetries: 10 });
  }

  private greet(socket: Socket): void {
    this.sockets.add(socket);
    socket.on("close", () => this.sockets.delete(socket)).on("error", () => socket.destroy());
    socket.setNoDelay().write(this.greeting);
    const hangUp = (): void => void socket.end();
    let unfinished = "";
    const hear = (chunk: Buffer): void => {
      const lines = (unfinished + chunk.toString()).split("\r\n");
      unfinished = lines.pop() ?? "";
      for (const line of lines) {
        const [tag = "", command = "", user = "", password] = line.replaceAll('"', "").split(" ");
        if (command.toUpperCase() === "LOGIN" && this.users.has(user) && password === PASSWORD) {
          socket.off("data", hear).off("end", hangUp);
          return this.handOver(socket, tag, user);
        }
        socket.write(this.answerBeforeLogin(tag, command.toUpperCase()));
      }
    };
    socket.on("data", hear).on("end", hangUp);
  }

  private answerBeforeLogin(tag: string, command: string): string {
    if (command === "LOGIN") return `${tag} NO Login failed.\r\n`;
    if (command !== "CAPABILITY") return `${tag} NO Error in IMAP command received by server.\r\n`;
    return `* ${/\[(.*?)\]/.exec(this.greeting)?.[1]}\r\n${tag} OK CAPABILITY completed\r\n`;
  }

  /** imapd answers the LOGIN itself, and ends when its input does, so also if this process is killed. */
  private handOver(socket: Socket, tag: string, user: string): void {
    const imapd = spawn(COURIER_PACKAGES.path("usr/bin/imapd"), ["Maildir"], {
      cwd: join(this.root, user),
      env: { ...this.env, IMAPLOGINTAG: tag, AUTHENTICATED: user, AUTHADDR: user, MAILDIR: "Maildir" },
      stdio: ["pipe", "pipe", "ignore"],
      timeout: LIFETIME_MS,
      killSignal: "SIGKILL",
    });
    this.imapds.add(imapd);
    imapd.on("error", () => socket.destroy()).on("close", () => this.imapds.delete(imapd));
    socket.pipe(imapd.stdin).on("error", () => socket.destroy());
    imapd.stdout.pipe(socket);
    socket.on("close", () => {
      imapd.stdin.end();
      imapd.stdout.resume();
    });
  }
}
