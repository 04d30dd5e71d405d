import { randomBytes } from "node:crypto";
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { paths } from "../config/paths.js";
import { loadSettings } from "../config/settings.js";
import { Browsers, type SignInLink } from "../daemon/page/browsers.js";
import { type DaemonState, runningDaemons } from "../daemon/running-daemons.js";
import { UserError } from "../errors.js";
import { hasDesktop, launchBrowser } from "./accounts/browser.js";
import { notice, print } from "./output.js";

const DAEMON_WAIT_MS = 60_000;
/** A browser that has yet to start can take this long. */
const BROWSER_WAIT_MS = 60_000;
const POLL_MS = 100;

function whyNoPage(daemons: DaemonState[]): UserError {
  if (!loadSettings().api.enabled)
    return new UserError(
      'The page is switched off.\nSwitch it on with "spambroom config set api.enabled true".',
    );
  if (daemons.length === 0)
    return new UserError('Spambroom is not running.\nStart it with "spambroom start" or "spambroom run".');
  const reported = daemons.find(({ apiError }) => apiError)?.apiError;
  if (reported) return new UserError(reported);
  return new UserError(
    daemons.some(({ apiPort }) => apiPort !== null)
      ? 'An earlier version of Spambroom is still running, which has no page.\nReplace it with "spambroom start".'
      : "The daemon was started with --no-api, so it serves no page.\nStart it without.",
  );
}

async function daemonWithPage(waitMs: number): Promise<DaemonState> {
  const deadline = Date.now() + waitMs;
  for (;;) {
    const daemons = runningDaemons();
    const serving = daemons.find(
      ({ apiPort, publicOrigin }) => apiPort !== null && publicOrigin !== undefined,
    );
    if (serving) return serving;
    if (Date.now() >= deadline || daemons.some(({ apiError }) => apiError)) throw whyNoPage(daemons);
    await sleep(POLL_MS);
  }
}

async function withBrowsers<T>(use: (browsers: Browsers) => T | Promise<T>): Promise<T> {
  const browsers = new Browsers();
  try {
    return await use(browsers);
  } finally {
    browsers.close();
  }
}

const localOrigin = ({ apiPort }: DaemonState): string => `http://127.0.0.1:${apiPort}`;

/** A link to print, which may be for a browser on another device. */
export async function signInLink(waitMs = 0): Promise<SignInLink> {
  const daemon = await daemonWithPage(waitMs);
  return withBrowsers((browsers) => browsers.newLink(daemon.publicOrigin ?? localOrigin(daemon)));
}

export function signOutBrowsers(): Promise<number> {
  return withBrowsers((browsers) => browsers.signOut("all"));
}

/** Other users can read a program's arguments, so the browser is given a private file that leads on to the link. */
function writeForwardingFile({ url }: SignInLink): string {
  // A browser that is a snap may not read hidden folders.
  const folder = existsSync("/snap/bin") && !process.env.SPAMBROOM_HOME ? homedir() : paths().data;
  const file = join(folder, `open-spambroom-${randomBytes(4).toString("hex")}.html`);
  const page = `<!doctype html><meta charset="utf-8"><title>Spambroom</title>
<meta http-equiv="refresh" content="0; url=${url}"><a href="${url}">Open Spambroom</a>\n`;
  writeFileSync(file, page, { mode: 0o600, flag: "wx" });
  return file;
}

/** Shows the page in the user's browser once the daemon serves it, or else prints a link. Tells whether it was shown. */
export async function openPage({ waitMs = DAEMON_WAIT_MS } = {}): Promise<boolean> {
  const daemon = await daemonWithPage(waitMs);
  if (hasDesktop() && (await withBrowsers((browsers) => signInBrowser(browsers, daemon)))) {
    print(`Spambroom is open in your browser, at ${localOrigin(daemon)}/`);
    return true;
  }
  notice("Open this in a browser. It works once, within 10 minutes.");
  print((await signInLink()).url);
  return false;
}

async function signInBrowser(browsers: Browsers, daemon: DaemonState): Promise<boolean> {
  const link = browsers.newLink(localOrigin(daemon));
  const file = writeForwardingFile(link);
  try {
    let hasFailed = false;
    launchBrowser(pathToFileURL(file).href, () => (hasFailed = true));
    const deadline = Date.now() + BROWSER_WAIT_MS;
    while (!hasFailed && Date.now() < deadline && browsers.isUnused(link)) await sleep(POLL_MS);
    return !browsers.isUnused(link);
  } finally {
    rmSync(file, { force: true, maxRetries: 5 });
  }
}
