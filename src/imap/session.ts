import { setTimeout as sleep } from "node:timers/promises";
import type { AccountSettings } from "../config/settings.js";
import { log } from "../log/log.js";
import { printable } from "../printable.js";
import type { Handlers } from "./client.js";
import { FolderResetError, RefusedError, ThrottleError } from "./errors.js";
import { Notifications } from "./notifications.js";
import { select, type Selection } from "./select.js";
import { type Response, textOf } from "./syntax.js";
import { countOf, parseRanges } from "./uid-set.js";
import type { Command, Transport } from "./transport.js";

const RETRIES = 3;
/** A longer back-off is left to the caller, who may have better things to do than wait. */
const LONGEST_BACK_OFF_MS = 120_000;

/** The state of an IMAP session: who may send commands, which folder is selected and what the server has announced. */
export class Session {
  readonly notifications = new Notifications();
  /** Called when someone queues for the connection, so that an IDLE can give way. */
  onQueued: (() => void) | undefined;
  /** How many are queued for the connection, not counting the one who has it. */
  queued = 0;
  busy = false;
  /** Set once the server refuses a command that it advertised. */
  readonly refuses = new Set<"IDLE" | "UID EXPUNGE" | "ESEARCH" | "LIST-STATUS">();
  private selected: Selection | undefined;
  private selectedEmpty = false;
  private lastInQueue: Promise<unknown> = Promise.resolve();
  private readonly ended = new AbortController();

  constructor(
    readonly account: AccountSettings,
    public transport: Transport,
    private readonly openTransport: (signal: AbortSignal) => Promise<Transport>,
  ) {
    transport.onNotification(this.notificationHandlers());
  }

  /** Runs `work` with the connection to itself, so that no other command changes the selected folder under it. */
  exclusively<T>(work: () => Promise<T>): Promise<T> {
    this.queued++;
    this.onQueued?.();
    const result = this.lastInQueue.then(() => {
      this.queued--;
      this.busy = true;
      return work().finally(() => (this.busy = false));
    });
    this.lastInQueue = result.catch(() => {});
    return result;
  }

  /** The same, with this folder selected and its UIDs meaning what they did when it was opened. */
  exclusivelyIn<T>(folder: Selection, work: () => Promise<T>): Promise<T> {
    return this.exclusively(async () => {
      await this.ensureSelected(folder);
      return work();
    });
  }

  async ensureSelected({ path, readOnly, uidValidity }: Selection): Promise<void> {
    const current = this.selected;
    const fits = current?.path === path && (readOnly || !current.readOnly);
    const selected = fits ? current : await this.select(path, readOnly);
    if (selected.uidValidity === uidValidity) return;
    throw new FolderResetError(`The server renumbered "${printable(path)}". The next sweep will catch up.`);
  }

  /** Whether the selected folder held no mail when it was selected, and none has been announced since. */
  get isEmpty(): boolean {
    return this.selected?.messages === 0 && this.selectedEmpty;
  }

  /** How many messages the selected folder holds, by the server's latest word. */
  get messages(): number {
    return this.selected?.messages ?? 0;
  }

  /** Whether we have ended the session ourselves, so that a lost connection is no fault of the server's. */
  get hasEnded(): boolean {
    return this.ended.signal.aborted;
  }

  isSelected(path: string): boolean {
    return this.selected?.path === path;
  }

  async select(path: string, readOnly: boolean): Promise<Selection> {
    // Even a SELECT that fails leaves the earlier folder.
    this.selected = undefined;
    const folder = await select(this.transport, (command) => this.send(command), path, readOnly);
    this.selected = { ...folder };
    this.selectedEmpty = folder.messages === 0;
    this.notifications.noteCounters(folder.path, folder);
    return folder;
  }

  /** For whoever has the connection: sends a command, and again if the server only put it off. */
  async send(command: Command): Promise<Response> {
    for (let attempt = 0; ; attempt++) {
      try {
        return await this.transport.send(command);
      } catch (error) {
        if (!(error instanceof RefusedError) || attempt === RETRIES) throw error;
        if (error instanceof ThrottleError) await this.backOff(error, attempt);
        // Another client removed a message. Once told so, we can name its UID harmlessly.
        else if (error.responseCode === "EXPUNGEISSUED")
          await this.transport.send({ name: "NOOP", action: command.action });
        else throw error;
      }
    }
  }

  /** Handlers for a command that itself removes messages: they are counted, but are not news. */
  ownRemovals(): Handlers {
    return this.removalHandlers(() => {});
  }

  /** For whoever has the connection: replaces the socket. */
  async reconnect(): Promise<void> {
    this.transport.destroy();
    this.selected = undefined;
    this.transport = await this.openTransport(this.ended.signal);
    this.transport.onNotification(this.notificationHandlers());
  }

  destroy(): void {
    this.ended.abort();
    this.transport.destroy();
    this.onQueued?.();
  }

  private async backOff(error: ThrottleError, attempt: number): Promise<void> {
    const delay = error.retryAfterMs * 2 ** attempt;
    if (delay > LONGEST_BACK_OFF_MS) throw error;
    log.forAccount(this.account.name).warn(`${this.account.host} is throttling; waiting ${delay / 1000} s`);
    await sleep(delay, undefined, { signal: this.ended.signal }).catch(() => {});
  }

  private notificationHandlers(): Handlers {
    const changed = (): void => this.selected && this.notifications.post(this.selected.path, "changed");
    return {
      ...this.removalHandlers(changed),
      FETCH: changed,
      EXISTS: ({ command }) => {
        // Yahoo announces a message twice. The same count again is no news.
        if (!this.selected || this.selected.messages === Number(command)) return;
        this.selected.messages = Number(command);
        this.notifications.post(this.selected.path, "arrived");
      },
    };
  }

  private removalHandlers(then: () => void): Handlers {
    const removed = (count: number): void => {
      if (this.selected) this.selected.messages -= count;
      then();
    };
    return {
      EXPUNGE: () => removed(1),
      VANISHED: ({ attributes = [] }) => {
        const earlier = Array.isArray(attributes[0]);
        if (!earlier) removed(countOf(parseRanges(textOf(attributes[0]))));
      },
    };
  }
}
