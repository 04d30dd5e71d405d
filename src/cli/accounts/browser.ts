import { spawn } from "node:child_process";
import { hasTerminal } from "./ask.js";

const OPENERS: Record<string, string[]> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

/** Opens the page if the user seems to sit at this machine's desktop, and says whether it tried. */
export function openInBrowser(url: string): boolean {
  const desktop = process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  const [program, ...args] = OPENERS[process.platform] ?? (desktop ? ["xdg-open"] : []);
  if (!program || !hasTerminal()) return false;
  // If it fails, the address is on the screen.
  spawn(program, [...args, url], { stdio: "ignore", detached: true })
    .on("error", () => {})
    .unref();
  return true;
}
