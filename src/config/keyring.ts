import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { printable } from "../printable.js";

type Request =
  | { call: "getPassword" | "deletePassword"; entry: string }
  | { call: "setPassword"; entry: string; value: string };

/** Long enough to type a password into the keyring's own dialog. */
const TIMEOUT_MS = 45_000;

// Linux is pinned to the Secret Service: the library would fall back to the kernel's keyring, which a restart empties.
const CHILD = `
  try {
    const { Entry } = require(process.argv[1]);
    const { call, entry, value } = JSON.parse(require("node:fs").readFileSync(0, "utf8"));
    const result = new Entry("spambroom", entry, { linux: { store: "secret-service" } })[call](value);
    console.log(JSON.stringify({ result }));
  } catch (error) {
    console.log(JSON.stringify({ failure: String(error.message) }));
  }`;

/** With SPAMBROOM_HOME set, everything stays under it. A Linux session without a bus has no keyring to ask. */
export function mayHaveKeyring(env = process.env, platform = process.platform): boolean {
  if (env.SPAMBROOM_HOME) return false;
  if (platform === "darwin" || platform === "win32" || env.DBUS_SESSION_BUS_ADDRESS) return true;
  return env.XDG_RUNTIME_DIR !== undefined && existsSync(join(env.XDG_RUNTIME_DIR, "bus"));
}

/** Windows keeps at most 2,560 bytes of UTF-16 in a credential, which a token from Microsoft can exceed. */
export function maxEntryLength(platform = process.platform): number {
  return platform === "win32" ? 1280 : Infinity;
}

/** Asks the keyring from a child process, since a native call that hangs cannot be ended in this one. */
export function askKeyring(
  request: Request,
  { library = createRequire(import.meta.url).resolve("@napi-rs/keyring"), timeoutMs = TIMEOUT_MS } = {},
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const options = { timeout: timeoutMs, killSignal: "SIGKILL", windowsHide: true } as const;
    const child = execFile(process.execPath, ["-e", CHILD, library], options, (error, stdout) => {
      if (error) return reject(new Error(error.killed ? "it did not answer in time" : "it crashed"));
      try {
        const { result, failure } = JSON.parse(stdout) as { result?: unknown; failure?: string };
        if (failure === undefined) resolve(result);
        else reject(new Error(printable(failure, 200)));
      } catch {
        reject(new Error("its answer could not be read"));
      }
    });
    child.stdin?.on("error", () => {}).end(JSON.stringify(request));
  });
}
