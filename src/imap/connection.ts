import type { AccountSettings } from "../config/settings.js";
import { printable } from "../printable.js";
import { type Credential, credentialOf } from "../providers/credentials.js";
import { SignInNeededError } from "../providers/errors.js";
import { AuthError, isTemporary, RefusedError } from "./errors.js";
import type { FolderEntry } from "./folder-names.js";
import { assignRoles, type Folders } from "./folder-roles.js";
import { Folder } from "./folder.js";
import type { Notification } from "./notifications.js";
import { Session } from "./session.js";
import { askStatus, askStatuses, type FolderCounters, type FolderStatus } from "./status.js";
import { atom, atoms, listOf, quoted, type Response, textOf } from "./syntax.js";
import { waitForChange, type WaitOptions } from "./idle.js";
import { type Command, Transport } from "./transport.js";

export interface ConnectOptions {
  /** Abandons the attempt to connect. It has no hold on the connection afterwards. */
  signal?: AbortSignal;
  /** Used instead of what is stored for the account. */
  credential?: Credential;
}

export async function connect(account: AccountSettings, options: ConnectOptions = {}): Promise<Connection> {
  const openTransport = async (signal?: AbortSignal): Promise<Transport> => {
    if (options.credential) return Transport.open(account, options.credential, signal);
    const stored = (refused?: Credential): Promise<Credential> =>
      credentialOf(account, { signal, refused }).catch((error: unknown) => {
        throw error instanceof SignInNeededError ? new AuthError(error.message) : error;
      });
    const credential = await stored();
    try {
      return await Transport.open(account, credential, signal);
    } catch (error) {
      // An access token can be revoked before its time. A refused password is never tried twice.
      if (!(error instanceof AuthError) || credential.kind !== "token") throw error;
      return Transport.open(account, await stored(credential), signal);
    }
  };
  return new Connection(new Session(account, await openTransport(options.signal), openTransport));
}

/** A signed-in connection to one account. Calls may overlap; they are served in order. */
export class Connection {
  constructor(private readonly session: Session) {}

  /** False once the connection is lost or closed. It does not come back: connect again. */
  get usable(): boolean {
    return this.session.transport.usable;
  }

  get capabilities(): string[] {
    return this.session.transport.capabilities;
  }

  /** How mail can be moved without putting other mail at risk: by MOVE, by COPY and UID EXPUNGE, or not at all. */
  get moveMethod(): "move" | "copy" | "none" {
    const { transport, refuses } = this.session;
    if (transport.offers("MOVE")) return "move";
    return transport.offers("UIDPLUS") && !refuses.has("UID EXPUNGE") ? "copy" : "none";
  }

  get canMove(): boolean {
    return this.moveMethod !== "none";
  }

  async listFolders(): Promise<FolderEntry[]> {
    const { transport } = this.session;
    const entries = new Map<string, FolderEntry>();
    const note = ({ attributes: [flags, delimiter, name] = [] }: Response): void => {
      const path = transport.decodeFolder(textOf(name));
      if (path) entries.set(path, { path, delimiter: textOf(delimiter), flags: listOf(flags) });
    };
    const all = [quoted(""), quoted("*")];
    const plain = { name: "LIST", args: all, action: "list the folders", on: { LIST: note, XLIST: note } };
    // Flags are read whatever the server advertises, but one with these extensions may give them only if asked.
    if (transport.offers("SPECIAL-USE") && transport.offers("LIST-EXTENDED")) {
      await this.sendEither({ ...plain, args: [...all, atom("RETURN"), atoms("SPECIAL-USE")] }, plain);
    } else if (transport.offers("XLIST") && !transport.offers("SPECIAL-USE")) {
      await this.sendEither({ ...plain, name: "XLIST" }, plain);
    } else {
      await this.send(plain);
    }
    return [...entries.values()];
  }

  /**
   * `junkInUse` is where spam has been moved so far. It stays the Junk folder, unless it is gone or the settings say
   * otherwise. `changes` are settings to try out.
   */
  async findFolders(junkInUse?: string, changes: Partial<AccountSettings["folders"]> = {}): Promise<Folders> {
    const { account, transport } = this.session;
    const entries = await this.listFolders();
    // A listing may be short, so a folder is not given up on the strength of that alone.
    if (junkInUse && !entries.some(({ path }) => path === junkInUse) && (await this.exists(junkInUse)))
      entries.push({ path: junkInUse, delimiter: entries[0]?.delimiter ?? "", flags: [] });
    return assignRoles(entries, { ...account.folders, ...changes }, transport.namespaces, junkInUse);
  }

  /** Creates the folder if it is not there, and subscribes to it. Gives its path, with the server's prefix. */
  async createFolder(name: string): Promise<string> {
    const { transport } = this.session;
    const path = name.startsWith(transport.folderPrefix) ? name : transport.folderPrefix + name;
    const args = [transport.folderToken(path)];
    const action = `create the folder "${printable(path)}"`;
    try {
      await this.send({ name: "CREATE", args, action });
    } catch (error) {
      const refused = error instanceof RefusedError;
      if (!refused || !(await this.listFolders()).some((entry) => entry.path === path)) throw error;
    }
    // Most clients show only subscribed folders.
    await this.send({ name: "SUBSCRIBE", args, action }).catch((error: unknown) => {
      if (!(error instanceof RefusedError)) throw error;
    });
    return path;
  }

  /** The folder's counters, without opening it. */
  async status(path: string): Promise<FolderStatus> {
    const { session } = this;
    // STATUS of the selected folder may be stale (RFC 3501, 6.3.10).
    if (session.isSelected(path)) return statusOf(await this.open(path));
    const status = await this.askStatus(path);
    if (status.uidNext === 0) return statusOf(await this.open(path, { readOnly: true }));
    session.notifications.noteCounters(path, status);
    return status;
  }

  /**
   * The counters of many folders, without opening any. Left out are those that the server refuses or does not
   * report in full, and the selected folder, whose STATUS may be stale.
   */
  statuses(paths: string[]): Promise<Map<string, FolderCounters>> {
    const { session } = this;
    return session.exclusively(async () => {
      const reported = await askStatuses(session, new Set(paths.filter((path) => !session.isSelected(path))));
      for (const [path, counters] of reported) session.notifications.noteCounters(path, counters);
      return reported;
    });
  }

  async open(path: string, { readOnly = false } = {}): Promise<Folder> {
    const { session } = this;
    return new Folder(session, await session.exclusively(() => session.select(path, readOnly)));
  }

  async append(path: string, raw: Buffer, flags: string[] = []): Promise<void> {
    const message = Buffer.from(raw.toString("latin1").replace(/\r?\n/g, "\r\n"), "latin1");
    await this.send({
      name: "APPEND",
      args: [this.session.transport.folderToken(path), atoms(...flags), { type: "LITERAL", value: message }],
      action: `put a message into "${printable(path)}"`,
    });
  }

  /**
   * Resolves when the server has announced something in the folder since the last wait, also if that was during
   * other commands. Uses IDLE, or polls where there is none. Other calls may be made meanwhile.
   */
  waitForChange(options: WaitOptions = {}): Promise<Notification | "interrupted"> {
    return waitForChange(this.session, options);
  }

  /** Logs out. Never fails, and takes a second at most. */
  async close(): Promise<void> {
    if (this.usable && !this.session.busy) await this.session.transport.logout();
    this.destroy();
  }

  /** Drops the connection at once. Calls in progress fail with a `ConnectionError`. */
  destroy(): void {
    this.session.destroy();
  }

  private askStatus(path: string): Promise<FolderStatus> {
    const { session } = this;
    return session.exclusively(() => askStatus(session.transport, (command) => session.send(command), path));
  }

  private async exists(path: string): Promise<boolean> {
    try {
      await this.askStatus(path);
      return true;
    } catch (error) {
      if (error instanceof RefusedError && !isTemporary(error)) return false;
      throw error;
    }
  }

  private send(command: Command): Promise<Response> {
    return this.session.exclusively(() => this.session.send(command));
  }

  private async sendEither(preferred: Command, fallback: Command): Promise<void> {
    try {
      await this.send(preferred);
    } catch (error) {
      if (!(error instanceof RefusedError)) throw error;
      await this.send(fallback);
    }
  }
}

function statusOf({ uidValidity, uidNext, messages, highestModseq }: FolderStatus): FolderStatus {
  return { uidValidity, uidNext, messages, highestModseq };
}
