import type { Browser, Locator, Page } from "playwright-core";
import { afterAll, afterEach, expect } from "vitest";
import {
  accessibilityProblems,
  launchChromium,
  NARROW,
  openSignedIn,
  WIDE,
} from "../../scripts/support/browser.js";
import { Dovecot } from "../../scripts/support/dovecot.js";
import { MadeUpMail } from "../../scripts/support/made-up-mail.js";
import type { MailUser } from "../../scripts/support/mail-user.js";
import { freePort } from "../../scripts/support/processes.js";
import { Product } from "../../scripts/support/product.js";
import { accountOn, ENV, writeSettings } from "../daemon/fixtures.js";

/** The user has written to these addresses, so spam from them is only ever unsure. */
export const FRIENDS = Array.from({ length: 6 }, (_, n) => `choir@club${n}.example`);
export const FRIEND = FRIENDS[0]!;

/** Asks again and again, until the assertion that follows holds. */
export const soon = <T>(read: () => T | Promise<T>) => expect.poll(read, { timeout: 45_000 });

/** The daemon with one account on Dovecot, and its page in Chromium. One serves a whole test file. */
export class Scene {
  readonly mail = new MadeUpMail(5);
  readonly product = new Product({ env: ENV });
  box!: MailUser;
  page!: Page;
  private dovecot?: Dovecot;
  private browser?: Browser;
  private readonly mishaps: string[] = [];

  constructor() {
    afterEach(() => expect(this.mishaps.splice(0)).toEqual([]));
    afterAll(async () => {
      await Promise.all([this.browser?.close(), this.product.remove()]);
      await this.dovecot?.stop();
    });
  }

  /** `old` lies in the Inbox at the training, and `fresh` comes after it. */
  async start({ old = [], fresh = [] }: { old?: string[]; fresh?: string[] } = {}): Promise<void> {
    const { mail, product } = this;
    this.dovecot = await Dovecot.start();
    const box = (this.box = await this.dovecot.newUser("me@example.org"));
    box.deliver("Sent", [mail.ham({ from: box.user, to: FRIENDS.join(", ") })], { flags: "S" });
    box.deliver("INBOX", mail.hams(150), { flags: "S" });
    box.deliver("INBOX", old);
    box.deliver("Junk", mail.spams(60), { flags: "S" });
    writeSettings(product.home, { api: { port: await freePort() }, accounts: { personal: accountOn(box) } });
    await product.ok(["train"]);
    box.deliver("INBOX", fresh);
    await product.ok(["sweep"]);
    await this.serve();
  }

  async startWithNoAccount(): Promise<void> {
    writeSettings(this.product.home, { api: { port: await freePort() } });
    await this.serve();
  }

  private async serve(): Promise<void> {
    const { product } = this;
    product.start(["run"]);
    this.browser = await launchChromium();
    const page = (this.page = await openSignedIn(this.browser, product));
    const { origin } = new URL(page.url());
    page.on("pageerror", ({ message }) => this.mishaps.push(message));
    page.on(
      "console",
      (line) => /Content.Security.Policy/i.test(line.text()) && this.mishaps.push(line.text()),
    );
    page.context().on("request", (request) => {
      if (new URL(request.url()).origin !== origin) this.mishaps.push(`A request went to ${request.url()}`);
    });
  }

  /** Opens a page afresh, with the pointer out of the way. */
  async open(path: string): Promise<void> {
    await this.page.mouse.move(0, 0);
    await this.page.evaluate(`history.replaceState(null, "", ${JSON.stringify(`#/${path}`)})`);
    await this.page.reload();
  }

  row(subject: string): Locator {
    return this.page.getByRole("listitem").filter({ hasText: subject });
  }

  button(name: string, within: Locator | Page = this.page): Locator {
    return within.getByRole("button", { name, exact: true });
  }

  async folderOf(raw: string): Promise<string | undefined> {
    for (const folder of ["INBOX", "Junk"]) if (await this.box.find(folder, raw)) return folder;
    return undefined;
  }

  /** Waits until the page has asked for its messages twice, and so has shown the first answer. */
  async polled(): Promise<void> {
    for (let count = 0; count < 2; count++) {
      const answer = this.page.waitForResponse(/\/v1\/messages\?/);
      await this.page.evaluate('document.dispatchEvent(new Event("visibilitychange"))');
      await answer;
    }
  }

  /** What axe finds, narrow and wide, in both themes. */
  async problems(): Promise<string[]> {
    const found: string[] = [];
    for (const viewport of [NARROW, WIDE]) {
      await this.page.setViewportSize(viewport);
      for (const colorScheme of ["dark", "light"] as const) {
        await this.page.emulateMedia({ colorScheme });
        const problems = await accessibilityProblems(this.page);
        found.push(...problems.map((problem) => `${viewport.width} ${colorScheme} ${problem}`));
      }
    }
    return found;
  }
}
