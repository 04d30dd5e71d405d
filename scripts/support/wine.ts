import { spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir, userInfo } from "node:os";
import { join, relative } from "node:path";
import { findProgram } from "./debian.js";
import { run } from "./processes.js";

const LIMIT_MS = 240_000;
/** These would add to the real desktop's menu, offer to download something, or open a real browser. */
const SWITCHED_OFF = "winemenubuilder.exe,mscoree,mshtml,winebrowser.exe,iexplore.exe=";

/** A Windows 10 of its own under Wine, with no screen. */
export class Wine {
  readonly root = mkdtempSync(join(tmpdir(), "wine-"));
  readonly profile = join(this.root, "prefix", "drive_c", "users", userInfo().username);
  private readonly env = {
    PATH: process.env.PATH,
    HOME: this.root,
    LANG: "C.UTF-8",
    WINEPREFIX: join(this.root, "prefix"),
    WINEDEBUG: "-all",
    WINEDLLOVERRIDES: SWITCHED_OFF,
  };
  private commands = 0;

  static async start(): Promise<Wine> {
    const wine = new Wine();
    await wine.ok("winecfg", ["-v", "win10"]);
    return wine;
  }

  /** What Windows calls a file on its drive C. */
  pathOf(file: string): string {
    return `C:\\${relative(join(this.root, "prefix", "drive_c"), file).replaceAll("/", "\\")}`;
  }

  async run(
    program: string,
    args: string[] = [],
    input = "",
  ): Promise<{ code: number | null; stdout: string; stderr: string }> {
    // Node.js for Windows cannot use a Unix pipe as a standard stream, so all three are files.
    const stem = join(this.root, `command-${++this.commands}`);
    writeFileSync(`${stem}.in`, input);
    const stdio = [openSync(`${stem}.in`, "r"), openSync(`${stem}.out`, "w"), openSync(`${stem}.err`, "w")];
    const child = spawn("wine", [program, ...args], {
      env: this.env,
      cwd: this.root,
      stdio,
      timeout: LIMIT_MS,
      killSignal: "SIGKILL",
    });
    const [code] = (await once(child, "exit").finally(() => stdio.forEach((file) => closeSync(file)))) as [
      number | null,
    ];
    return { code, stdout: readFileSync(`${stem}.out`, "utf8"), stderr: readFileSync(`${stem}.err`, "utf8") };
  }

  async ok(program: string, args: string[] = [], input = ""): Promise<string> {
    const { code, stdout, stderr } = await this.run(program, args, input);
    if (code === 0) return stdout;
    throw new Error(`${program} ${args.join(" ")} ended with ${code}:\n${stderr}${stdout}`);
  }

  /** Ends the programs of this Windows only, as switching it off would. */
  async switchOff(): Promise<void> {
    const server = findProgram("wineserver") ?? "/usr/lib/wine/wineserver";
    for (const flag of ["--kill", "--wait"]) await run(server, [flag], { env: this.env });
  }

  async remove(): Promise<void> {
    await this.switchOff();
    rmSync(this.root, { recursive: true, force: true, maxRetries: 10 });
  }
}
