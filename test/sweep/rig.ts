import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, vi } from "vitest";
import type { DovecotOptions } from "../../scripts/support/dovecot-config.js";
import { Dovecot } from "../../scripts/support/dovecot.js";
import { ImapProxy } from "../../scripts/support/imap-proxy.js";
import { MadeUpMail, SPAM_DOMAINS } from "../../scripts/support/made-up-mail.js";
import { digest, type MailUser } from "../../scripts/support/mail-user.js";
import { accountSettings, parseSettings } from "../../src/config/settings.js";
import { fingerprint } from "../../src/message/fingerprint.js";
import { type Account, openAccount } from "../../src/sweep/account.js";
import { readKnown } from "../../src/sweep/assess.js";
import { sweepAccount, type SweepOptions } from "../../src/sweep/sweep.js";
import { trainAccount } from "../../src/sweep/train.js";
import { standings } from "../../src/sweep/verdict/senders.js";

export const BASIC = "IMAP4rev1 LITERAL+ IDLE";
/** Settings under which made-up spam stays only for the sake of a promise, whatever the filter makes of it. */
export const BLOCKED = { block: SPAM_DOMAINS };
export const TRAINED = { ham: 100, spam: 50 };
export const DAY_MS = 86_400_000;

/** Puts this process's clock forward until the test ends. */
export function passDays(days: number) {
  if (!vi.isFakeTimers()) vi.useFakeTimers({ toFake: ["Date"], shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  vi.setSystemTime(Date.now() + days * DAY_MS);
}

/** One user's mailbox, behind a proxy, with a Spambroom account on it. */
export class Rig {
  readonly mail = new MadeUpMail(7);
  readonly oldHam: string[] = [];
  readonly oldSpam: string[] = [];
  account: Account;
  private strangers = 0;

  constructor(
    readonly box: MailUser,
    readonly proxy: ImapProxy,
    settings: object,
  ) {
    this.account = this.open("main", settings);
  }

  /** Another name is another machine: it shares the mailbox and nothing else. */
  open(name: string, { own, ...general }: { own?: object } = {}) {
    const login = {
      host: "127.0.0.1",
      port: this.proxy.port,
      user: this.box.user,
      tls: "none",
      passwordEnv: "SWEEP_PASSWORD",
    };
    const account = openAccount(
      accountSettings(parseSettings({ ...general, accounts: { [name]: { ...login, ...own } } }), name),
    );
    onTestFinished(() => account.close());
    return account;
  }

  reopen(settings: object = {}) {
    this.account.close();
    this.account = this.open("main", settings);
  }

  fill({ ham, spam } = TRAINED) {
    this.oldHam.push(...this.deliver(this.mail.hams(ham), "INBOX", "S"));
    this.oldSpam.push(...this.deliver(this.mail.spams(spam), "Junk"));
  }

  deliver(raws: string[], folder = "INBOX", flags = "") {
    this.box.deliver(folder, raws, { flags });
    return raws;
  }

  /** Good mail whose senders the account has never heard from. */
  hamOfStrangers(count: number) {
    return Array.from({ length: count }, () => this.mail.ham({ from: this.stranger("example") }));
  }

  spamOfStrangers(count: number) {
    return Array.from({ length: count }, () => this.mail.spam({ from: this.stranger("test") }));
  }

  private stranger(topLevel: string) {
    return `info@firm${++this.strangers}.${topLevel}`;
  }

  createFolders(...names: string[]) {
    return this.box.withClient(async (client) => {
      for (const name of names) await client.mailboxCreate(name);
    });
  }

  /** Moves as a client does that copies, and only marks the original as deleted. */
  async copyAndMarkDeleted(raw: string, from: string, to: string) {
    const { uid } = await this.box.find(from, raw);
    await this.box.withClient((client) => client.messageCopy(String(uid), to, { uid: true }), from);
    await this.box.addFlags(from, raw, ["\\Deleted"]);
  }

  newSpam(count: number) {
    return this.deliver(this.mail.spams(count));
  }

  train() {
    return trainAccount(this.account);
  }

  /** Sweeps, and checks that the server holds the same messages afterwards. */
  async sweep(options?: SweepOptions, account = this.account) {
    const before = this.everything();
    const result = await sweepAccount(account, options);
    expect(this.everything()).toEqual(before);
    return result;
  }

  /** Read from the Maildir, which is quicker than signing in. */
  everything() {
    const root = this.box.path("INBOX");
    const folders = readdirSync(root).filter((name) => name.startsWith("."));
    return ["INBOX", ...folders.map((name) => name.slice(1))]
      .flatMap((folder) => this.digests(folder))
      .sort();
  }

  private digests(folder: string) {
    return ["cur", "new"].flatMap((part) => {
      const path = join(this.box.path(folder), part);
      return readdirSync(path).map((name) => digest(readFileSync(join(path, name))));
    });
  }

  /** How many copies of these messages the folder holds. */
  count(folder: string, raws: string[]) {
    const wanted = new Set(raws.map(digest));
    return this.digests(folder).filter((each) => wanted.has(each)).length;
  }

  async flags(folder: string, raw: string) {
    return (await this.box.find(folder, raw))?.flags.sort();
  }

  learned(raw: string, account = this.account) {
    return account.model.labelOf(fingerprint(Buffer.from(raw)));
  }

  evidence(raw: string, account = this.account) {
    return account.model.exampleOf(fingerprint(Buffer.from(raw)))?.evidence;
  }

  /** What a sweep would know of this message's sender. */
  async standing(raw: string) {
    const { settings, ledger } = this.account;
    return standings(settings, ledger)(await readKnown(this.account, Buffer.from(raw)));
  }

  async familiarity(from: string, headers: string[] = []) {
    return (await this.standing(this.mail.ham({ from, headers }))).familiarity;
  }

  /** The commands sent while `work` ran. */
  async commandsOf(work: () => Promise<unknown>) {
    const start = this.proxy.commands.length;
    await work();
    return this.proxy.commands.slice(start);
  }

  /** Has the proxy do something at the first command that matches. */
  once(pattern: RegExp, fault: ImapProxy["onCommand"]) {
    this.proxy.onCommand = (command) => {
      if (!pattern.test(command)) return undefined;
      this.proxy.onCommand = () => undefined;
      return fault(command);
    };
  }
}

/** Starts one Dovecot for the enclosing suite. Each call of the result gives a test its own user and home. */
export function useDovecot(options?: DovecotOptions) {
  let server: Dovecot;
  beforeAll(async () => void (server = await Dovecot.start(options)));
  afterAll(() => server?.stop());
  const empty = async (settings: object = {}) => {
    const home = (process.env.SPAMBROOM_HOME = mkdtempSync(join(tmpdir(), "spambroom-")));
    const [box, proxy] = [await server.newUser(), await ImapProxy.start(server.port)];
    process.env.SWEEP_PASSWORD = box.password;
    onTestFinished(async () => {
      await proxy.stop();
      rmSync(home, { recursive: true, force: true });
    });
    return new Rig(box, proxy, settings);
  };
  const trained = async (settings?: object) => {
    const rig = await empty(settings);
    rig.fill();
    await rig.train();
    return rig;
  };
  return { empty, trained };
}
