// Debian lets only one IMAP server be installed, so the others are unpacked and run from a cache.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { chmod, mkdir, mkdtemp, readdir, rename, rm } from "node:fs/promises";
import { homedir } from "node:os";
import { join } from "node:path";
import { findProgram } from "./debian.js";
import { mustRun, run } from "./processes.js";

const APT_LIMIT_MS = 300_000;

/** Root runs the servers as nobody, who may be able to read neither root's home nor the clone. */
const CACHE =
  process.getuid?.() === 0
    ? "/var/cache/spambroom-tests"
    : join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "spambroom-tests");

/** Debian packages that are unpacked, with the libraries that this system lacks, and never installed. */
export class UnpackedPackages {
  constructor(
    private readonly name: string,
    private readonly packages: string[],
  ) {}

  /** Named after the packages and the system's release, so that a change to either unpacks anew. */
  private get folder(): string {
    const release = existsSync("/etc/os-release") ? readFileSync("/etc/os-release", "utf8") : "";
    const key = createHash("sha1").update(this.packages.join() + release);
    return join(CACHE, `${this.name.toLowerCase()}-${key.digest("hex").slice(0, 8)}`);
  }

  /** Where a file is that would be installed at `installedPath`. */
  path(installedPath: string): string {
    if (!existsSync(this.folder)) throw new Error(`${this.name} is missing. Run \`npm test -- core\`.`);
    return join(this.folder, installedPath);
  }

  /** The folders for shared libraries, such as usr/lib/x86_64-linux-gnu, or `subfolder` in each. */
  libraryFolders(subfolder = ""): string[] {
    return [this.path("lib"), this.path("usr/lib")]
      .filter((parent) => existsSync(parent))
      .flatMap((parent) => [parent, ...architectureFolders(parent)])
      .map((folder) => join(folder, subfolder))
      .filter((folder) => existsSync(folder));
  }

  /** Downloads and unpacks, unless that has been done. Needs no privileges. */
  async ensure(): Promise<void> {
    if (existsSync(this.folder)) return;
    console.error(`Unpacking ${this.name} into ${this.folder}…`);
    try {
      await this.unpack();
    } catch (cause) {
      throw new Error(
        `The tests need ${this.name}, and its packages (${this.packages.join(", ")}) could not be had. ` +
          "They need Debian's apt-get and a package source that it can reach. " +
          "Do not install them, since that removes Dovecot.",
        { cause },
      );
    }
  }

  private async unpack(): Promise<void> {
    if (!findProgram("apt-get")) throw new Error("There is no apt-get.");
    await mkdir(CACHE, { recursive: true });
    await chmod(CACHE, 0o755);
    const work = await mkdtemp(join(CACHE, "unfinished-"));
    try {
      // The system's package lists may be missing or out of date.
      await download(this.packages, work).catch(async () =>
        download(this.packages, work, await fetchPackageLists(work)),
      );
      const tree = join(work, "tree");
      for (const file of await readdir(work)) {
        if (file.endsWith(".deb")) await mustRun("dpkg", ["-x", join(work, file), tree]);
      }
      await mustRun("chmod", ["-R", "a+rX,ug-s", tree]);
      // The folder appears whole or not at all. Another run may have been quicker.
      await rename(tree, this.folder).catch((error: unknown) => {
        if (!existsSync(this.folder)) throw error;
      });
    } finally {
      await rm(work, { recursive: true, force: true });
    }
  }
}

function architectureFolders(parent: string): string[] {
  return readdirSync(parent)
    .filter((name) => name.includes("-linux-"))
    .map((name) => join(parent, name));
}

async function download(packages: string[], folder: string, aptOptions: string[] = []): Promise<void> {
  const apt = (...args: string[]): Promise<string> =>
    mustRun("apt-get", [...aptOptions, ...args], { cwd: folder, timeoutMs: APT_LIMIT_MS });
  const plan = await apt("install", "--simulate", "--no-install-recommends", ...packages);
  // The rest of the plan, such as a mail transport, serves only an installed server.
  const libraries = plan.match(/(?<=^Inst )lib\S+(?<!-dev)(?= )/gm) ?? [];
  await apt("download", ...new Set([...packages, ...libraries]));
}

/** Fetches lists of our own, as only root may update the system's. Gives the options that make apt use them. */
async function fetchPackageLists(folder: string): Promise<string[]> {
  const lists = join(folder, "lists");
  await mkdir(join(lists, "partial"), { recursive: true });
  const options = ["-o", `Dir::State::Lists=${lists}`, "-o", `Dir::Cache=${folder}`];
  // One unreachable source fails the update, though the download may well work.
  await run("apt-get", [...options, "update"], { timeoutMs: APT_LIMIT_MS });
  return options;
}
