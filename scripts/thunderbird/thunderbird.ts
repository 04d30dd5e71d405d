import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { freePort, start, type Started, until } from "../support/processes.js";
import type { Login } from "../support/product.js";
import { Marionette } from "./marionette.js";
import { userPreferences } from "./preferences.js";

const QUIT_LIMIT_MS = 20_000;
const SCRIPT_LIMIT_MS = 30_000;
/** Ends a Thunderbird that nothing else ended. */
const LIFETIME_MS = 15 * 60_000;

export interface ThunderbirdOptions {
  /** An X display to draw on. Without one it runs headless. */
  display?: string;
}

/** What every script may use. `reader` shows the open message, in its own window if there is one. */
const PRELUDE = `
  const main = Services.wm.getMostRecentWindow("mail:3pane");
  const tabmail = main.document.getElementById("tabmail");
  const pane = tabmail.tabInfo[0].chromeBrowser.contentWindow;
  const ownWindow = Services.wm.getMostRecentWindow("mail:messageWindow");
  const reader = (ownWindow ?? pane).messageBrowser?.contentWindow;
  const { MailServices } = main;
  const server = MailServices.accounts.getAccount("account1").incomingServer;`;

/** A real Thunderbird with a profile and a home of its own, signed in to one IMAP account. */
export class Thunderbird {
  private home?: string;
  private process?: Started;
  private marionette?: Marionette;

  constructor(
    private readonly login: Login,
    private readonly options: ThunderbirdOptions = {},
  ) {}

  /** Starting again after `quit` keeps the profile. */
  async start(): Promise<void> {
    const home = (this.home ??= await mkdtemp(join(tmpdir(), "thunderbird-")));
    const profile = join(home, "profile");
    const ports = { marionette: await freePort(), dead: await freePort() };
    const { display } = this.options;
    await mkdir(profile, { recursive: true });
    await writeFile(join(profile, "user.js"), userPreferences(this.login, ports));

    const flags = ["--profile", profile, "--no-remote", "--marionette", "--remote-allow-system-access"];
    const env = {
      PATH: process.env.PATH,
      HOME: home,
      TMPDIR: home,
      LANG: "C.UTF-8",
      DISPLAY: display,
      DBUS_SESSION_BUS_ADDRESS: "disabled:",
      MOZ_CRASHREPORTER_DISABLE: "1",
      NO_AT_BRIDGE: "1",
    };
    const started = start("thunderbird", display ? flags : [...flags, "--headless"], {
      env,
      timeoutMs: LIFETIME_MS,
    });
    this.process = started;
    const hasEnded = (): boolean => started.child.exitCode !== null || started.child.signalCode !== null;
    const connected = await until(
      "Thunderbird to start",
      async () => hasEnded() || (await Marionette.connect(ports.marionette)),
    );
    if (connected === true) throw new Error(`Thunderbird did not start: ${started.output.stderr}`);
    this.marionette = connected;
    await this.send("WebDriver:NewSession", { timeouts: { script: SCRIPT_LIMIT_MS } });
    await this.send("Marionette:SetContext", { value: "chrome" });
    await this.waitFor(
      "the main window",
      "return main.gMailInit.delayedStartupFinished && !!pane.folderTree",
    );
    // Saved, since a restart opens the last folder at once, and a prompt for the password would block it.
    await this.run(
      `const origin = "imap://127.0.0.1";
       if (!(await Services.logins.searchLoginsAsync({ origin })).length) {
         const login = Cc["@mozilla.org/login-manager/loginInfo;1"].createInstance(Ci.nsILoginInfo);
         login.init(origin, null, origin, args[0], args[1], "", "");
         await Services.logins.addLoginAsync(login);
       }
       server.performExpand(null);`,
      this.login.user,
      this.login.password,
    );
    await this.standInForBrowser(home);
  }

  /** Makes the default browser a script that notes the address that it is given. */
  private async standInForBrowser(home: string): Promise<void> {
    const script = join(home, "browser");
    await writeFile(script, '#!/bin/sh\nprintf %s "$1" > "$0.address"\n', { mode: 0o755 });
    await this.run(
      `const browser = Cc["@mozilla.org/uriloader/local-handler-app;1"].createInstance(Ci.nsILocalHandlerApp);
       browser.executable = await main.IOUtils.getFile(args[0]);
       const http = Cc["@mozilla.org/uriloader/external-protocol-service;1"]
         .getService(Ci.nsIExternalProtocolService).getProtocolHandlerInfo("http");
       Object.assign(http, { preferredApplicationHandler: browser, preferredAction: http.useHelperApp, alwaysAskBeforeHandling: false });
       Cc["@mozilla.org/uriloader/handler-service;1"].getService(Ci.nsIHandlerService).store(http);`,
      script,
    );
  }

  /** The address that it last gave to the default browser. */
  openedInBrowser(): Promise<string> {
    return until("the browser to open", () => readFile(join(this.home!, "browser.address"), "utf8"));
  }

  async send<Result>(command: string, parameters: object): Promise<Result> {
    if (!this.marionette) throw new Error("Thunderbird is not running.");
    return this.marionette.send<Result>(command, parameters);
  }

  /** Runs the body of an async function with Thunderbird's own rights. It gets the prelude and `args`. */
  async run<Result>(body: string, ...args: unknown[]): Promise<Result> {
    const script = `return (async (...args) => { ${PRELUDE}\n${body} })(...arguments);`;
    const reply = await this.send<{ value: Result }>("WebDriver:ExecuteScript", {
      script,
      args,
      sandbox: "system",
    });
    return reply.value;
  }

  waitFor<Result>(what: string, body: string, ...args: unknown[]): Promise<Result> {
    return until(what, () => this.run<Result>(body, ...args), { everyMs: 100 });
  }

  /** Asks first, so that the profile is saved. */
  async quit(): Promise<void> {
    const { marionette, process: started } = this;
    this.marionette = this.process = undefined;
    if (!started) return;
    const force = setTimeout(() => started.child.kill("SIGKILL"), marionette ? QUIT_LIMIT_MS : 0);
    await marionette
      ?.send("Marionette:Quit", { flags: ["eForceQuit"] }, QUIT_LIMIT_MS)
      .catch(() => undefined);
    marionette?.close();
    await started.finished;
    clearTimeout(force);
  }

  /** Kills it, and erases its home. */
  async remove(): Promise<void> {
    this.marionette?.close();
    this.marionette = undefined;
    await this.quit();
    if (this.home) await rm(this.home, { recursive: true, force: true, maxRetries: 10 });
  }
}
