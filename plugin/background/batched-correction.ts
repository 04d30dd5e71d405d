import type { Label } from "../../src/daemon/api/types.js";
import { messageOf } from "../../web/client.js";
import { mainFolders } from "../shared/folders.js";
import { accountOf, rawOf } from "../shared/messages.js";
import type { Outcome } from "../shared/outcome.js";
import type { LastCorrection } from "../shared/storage.js";
import { BATCH_BYTES, BATCH_MESSAGES } from "./batches.js";
import { localMoveOf } from "./local-move.js";
import { sendOrQueue } from "./outbox.js";

export interface CorrectionOptions {
  /** False to learn only. */
  move?: boolean;
  /** Stops before the next batch. What was sent until then stays corrected. */
  signal?: AbortSignal;
  onProgress?(done: number): void;
}

type Entry = LastCorrection["messages"][number];

interface Read {
  id: string;
  message: MessageHeader;
  raw: string;
}

interface Learned {
  message: MessageHeader;
  entry: Entry;
  /** What the daemon did about moving it. */
  move: "made" | "pending" | "none";
}

/** One verdict of the user on any number of messages: learned in batches, and moved together. */
export class BatchedCorrection {
  readonly outcome: Outcome;
  /** What an undo needs. */
  readonly entries: Entry[] = [];
  private readonly madeAt = new Date().toISOString();

  constructor(
    private readonly label: Label,
    private readonly options: CorrectionOptions,
  ) {
    this.outcome = { label, corrected: 0, moved: 0, junk: [], delayed: false, queued: 0, failures: [] };
  }

  /** A selection in a unified folder or a search can span accounts. */
  async apply(messages: MessageHeader[]): Promise<void> {
    for (const mailAccountId of new Set(messages.map(({ folder }) => folder?.accountId))) {
      const own = messages.filter(({ folder }) => folder?.accountId === mailAccountId);
      const account = await accountOf(own[0]!);
      const learned: Learned[] = [];
      for await (const batch of this.batchesOf(own)) {
        if (this.options.signal?.aborted) break;
        learned.push(...(await this.learn(account, batch).catch((error) => this.fail(batch.length, error))));
        this.options.onProgress?.(this.outcome.corrected + this.outcome.failures.length);
      }
      if (mailAccountId && this.options.move !== false)
        await this.moveTheRest(mailAccountId, account, learned);
    }
  }

  private fail(count: number, error: unknown): never[] {
    this.outcome.failures.push(...Array<string>(count).fill(messageOf(error)));
    return [];
  }

  private async *batchesOf(messages: MessageHeader[]): AsyncGenerator<Read[]> {
    let batch: Read[] = [];
    let bytes = 0;
    for (const message of messages) {
      if (this.options.signal?.aborted) return;
      const raw = await rawOf(message).catch((error) => void this.fail(1, error));
      if (raw === undefined) continue;
      if (batch.length === BATCH_MESSAGES || bytes + raw.length > BATCH_BYTES) {
        yield batch;
        [batch, bytes] = [[], 0];
      }
      batch.push({ id: crypto.randomUUID(), message, raw });
      bytes += raw.length;
    }
    if (batch.length) yield batch;
  }

  private async learn(account: string | null, batch: Read[]): Promise<Learned[]> {
    const { label, madeAt, outcome } = this;
    const learnOnly = {
      account,
      label,
      madeAt,
      move: false,
      messages: batch.map(({ id, raw }) => ({ id, raw })),
    };
    const request = { ...learnOnly, move: this.options.move !== false && account !== null };
    const answer = await sendOrQueue("POST /corrections/batch", request, learnOnly);
    if (!answer) outcome.queued += batch.length;
    return batch.flatMap(({ id, message }): Learned[] => {
      const result = answer?.results.find((each) => each.id === id);
      if (result?.error) return this.fail(1, result.error);
      const entry = { id, account, headerMessageId: message.headerMessageId, localMove: null };
      this.entries.push(entry);
      outcome.corrected++;
      const move = result?.moved ? "made" : request.move && result?.pending ? "pending" : "none";
      return [{ message, entry, move }];
    });
  }

  /** Counts the daemon's moves, and has Thunderbird make the others in one go. */
  private async moveTheRest(
    mailAccountId: string,
    account: string | null,
    learned: Learned[],
  ): Promise<void> {
    const { outcome } = this;
    const { inbox, junk } = await mainFolders(mailAccountId, account);
    const isSpam = this.label === "spam";
    const isJunk = ({ id, specialUse }: MailFolder): boolean =>
      id === junk?.id || !!specialUse?.includes("junk");
    const count = ({ message }: Learned): void => {
      const name = (isSpam ? junk : message.folder)?.name;
      outcome.moved++;
      if (name && !outcome.junk.includes(name)) outcome.junk.push(name);
    };

    const rest: Learned[] = [];
    for (const each of learned) {
      const folder = each.message.folder!;
      // Two moves of one message at the same time could leave two copies.
      const isDelayed = each.move === "pending" && (isSpam ? folder.id === inbox?.id : isJunk(folder));
      if (each.move === "made" || isDelayed) count(each);
      else if (isJunk(folder) !== isSpam) rest.push(each);
      outcome.delayed ||= isDelayed;
    }

    const target = isSpam ? junk : inbox;
    if (!target || rest.length === 0) return;
    try {
      await messenger.messages.move(
        rest.map(({ message }) => message.id),
        target.id,
      );
    } catch (error) {
      return void this.fail(rest.length, error);
    }
    for (const each of rest) {
      each.entry.localMove = localMoveOf(each.message, each.message.folder!, target);
      count(each);
    }
  }
}
