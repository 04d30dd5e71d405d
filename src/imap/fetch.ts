import { log } from "../log/log.js";
import { printable } from "../printable.js";
import { ConnectionError, isRefusal, NotConnectedError, RefusedError } from "./errors.js";
import { type FetchItems, fetchItems } from "./fetch-items.js";
import { searchUids } from "./listing.js";
import type { Selection } from "./select.js";
import type { Session } from "./session.js";
import { atom, atoms, type Response, sequence, type Token } from "./syntax.js";
import { uidBatches } from "./uid-set.js";

/** The first so many bytes of each message, or only these header fields. */
export type FetchPart = { bytes: number } | { headers: readonly string[] };

export interface FetchedMessage {
  uid: number;
  flags: string[];
  /** Of the whole message. */
  size: number;
  /** When the server received it, in milliseconds since 1970. */
  receivedAt: number;
  raw: Buffer;
}

export interface FetchedBatch {
  messages: FetchedMessage[];
  /** Still in the folder, but the server will not hand them over. Messages that have left are in neither list. */
  unreadable: number[];
}

const BATCH_MESSAGES = 250;
const BATCH_HEADERS = 1000;
const BATCH_BYTES = 32 * 1024 * 1024;
const FEW_MESSAGES = 3;
/** After this many hang-ups with no message in between, the server is suspected, and not single messages. */
const HANG_UPS_TO_SUSPECT = 10;
/** Silence costs the account's whole time-out, so it counts as several. */
const HANG_UPS_PER_SILENCE = 5;

/** Yields the messages in the order given. The next batch is on its way while the caller works on this one. */
export async function* fetchMessages(
  session: Session,
  folder: Selection,
  uids: readonly number[],
  part: FetchPart,
): AsyncGenerator<FetchedBatch> {
  const size =
    "bytes" in part ? Math.min(BATCH_MESSAGES, Math.ceil(BATCH_BYTES / part.bytes)) : BATCH_HEADERS;
  const fetcher = new Fetcher(session, folder, part);
  let ahead: Promise<FetchedBatch> | undefined;
  for (let start = 0; start < uids.length; start += size) {
    const current = await ahead;
    ahead = session.exclusivelyIn(folder, () => fetcher.batch(uids.slice(start, start + size)));
    // A caller who leaves the loop early never hears of this one.
    ahead.catch(() => {});
    if (current) yield current;
  }
  if (ahead) yield await ahead;
}

class Fetcher {
  private readonly items: Token[];
  private received = new Map<number, FetchItems>();
  private hangUps = 0;
  private silence: ConnectionError | undefined;

  constructor(
    private readonly session: Session,
    private readonly folder: Selection,
    private readonly part: FetchPart,
  ) {
    // PEEK leaves the message unread.
    const body: Token =
      "bytes" in part
        ? { ...atom("BODY.PEEK"), section: [], partial: [0, part.bytes] }
        : { ...atom("BODY.PEEK"), section: [atom("HEADER.FIELDS"), atoms(...part.headers)] };
    this.items = [...atoms("UID", "FLAGS", "RFC822.SIZE", "INTERNALDATE"), body];
  }

  async batch(uids: number[]): Promise<FetchedBatch> {
    this.received = new Map();
    await this.request(uids);
    const missing = this.missing(uids);
    const present = missing.length > 0 ? await searchUids(this.session, this.folder, { among: missing }) : [];
    await this.retry(present, uids);
    if (present.length > 0 && this.missing(uids).length === uids.length) await this.ruleOutOutage(uids);
    const messages = uids.flatMap((uid) => {
      const { raw, flags = [], size = 0, receivedAt = Date.now() } = this.received.get(uid) ?? {};
      return raw ? [{ uid, flags, size: size || raw.length, receivedAt, raw }] : [];
    });
    return { messages, unreadable: this.missing(present) };
  }

  private missing(uids: number[]): number[] {
    return uids.filter((uid) => !this.received.get(uid)?.raw);
  }

  /** Before blaming these messages, checks that the server hands over some other one. */
  private async ruleOutOutage(failed: number[]): Promise<void> {
    const { session, folder } = this;
    const others = (await searchUids(session, folder, {})).filter((uid) => !failed.includes(uid));
    const samples = new Set(
      [others[0], others[others.length >> 1], others.at(-1)].flatMap((uid) => uid ?? []),
    );
    const probe = new Fetcher(session, folder, this.part);
    let isServing = false;
    for (const uid of samples) {
      if (isServing || probe.hangUps >= HANG_UPS_PER_SILENCE) break;
      await probe.request([uid]);
      isServing = probe.missing([uid]).length === 0;
    }
    // In a folder this small, nothing tells a few broken messages from a broken server.
    if (isServing || (samples.size === 0 && failed.length <= FEW_MESSAGES)) return void (this.hangUps = 0);
    const refusal = `${session.account.host} hands over no mail from "${printable(folder.path)}". Try again later.`;
    throw probe.silence ?? new RefusedError(refusal);
  }

  /** One bad message can fail a whole command. Servers stop at it, so ask for the first alone, then by halves. */
  private async retry(uids: number[], batch: number[]): Promise<void> {
    const half = Math.ceil(uids.length / 2);
    for (const group of [uids.slice(0, 1), uids.slice(1, half), uids.slice(half)]) {
      if (group.length === 0) continue;
      if (this.hangUps >= HANG_UPS_TO_SUSPECT) await this.ruleOutOutage(this.missing(batch));
      await this.request(group);
      if (group.length > 1) await this.retry(this.missing(group), batch);
    }
  }

  private async request(uids: number[]): Promise<void> {
    const { session, folder, received } = this;
    let previous: { number: string; items: FetchItems } | undefined;
    const FETCH = (response: Response): void => {
      const items = fetchItems(response);
      const uid = items.uid ?? (previous?.number === response.command ? previous.items.uid : undefined);
      if (uid === undefined) return;
      if (items.raw && !received.get(uid)?.raw) this.hangUps = 0;
      previous = { number: response.command, items: Object.assign(received.get(uid) ?? {}, items) };
      received.set(uid, previous.items);
    };
    const action = `fetch mail from "${printable(folder.path)}"`;
    for (const { set } of uidBatches(uids)) {
      try {
        await session.send({ name: "UID FETCH", args: [sequence(set), this.items], action, on: { FETCH } });
      } catch (error) {
        if (isRefusal(error)) continue;
        // Dovecot says BYE at a message that it cannot read, and Gmail when a token expires. Others just hang up or stall.
        const isHangUp = error instanceof ConnectionError && !(error instanceof NotConnectedError);
        if (!isHangUp || session.hasEnded || folder.uidValidity === 0) throw error;
        if (session.transport.fellSilent) this.silence = error;
        this.hangUps += session.transport.fellSilent ? HANG_UPS_PER_SILENCE : 1;
        log.forAccount(session.account.name).debug(`${error.message} Reconnecting.`);
        await session.reconnect();
        await session.ensureSelected(folder);
      }
    }
  }
}
