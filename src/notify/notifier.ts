import { existsSync, statSync } from "node:fs";
import { secretPath } from "../config/secrets.js";
import type { Settings } from "../config/settings.js";
import { log, setFatalHandler } from "../log/log.js";
import type { Account } from "../sweep/account.js";
import { accountHealth } from "../sweep/session/health.js";
import { fatalAlert, type Outage, outageAlert, recoveryAlert } from "./alerts.js";
import { deliverDigest, digestPeriodMs, lastDue, writeDigest } from "./digest.js";
import type { Letter } from "./letter.js";
import { Memory } from "./memory.js";
import { Retries } from "./retries.js";
import { sendBySmtp, SMTP_SECRET } from "./smtp.js";

export interface Watched {
  settings(): Settings;
  /** The open accounts. */
  accounts(): Account[];
  /** Failures that no ledger has, by account: it cannot be opened, or the disk is full. */
  unrecordedOutages?(): Map<string, Outage>;
}

const CHECK_EVERY_MS = 5000;
/** After a start or a sleep, an account gets this long to work before an old failure counts. */
const SETTLE_MS = 60_000;
/** At a stop, mail that is on its way gets this long, or it would be sent again after the next start. */
const STOP_GRACE_MS = 3000;

/** Checks every few seconds what is due, and alerts on a fatal error for as long as the process lives. */
export function startNotifier(watched: Watched): { stop(): Promise<void> } {
  const abort = new AbortController();
  const notifier = new Notifier(watched, abort.signal);
  const startedAt = Date.now();
  let [awakeSince, lastTick] = [startedAt, startedAt];
  let checking: Promise<unknown> | undefined;
  const timer = setInterval(() => {
    if (Date.now() - lastTick > SETTLE_MS) awakeSince = Date.now();
    lastTick = Date.now();
    checking ??= notifier.check({ startedAt, awakeSince }).finally(() => (checking = undefined));
  }, CHECK_EVERY_MS).unref();
  setFatalHandler((message) => {
    clearInterval(timer);
    return notifier.alertFatal(message);
  });
  return {
    async stop() {
      clearInterval(timer);
      const grace = setTimeout(() => abort.abort(), STOP_GRACE_MS);
      await checking;
      clearTimeout(grace);
    },
  };
}

/** Sends what is due: one alert for each outage and one for its end, and the digests. */
export class Notifier {
  private readonly memory = new Memory();
  private readonly retries = new Retries();
  private readonly unreadable = new Set<string>();

  constructor(
    private readonly watched: Watched,
    private readonly signal?: AbortSignal,
  ) {}

  /** Tells whether all went well, and never throws. `daemon` is left out by a command that checks once. */
  async check(daemon?: { startedAt: number; awakeSince: number }): Promise<boolean> {
    const failuresBefore = this.retries.failures;
    const { alerts, digest } = this.watched.settings();
    const accounts = this.watched.accounts();
    if (alerts.to.length > 0) {
      const afterMs = alerts.afterMinutes * 60_000;
      const settled = !daemon || Date.now() - daemon.awakeSince >= Math.min(afterMs, SETTLE_MS);
      const isDue = ({ since }: Outage): boolean => settled && Date.now() - Date.parse(since) >= afterMs;
      const unrecorded = this.watched.unrecordedOutages?.() ?? new Map<string, Outage>();
      for (const [name, outage] of unrecorded) await this.checkOutage(name, outage, isDue);
      await this.forEach(
        accounts.filter(({ name }) => !unrecorded.has(name)),
        (account) => this.checkAccount(account, isDue),
      );
      if (daemon && Date.now() - daemon.startedAt >= afterMs) await this.reportRecovery(null);
    }
    if (digest.every !== "never") await this.forEach(accounts, (account) => this.checkDigest(account));
    return this.retries.failures === failuresBefore && this.unreadable.size === 0;
  }

  /** A service that is restarted into the same error alerts only the first time. */
  async alertFatal(error: string): Promise<void> {
    const { alerts, smtp } = this.watched.settings();
    if (alerts.to.length === 0 || !alerts.onFatal) return;
    const outage = this.memory.get(null).outage ?? { since: new Date().toISOString(), error, alerted: false };
    if (outage.alerted) return;
    this.memory.update(null, { outage });
    try {
      await sendBySmtp(smtp, alerts.to, fatalAlert(outage));
      this.memory.update(null, { outage: { ...outage, alerted: true } });
    } catch (cause) {
      log.error("Could not send the alert about the fatal error", { error: cause });
    }
  }

  private async forEach(accounts: Account[], work: (account: Account) => Promise<void>): Promise<void> {
    for (const account of accounts) {
      // While mail was being sent, the daemon may have closed it.
      if (this.signal?.aborted || !this.watched.accounts().includes(account)) continue;
      try {
        await work(account);
        this.unreadable.delete(account.name);
      } catch (error) {
        if (!this.unreadable.has(account.name))
          account.log.error("Could not check for alerts or a digest", { error });
        this.unreadable.add(account.name);
      }
    }
  }

  private async checkAccount(account: Account, isDue: (outage: Outage) => boolean): Promise<void> {
    const { failingSince, lastError, lastSweepAt } = accountHealth(account);
    if (failingSince)
      return this.checkOutage(account.name, { since: failingSince, error: lastError ?? "" }, isDue);
    // No failure on record is not yet a success, if the failure never reached the record.
    const since = this.memory.get(account.name).outage?.since;
    if (since && lastSweepAt && lastSweepAt >= since) await this.reportRecovery(account.name);
  }

  private async checkOutage(
    name: string,
    current: Outage,
    isDue: (outage: Outage) => boolean,
  ): Promise<void> {
    const known = this.memory.get(name).outage;
    if (known?.alerted || !isDue(current)) return;
    // Recorded first, so that the recovery is reported even if the alert never gets through.
    if (!known) this.memory.update(name, { outage: { ...current, alerted: false } });
    if (await this.sendAlert(`the alert about "${name}"`, () => outageAlert(name, current))) {
      this.memory.update(name, { outage: { ...current, alerted: true } });
    }
  }

  private async reportRecovery(name: string | null): Promise<void> {
    const { outage } = this.memory.get(name);
    if (!outage) return;
    const what = `the news that ${name === null ? "the daemon" : `"${name}"`} works again`;
    if (await this.sendAlert(what, () => recoveryAlert(name, outage)))
      this.memory.update(name, { outage: undefined });
  }

  private sendAlert(what: string, write: () => Letter): Promise<boolean> {
    const { smtp, alerts } = this.watched.settings();
    return this.retries.attempt("alerts", this.setUp(), what, () =>
      sendBySmtp(smtp, alerts.to, write(), this.signal),
    );
  }

  private async checkDigest(account: Account): Promise<void> {
    const { name } = account;
    const settings = this.watched.settings();
    const now = new Date();
    const after = now.toISOString();
    const next = this.memory.get(name).digest;
    if (!next) {
      const from = new Date(now.getTime() - digestPeriodMs(settings.digest)).toISOString();
      return this.memory.update(name, { digest: { from, after } });
    }
    if (lastDue(settings.digest, now).toISOString() <= next.after) return;
    const way = settings.digest.via === "smtp" ? "digests" : `Inbox of ${name}`;
    if (this.retries.isWaiting(way, this.setUp())) return;
    const letter = writeDigest(account, new Date(next.from), now);
    const deliver = (): Promise<void> => deliverDigest(account, settings, letter!, this.signal);
    if (!letter || (await this.retries.attempt(way, this.setUp(), `the digest for "${name}"`, deliver))) {
      this.memory.update(name, { digest: { from: after, after } });
    }
  }

  /** Changes when the user changes how mail is sent. */
  private setUp(): string {
    const { smtp, alerts, digest } = this.watched.settings();
    const secret = existsSync(secretPath(SMTP_SECRET)) && statSync(secretPath(SMTP_SECRET)).mtimeMs;
    return JSON.stringify([smtp, alerts.to, digest, secret]);
  }
}
