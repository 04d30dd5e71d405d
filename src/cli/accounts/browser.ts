import { spawn } from "node:child_process";
import { hasTerminal } from "./ask.js";

const OPENERS: Record<string, string[]> = {
  darwin: ["open"],
  win32: ["rundll32", "url.dll,FileProtocolHandler"],
};

export function hasDesktop(): boolean {
  return process.platform in OPENERS || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}

export function launchBrowser(url: string, onFailure: () => void = () => {}): void {
  const [program = "", ...args] = OPENERS[process.platform] ?? ["xdg-open"];
  spawn(program, [...args, url], { stdio: "ignore", detached: true })
    .on("error", onFailure)
    .on("exit", (code) => code !== 0 && onFailure())
    .unref();
}

/** Opens the page if the user seems to sit at this machine's desktop, and says whether it tried. */
export function openInBrowser(url: string): boolean {
  if (!hasDesktop() || !hasTerminal()) return false;
  // If it fails, the address is on the screen.
  launchBrowser(url);
  return true;
}
