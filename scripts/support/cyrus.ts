import { once } from "node:events";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { connect } from "node:net";
import { tmpdir, userInfo } from "node:os";
import { basename, delimiter, join } from "node:path";
import { UnpackedPackages } from "./debian-unpack.js";
import { PASSWORD } from "./dovecot-config.js";
import { ImapUser } from "./imap-user.js";
import { freePort, mustRun, start, type Started, until } from "./processes.js";

export const CYRUS_PACKAGES = new UnpackedPackages("Cyrus", [
  "cyrus-imapd",
  "cyrus-common",
  "sasl2-bin",
  "libsasl2-modules",
  "libsasl2-modules-db",
]);

const START_ATTEMPTS = 3;
const LIFETIME = "20m";

const program = (name: string): string => CYRUS_PACKAGES.path(`usr/lib/cyrus/bin/${name}`);

/** Cyrus refuses to keep mail as root. */
const owner = (): string => (userInfo().uid === 0 ? "nobody" : userInfo().username);

/** It is in the greeting, which tells this server from any other on that port. */
const serverName = (root: string): string => basename(root).toLowerCase();

function environment(): NodeJS.ProcessEnv {
  return {
    PATH: process.env.PATH,
    LD_LIBRARY_PATH: CYRUS_PACKAGES.libraryFolders().join(delimiter),
    SASL_PATH: CYRUS_PACKAGES.libraryFolders("sasl2").join(delimiter),
    CYRUS_USER: owner(),
  };
}

/** A user's Inbox and folders are made at the first sign-in. */
function imapdConfig(root: string): string {
  return `servername: ${serverName(root)}
configdirectory: ${root}/state
partition-default: ${root}/mail
defaultpartition: default
sievedir: ${root}/sieve
temp_path: ${root}
altnamespace: yes
unixhierarchysep: yes
autocreate_quota: 0
autocreate_inbox_folders: Junk | Sent | Trash
xlist-junk: Junk
xlist-sent: Sent
xlist-trash: Trash
allowplaintext: yes
sasl_mech_list: PLAIN
sasl_pwcheck_method: auxprop
sasl_auxprop_plugin: sasldb
sasl_sasldb_path: ${root}/sasldb
`;
}

function masterConfig(root: string, port: number): string {
  return `START {
  recover cmd="${program("ctl_cyrusdb")} -C ${root}/imapd.conf -r"
}
SERVICES {
  imap cmd="${program("imapd")} -C ${root}/imapd.conf" listen="127.0.0.1:${port}" proto="tcp4"
}
`;
}

/**
 * When it stops, the master signals its whole process group, which would end the tests. `timeout` gives it
 * a group of its own, and `setpriv` has that group ended even if this process is killed.
 */
function startMaster(root: string, env: NodeJS.ProcessEnv): Started {
  const guard = ["--pdeathsig", "TERM", "timeout", "--kill-after=5", LIFETIME];
  const files = ["-C", `${root}/imapd.conf`, "-M", `${root}/cyrus.conf`, "-p", `${root}/master.pid`];
  return start("setpriv", [...guard, program("master"), ...files, "-D"], { env, cwd: root });
}

async function greets(port: number, root: string): Promise<boolean> {
  const socket = connect(port, "127.0.0.1");
  try {
    const [greeting] = await once(socket, "data", { signal: AbortSignal.timeout(10_000) });
    return String(greeting).includes(serverName(root));
  } finally {
    socket.destroy();
  }
}

/** A private Cyrus on loopback. One server can serve a whole test file, with a new user for each test. */
export class Cyrus {
  private users = 0;

  private constructor(
    private readonly root: string,
    readonly port: number,
    private readonly master: Started,
  ) {}

  static async start(): Promise<Cyrus> {
    const env = environment();
    const root = await mkdtemp(join(tmpdir(), "cyrus-"));
    for (const folder of ["state/db", "state/socket", "mail", "sieve"])
      await mkdir(join(root, folder), { recursive: true });
    await writeFile(join(root, "imapd.conf"), imapdConfig(root));
    // Another process may take a port between our finding it free and Cyrus binding it.
    for (let attempt = 1; ; attempt++) {
      const port = await freePort();
      await writeFile(join(root, "cyrus.conf"), masterConfig(root, port));
      await mustRun("chown", ["-R", owner(), root]);
      const master = startMaster(root, env);
      const server = new Cyrus(root, port, master);
      const hasEnded = (): boolean => (master.child.exitCode ?? master.child.signalCode) !== null;
      const answered = await until("Cyrus to start", () => hasEnded() || greets(port, root), {
        timeoutMs: 30_000,
      }).catch(() => false);
      if (answered && !hasEnded()) return server;
      if (attempt === START_ATTEMPTS) {
        await server.stop();
        throw new Error(`Cyrus did not start: ${master.output.stderr}`);
      }
      await master.stop();
    }
  }

  /** A user with an empty Inbox, Junk, Sent and Trash. */
  async newUser(): Promise<ImapUser> {
    const name = `user${++this.users}`;
    const passwords = join(this.root, "sasldb");
    await mustRun(
      CYRUS_PACKAGES.path("usr/sbin/saslpasswd2"),
      ["-p", "-c", "-f", passwords, "-u", serverName(this.root), name],
      { env: environment(), input: PASSWORD },
    );
    await mustRun("chown", [owner(), passwords]);
    return new ImapUser(this.port, name);
  }

  /** The master ends its workers as it goes. */
  async stop(): Promise<void> {
    await this.master.stop();
    await rm(this.root, { recursive: true, force: true, maxRetries: 10 });
  }
}
