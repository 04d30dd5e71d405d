import { Dovecot } from "../support/dovecot.js";
import type { MailUser } from "../support/mail-user.js";
import { freePort, type Started, until } from "../support/processes.js";
import { Product } from "../support/product.js";
import { AddOn } from "./add-on.js";
import { MailWindow } from "./mail-window.js";
import type { Page } from "./page.js";
import { Thunderbird, type ThunderbirdOptions } from "./thunderbird.js";

export const ACCOUNT = "personal";

/** What a user has: a mail account on Dovecot, the Spambroom daemon, and Thunderbird. */
export class Desktop {
  readonly product = new Product();
  readonly thunderbird: Thunderbird;
  readonly window: MailWindow;
  readonly addOn: AddOn;
  private daemon?: Started;

  private constructor(
    private readonly dovecot: Dovecot,
    readonly box: MailUser,
    readonly apiPort: number,
    options: ThunderbirdOptions,
  ) {
    this.thunderbird = new Thunderbird(box, options);
    this.window = new MailWindow(this.thunderbird);
    this.addOn = new AddOn(this.thunderbird);
  }

  /** Starts only Dovecot, so that the caller can be sure to `remove` the rest. */
  static async create(options: ThunderbirdOptions = {}): Promise<Desktop> {
    const dovecot = await Dovecot.start();
    try {
      return new Desktop(dovecot, await dovecot.newUser("me@example.org"), await freePort(), options);
    } catch (error) {
      await dovecot.stop();
      throw error;
    }
  }

  /** Adds the account to Spambroom and trains on this mail. */
  async train(ham: (string | Buffer)[], spam: (string | Buffer)[]): Promise<void> {
    this.box.deliver("INBOX", ham, { flags: "S" });
    this.box.deliver("Junk", spam, { flags: "S" });
    await this.product.addAccount(ACCOUNT, this.box);
    await this.product.ok(["config", "set", "api.port", String(this.apiPort)]);
    await this.product.ok(["train"]);
  }

  async startDaemon(): Promise<void> {
    this.daemon = this.product.start(["run"]);
    await until("the local API", async () => {
      const answer = await fetch(`http://127.0.0.1:${this.apiPort}/`, { signal: AbortSignal.timeout(5000) });
      return answer.text();
    });
  }

  async stopDaemon(): Promise<void> {
    await this.daemon?.stop();
  }

  async pair(welcome: Page): Promise<void> {
    const { code } = await this.product.json<{ code: string }>(["pair"]);
    await this.enterCode(welcome, code);
    await welcome.shows("#paired", "Paired");
  }

  async enterPort(welcome: Page): Promise<void> {
    await welcome.run(`document.getElementById("by-hand").open = true;`);
    await welcome.fill("#port", String(this.apiPort));
  }

  async enterCode(welcome: Page, code: string): Promise<void> {
    await this.enterPort(welcome);
    await welcome.fill("#code", code);
    await welcome.click("#pair");
  }

  async remove(): Promise<void> {
    await Promise.allSettled([this.thunderbird.remove(), this.product.remove()]);
    await this.dovecot.stop();
  }
}
