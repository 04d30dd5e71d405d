import { setImmediate as nextTurn } from "node:timers/promises";
import type { FetchedBatch } from "../../imap/fetch.js";
import type { Folder } from "../../imap/folder.js";
import { FETCH_BYTES, MAX_MESSAGE_BYTES, needsRest } from "../../message/excerpt.js";
import { FINGERPRINT_HEADERS } from "../../message/fingerprint.js";
import { holdsAllHeaders, identityOf } from "../../message/identity.js";
import { readExcerpt } from "../../message/read.js";
import type { Progress } from "../../progress.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import { mapInThreads } from "../../threads/pool.js";
import { DESCRIBING_HEADERS } from "./description.js";
import { recogniseAll } from "./identities.js";
import readingTask, { type Bundle, type Purpose, type Reading } from "./reading-task.js";
import type { Batch, Headed, Mail, Sighting } from "./sighting.js";
import { mapYielding } from "./yielding.js";

/** About 25 ms of work. */
const BUNDLE_MESSAGES = 42;
/** A worker thread takes as long to warm up as reading several hundred messages does. */
const FEWEST_FOR_THREADS = 1500;
/** From here on it pays for further threads, the main one too, to warm up as well. */
const FEWEST_FOR_SHARING = 10_000;
const SMALL_BYTES = 1024 * 1024;

/** Fetches mail in batches. Between two of them it can be stopped. */
export class Reader {
  constructor(
    private readonly ledger: Ledger,
    private readonly options: { signal?: AbortSignal; onProgress?: (progress: Progress) => void },
  ) {}

  throwIfStopped(): void {
    this.options.signal?.throwIfAborted();
  }

  /** Gives a function that counts a batch towards this step's total. */
  progress(step: string, total: number): (batch: Batch<unknown>) => void {
    let done = 0;
    const report = (): void => this.options.onProgress?.({ step, done, total });
    if (total > 0) report();
    return ({ messages, unreadable }) => {
      done += messages.length + unreadable.length;
      report();
    };
  }

  /** Finds out which messages these are, from a few header lines. */
  async *identify(folder: Folder, uids: number[]): AsyncGenerator<Batch<Sighting>> {
    for await (const { messages, unreadable } of folder.fetch(uids, { headers: FINGERPRINT_HEADERS })) {
      this.throwIfStopped();
      const seen = await mapYielding(messages, ({ uid, flags, receivedAt, raw }) => {
        return { uid, flags, receivedAt, identity: identityOf(raw) };
      });
      yield { messages: recogniseAll(this.ledger, seen), unreadable };
    }
  }

  /** The same, and also reads who sent them, and any `more` headers. */
  async *headers(folder: Folder, uids: number[], more: string[] = []): AsyncGenerator<Batch<Headed>> {
    const headers = [...FINGERPRINT_HEADERS, ...DESCRIBING_HEADERS, ...more];
    for await (const { messages, unreadable } of folder.fetch(uids, { headers })) {
      this.throwIfStopped();
      const seen = await mapYielding(messages, async ({ uid, flags, receivedAt, raw }) => {
        return { uid, flags, receivedAt, identity: identityOf(raw), headers: await readExcerpt(raw) };
      });
      yield { messages: recogniseAll(this.ledger, seen), unreadable };
    }
  }

  /** Fetches and reads the beginning of each message, on several cores if there are many. */
  async *read(folder: Folder, uids: number[], purpose: Purpose = {}): AsyncGenerator<Batch<Mail>> {
    if (uids.length === 0) return;
    const fetched: FetchedBatch[] = [];
    const readings: (Reading | null)[] = [];
    const pool =
      uids.length < FEWEST_FOR_THREADS
        ? { threads: 0 }
        : { startAfter: 0, handOver: uids.length < FEWEST_FOR_SHARING };
    for await (const more of mapInThreads(readingTask, purpose, this.bundles(folder, uids, fetched), pool)) {
      readings.push(...more);
      if (readings.length === fetched[0]!.messages.length) {
        const { messages, unreadable } = await assemble(folder, fetched.shift()!, readings.splice(0));
        yield { messages: recogniseAll(this.ledger, messages), unreadable };
        // The caller has just stored a batch.
        await nextTurn();
      }
    }
  }

  /** Cuts the mail into pieces for the threads, and adds each batch to `fetched` before its first piece. */
  private async *bundles(folder: Folder, uids: number[], fetched: FetchedBatch[]): AsyncGenerator<Bundle> {
    for await (const batch of folder.fetch(uids, { bytes: FETCH_BYTES })) {
      this.throwIfStopped();
      fetched.push(batch);
      // At least one, so that a batch with nothing readable in it gets its turn too.
      for (let start = 0; start === 0 || start < batch.messages.length; start += BUNDLE_MESSAGES) {
        const raws = batch.messages.slice(start, start + BUNDLE_MESSAGES).map(({ raw }) => raw);
        yield { bytes: Buffer.concat(raws), lengths: raws.map((raw) => raw.length) };
      }
    }
  }
}

/** A message that has been read, and not yet looked up in the ledger. */
type Read = Omit<Mail, "fingerprint" | "aliases">;

async function assemble(
  folder: Folder,
  { messages, unreadable }: FetchedBatch,
  readings: (Reading | null)[],
): Promise<Batch<Read>> {
  const mails: Read[] = [];
  const cutInHeaders = new Map<number, Read>();
  const cutBeforeText = new Map<Read, number>();
  messages.forEach(({ uid, flags, receivedAt, size, raw }, index) => {
    const reading = readings[index];
    if (!reading) return void unreadable.push(uid);
    const mail = { uid, flags, receivedAt, ...reading };
    mails.push(mail);
    if (raw.length >= FETCH_BYTES && !holdsAllHeaders(raw)) cutInHeaders.set(uid, mail);
    if (size > FETCH_BYTES && needsRest(mail.excerpt)) cutBeforeText.set(mail, size);
  });
  await readPastPadding(folder, cutBeforeText);
  await identifyAgain(folder, cutInHeaders);
  return {
    messages: mails.filter(({ uid }) => !cutInHeaders.has(uid)),
    unreadable: [...unreadable, ...cutInHeaders.keys()],
  };
}

/** Asks for the identifying headers of those whose first fetch ended before them, and takes each out of `mails`. */
async function identifyAgain(folder: Folder, mails: Map<number, Read>): Promise<void> {
  for await (const { messages } of folder.fetch([...mails.keys()], { headers: FINGERPRINT_HEADERS })) {
    for (const { uid, raw } of messages) {
      const mail = mails.get(uid)!;
      const whole = identityOf(raw);
      mail.identity = { ...whole, fingerprints: [...whole.fingerprints, ...mail.identity.fingerprints] };
      mails.delete(uid);
    }
  }
}

/** Reads whole those whose text lies beyond the first fetch. Asking by size keeps each batch's memory bounded. */
async function readPastPadding(folder: Folder, sizes: Map<Read, number>): Promise<void> {
  const limitOf = (size: number): number => (size <= SMALL_BYTES ? SMALL_BYTES : MAX_MESSAGE_BYTES);
  for (const bytes of [SMALL_BYTES, MAX_MESSAGE_BYTES]) {
    const group = new Map(
      [...sizes].filter(([, size]) => limitOf(size) === bytes).map(([mail]) => [mail.uid, mail]),
    );
    for await (const { messages } of folder.fetch([...group.keys()], { bytes })) {
      await mapYielding(messages, async ({ uid, raw }) => {
        const mail = group.get(uid)!;
        const excerpt = await readExcerpt(raw).catch(() => mail.excerpt);
        Object.assign(mail, { excerpt, packed: undefined });
      });
    }
  }
}
