import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { API_PREFIX } from "../../src/daemon/api/types.js";
import type { DaemonState } from "../../src/daemon/running-daemons.js";
import { findProgram } from "./debian.js";
import { type Finished, freePort, mustRun, run, until } from "./processes.js";
import { CLI } from "./product.js";

/** Someone at a Linux desktop, with an empty home. Their PATH has no Node.js, compiler or service manager. */
export class DesktopUser {
  readonly root = mkdtempSync(join(tmpdir(), "desktop-"));
  readonly home = join(this.root, "Anna's home ä");
  readonly env = { HOME: this.home, PATH: join(this.root, "bin"), TMPDIR: this.root, DISPLAY: ":none" };

  constructor() {
    for (const folder of [this.home, this.env.PATH]) mkdirSync(folder);
    symlinkSync(findProgram("readlink") ?? "", join(this.env.PATH, "readlink"));
    this.standIn("xdg-open");
  }

  /** Moves the page off its usual port, which a real Spambroom or another test may hold. */
  async takeFreePort(): Promise<number> {
    const port = await freePort();
    mkdirSync(this.path(".config/spambroom"), { recursive: true, mode: 0o700 });
    writeFileSync(this.path(".config/spambroom/settings.json"), JSON.stringify({ api: { port } }), {
      mode: 0o600,
    });
    return port;
  }

  path(inHome: string): string {
    return join(this.home, inHome);
  }

  /** Puts a program on the PATH that notes its arguments, and then runs `ending`. */
  standIn(name: string, ending = ""): void {
    const script = `#!/bin/sh\nprintf "%s\\n" "$*" >> "${this.root}/${name}.calls"\n${ending}\n`;
    writeFileSync(join(this.env.PATH, name), script, { mode: 0o755 });
  }

  /** What a stand-in was given since this was last asked. */
  takeCalls(name: string): string {
    const file = join(this.root, `${name}.calls`);
    const calls = existsSync(file) ? readFileSync(file, "utf8") : "";
    rmSync(file, { force: true });
    return calls.trim();
  }

  run(command: string, args: string[] = []): Promise<Finished> {
    return run(command, args, { env: this.env, cwd: this.home });
  }

  ok(command: string, args: string[] = []): Promise<string> {
    return mustRun(command, args, { env: this.env, cwd: this.home });
  }

  /** The address of the file that the browser is asked to open. */
  openedInBrowser(): Promise<string> {
    return until("the browser to be opened", () => this.takeCalls("xdg-open"));
  }

  /** Follows the sign-in link as a browser would, for tests that do not look at the page. */
  async followLink(): Promise<void> {
    await followSignInFile(fileURLToPath(await this.openedInBrowser()));
  }

  daemon(): DaemonState | undefined {
    const file = this.path(".local/share/spambroom/daemons/all.json");
    return existsSync(file) ? (JSON.parse(readFileSync(file, "utf8")) as DaemonState) : undefined;
  }

  /** Ends whatever Spambroom runs in this home, and erases it. */
  async remove(): Promise<void> {
    await this.ok(process.execPath, [CLI, "service", "uninstall", "--program"]);
    rmSync(this.root, { recursive: true, force: true, maxRetries: 10 });
  }
}

/** Signs in with the link in the file that Spambroom gives to the browser. */
async function followSignInFile(file: string): Promise<void> {
  const link = new URL(/href="([^"]+)"/.exec(readFileSync(file, "utf8"))?.[1] ?? "");
  const response = await fetch(new URL(`${API_PREFIX}/page/sign-in`, link), {
    method: "POST",
    headers: { "content-type": "application/json", origin: link.origin },
    body: JSON.stringify({ key: link.hash.slice("#key=".length), browser: "A test" }),
  });
  if (!response.ok) throw new Error(`The link did not sign in: ${await response.text()}`);
}
