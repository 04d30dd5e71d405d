import type { AccountSettings } from "../config/settings.js";
import { codeOf, UserError } from "../errors.js";
import type { Credential } from "../providers/credentials.js";
import { type Client, createClient, type Handlers } from "./client.js";
import { commandFailure } from "./command-failure.js";
import { connectFailure } from "./connect-failure.js";
import { ConnectionError, RefusedError } from "./errors.js";
import { decodePath, encodePath } from "./library.js";
import type { Namespaces } from "./namespaces.js";
import { type Attribute, atoms, listOf, quoted, type Response, responseCode, type Token } from "./syntax.js";

export interface Command {
  name: string;
  args?: Attribute[];
  /** For error messages; completes "refused to …". */
  action: string;
  /** Takes the untagged responses of these kinds while the command runs. */
  on?: Handlers;
}

const SILENCE_CHECKS = 4;
const LOGOUT_WAIT_MS = 1000;

/** One socket to the server: sends a command, turns any failure into a typed error and notices silence. */
export class Transport {
  /** The extensions that ENABLE switched on. */
  readonly enabled = new Set<string>();
  private silent = false;
  private idling = false;
  private closed = false;

  private constructor(
    private readonly client: Client,
    private readonly account: AccountSettings,
  ) {
    client.once("close", () => (this.closed = true));
  }

  static async open(
    account: AccountSettings,
    credential: Credential,
    signal?: AbortSignal,
  ): Promise<Transport> {
    signal?.throwIfAborted();
    const transport = new Transport(createClient(account, credential), account);
    const abandon = (): void => transport.destroy();
    signal?.addEventListener("abort", abandon);
    try {
      await transport.withSilenceLimit(transport.client.connect());
      await transport.enableChangeTracking();
      return transport;
    } catch (cause) {
      transport.destroy();
      signal?.throwIfAborted();
      if (cause instanceof UserError) throw cause;
      throw transport.silent
        ? transport.silence("sign in")
        : connectFailure(cause, account, credential.secret);
    } finally {
      signal?.removeEventListener("abort", abandon);
    }
  }

  get usable(): boolean {
    return !this.closed && this.client.usable;
  }

  /** Whether the connection was dropped because the server had stopped answering. */
  get fellSilent(): boolean {
    return this.silent;
  }

  get capabilities(): string[] {
    return [...this.client.capabilities.keys()];
  }

  /** What the names of the user's own folders begin with, such as `INBOX.`; usually nothing. */
  get folderPrefix(): string {
    return this.decodeFolder(this.client.namespace?.prefix ?? "");
  }

  /** As imapflow was told at sign-in. */
  get namespaces(): Namespaces {
    const { personal, other, shared } = this.client.namespaces ?? {};
    const prefixes = (list: { prefix: string }[] | false = false): string[] =>
      (list || []).map(({ prefix }) => decodePath(this.client, prefix));
    const own = prefixes(personal);
    if (!personal || !this.offers("NAMESPACE")) return { own };
    // imapflow ends each prefix with the delimiter, but after `~` comes a user's name (RFC 2342, 5).
    return {
      own,
      foreign: [...prefixes(other), ...prefixes(shared)].map((prefix) => prefix.replace(/^~.$/, "~")),
    };
  }

  offers(capability: string): boolean {
    return this.client.capabilities.has(capability);
  }

  folderToken(path: string): Token {
    return quoted(encodePath(this.client, path));
  }

  decodeFolder(name: string): string {
    return name.toUpperCase() === "INBOX" ? "INBOX" : decodePath(this.client, name);
  }

  /** Takes the untagged responses that no command asked for. */
  onNotification(handlers: Handlers): void {
    Object.assign(this.client.untaggedHandlers, handlers);
  }

  async send({ name, args = [], action, on }: Command, onContinue?: () => void): Promise<Response> {
    try {
      const result = await this.withSilenceLimit(
        this.client.exec(name, args, { untagged: on, onPlusTag: onContinue }),
      );
      result.next();
      const { response } = result;
      // imapflow lets this refusal pass as success, but Dovecot has then copied or moved nothing.
      if (response.command.toUpperCase() === "NO" && responseCode(response).name === "EXPUNGEISSUED") {
        const message = `${this.account.host} refused to ${action}: some of the messages no longer exist.`;
        throw new RefusedError(message, "EXPUNGEISSUED");
      }
      return response;
    } catch (cause) {
      if (cause instanceof UserError) throw cause;
      if (codeOf(cause) === "InvalidStringValue") {
        throw new RefusedError(`Cannot ${action}: a name holds a character that IMAP cannot carry.`);
      }
      const error = this.silent
        ? this.silence(action)
        : commandFailure(cause, this.account.host, { name, action });
      if (error instanceof ConnectionError) this.destroy();
      throw error;
    }
  }

  /** Stays in IDLE until `ended` resolves. Only in between may the server be silent. */
  async idle(ended: Promise<void>): Promise<void> {
    const client = this.client;
    let running = true;
    const onContinue = (): void => {
      this.idling = true;
      void ended.then(() => {
        if (!running || !this.idling) return;
        this.idling = false;
        try {
          client.write("DONE");
        } catch {
          this.destroy();
        }
      });
    };
    try {
      await this.send({ name: "IDLE", action: "wait for new mail" }, onContinue);
    } finally {
      running = false;
      this.idling = false;
    }
  }

  /** Says goodbye with LOGOUT. Never with CLOSE, which expunges what the user marked as deleted. */
  async logout(): Promise<void> {
    const timer = setTimeout(() => this.destroy(), LOGOUT_WAIT_MS);
    await this.send({ name: "LOGOUT", action: "log out" }).catch(() => {});
    clearTimeout(timer);
    this.destroy();
  }

  destroy(): void {
    this.closed = true;
    this.client.close();
  }

  private async enableChangeTracking(): Promise<void> {
    const wanted = ["CONDSTORE", "QRESYNC"].filter((name) => this.offers(name));
    if (wanted.length === 0 || !this.offers("ENABLE")) return;
    const ENABLED = ({ attributes }: Response): void => {
      for (const name of listOf(attributes)) this.enabled.add(name.toUpperCase());
    };
    try {
      await this.send({ name: "ENABLE", args: atoms(...wanted), action: "track changes", on: { ENABLED } });
    } catch (error) {
      if (!(error instanceof RefusedError)) throw error;
    }
  }

  /**
   * Drops the connection when no byte comes for the account's time-out. It counts checks rather than time, so
   * that a busy process or a machine just woken does not blame the server.
   */
  private async withSilenceLimit<T>(work: Promise<T>): Promise<T> {
    let received = this.client.stats().received;
    let quietChecks = 0;
    const timer = setInterval(
      () => {
        const now = this.client.stats().received;
        quietChecks = now === received && !this.idling ? quietChecks + 1 : 0;
        received = now;
        if (quietChecks <= SILENCE_CHECKS) return;
        this.silent = true;
        this.destroy();
      },
      (this.account.timeoutSeconds * 1000) / SILENCE_CHECKS,
    );
    try {
      return await work;
    } finally {
      clearInterval(timer);
    }
  }

  private silence(action: string): ConnectionError {
    const { host, timeoutSeconds } = this.account;
    return new ConnectionError(`${host} was silent for ${timeoutSeconds} s while trying to ${action}.`);
  }
}
