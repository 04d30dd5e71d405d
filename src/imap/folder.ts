import { printable } from "../printable.js";
import { presetOf } from "../providers/presets.js";
import { FolderMissingError, isTemporary, RefusedError } from "./errors.js";
import { type FetchedBatch, fetchMessages, type FetchPart } from "./fetch.js";
import { type FlagChange, hasFlag, isKeyword } from "./keywords.js";
import { fetchFlags, listAll, type Listing, searchUids, type UidQuery } from "./listing.js";
import type { Selection } from "./select.js";
import type { Session } from "./session.js";
import type { FolderStatus } from "./status.js";
import { atom, atoms, type Response, responseCode, sequence, textOf } from "./syntax.js";
import { parseUids, type UidBatch, uidBatches } from "./uid-set.js";

/**
 * What the server's COPYUID says: from the UID here to the UID there. A message that is missing had left already, or
 * the server lacks UIDPLUS. Yahoo pairs them wrongly, so the caller must check.
 */
export type Claims = Map<number, number | undefined>;

/**
 * An open folder, with its status as of opening. Several can be used in turn, since each command selects its
 * folder again if need be. Long lists of UIDs go out in batches, so after an error earlier batches stand.
 */
export class Folder implements FolderStatus {
  readonly path: string;
  readonly uidValidity: number;
  readonly uidNext: number;
  readonly uidNextIsGuess: boolean;
  readonly messages: number;
  readonly highestModseq: string | null;
  readonly openedAt = Date.now();
  private keywordsLost: boolean;

  constructor(
    private readonly session: Session,
    private readonly selection: Selection,
  ) {
    this.path = selection.path;
    this.uidValidity = selection.uidValidity;
    this.uidNext = selection.uidNext;
    this.uidNextIsGuess = selection.uidNextIsGuess;
    this.messages = selection.messages;
    this.highestModseq = selection.highestModseq;
    this.keywordsLost = presetOf(session.account)?.dropsKeywords === true;
  }

  /** Whether new keywords will last, as far as is known before trying. */
  get keepsKeywords(): boolean {
    return !this.keywordsLost && (this.selection.permanentFlags?.includes("\\*") ?? true);
  }

  uids(query: UidQuery = {}): Promise<number[]> {
    return this.exclusively(() => searchUids(this.session, this.selection, query));
  }

  /** All UIDs, and whether the server's count bears that out. */
  list(): Promise<Listing> {
    return this.exclusively(() => listAll(this.session, this.selection));
  }

  flags(query: UidQuery = {}): Promise<Map<number, string[]>> {
    return this.exclusively(() => fetchFlags(this.session, this.selection, query));
  }

  /** The flags of what arrived or changed after an earlier `highestModseq`, or null where the server cannot say. */
  async changesSince(modseq: string): Promise<Map<number, string[]> | null> {
    // A counter that ran backwards means that the server lost its index.
    if (this.highestModseq === null || BigInt(modseq) > BigInt(this.highestModseq)) return null;
    return this.exclusively(() => fetchFlags(this.session, this.selection, {}, modseq));
  }

  /** Marks nothing as read. Other commands may be sent from within the loop. */
  fetch(uids: readonly number[], part: FetchPart): AsyncGenerator<FetchedBatch> {
    return fetchMessages(this.session, this.selection, uids, part);
  }

  /** `kept` is false if a keyword to add was refused or silently dropped. System flags are set regardless. */
  setFlags(uids: readonly number[], { add = [], remove = [] }: FlagChange): Promise<{ kept: boolean }> {
    return this.exclusively(async () => {
      if (uids.length === 0) return { kept: true };
      // A server that minds letter case is asked to remove its own spellings too.
      const spellings = this.selection.knownFlags.filter((flag) => hasFlag(remove, flag));
      const unwanted = [...new Set([...remove, ...spellings])];
      // Keywords go apart from system flags, so that a refusal of the one does not take the other along.
      await this.store(
        uids,
        "-",
        unwanted.filter((flag) => !isKeyword(flag)),
      );
      await this.storeKeywords(uids, "-", unwanted.filter(isKeyword));
      await this.store(
        uids,
        "+",
        add.filter((flag) => !isKeyword(flag)),
      );
      const keywords = add.filter(isKeyword);
      if (keywords.length === 0) return { kept: true };
      const kept = (await this.storeKeywords(uids, "+", keywords)) && (await this.haveKept(uids, keywords));
      this.keywordsLost ||= !kept;
      return { kept: !this.keywordsLost };
    });
  }

  /** Needs MOVE. Without it, `copy`, find the copies, and `expunge`. */
  async move(uids: readonly number[], destination: string): Promise<Claims> {
    this.require("MOVE");
    return this.exclusively(() => this.transfer("MOVE", uids, destination));
  }

  copy(uids: readonly number[], destination: string): Promise<Claims> {
    return this.exclusively(() => this.transfer("COPY", uids, destination));
  }

  /**
   * Removes exactly these messages, which must be the originals of confirmed copies. Needs UIDPLUS: a bare
   * EXPUNGE would also destroy whatever the user has marked as deleted.
   */
  async expunge(uids: readonly number[]): Promise<void> {
    this.require("UIDPLUS");
    const action = `remove copied mail from "${printable(this.path)}"`;
    await this.exclusively(async () => {
      for (const batch of this.batchesToChange(uids)) {
        await this.store(batch.uids, "+", ["\\Deleted"]);
        try {
          const on = { ...this.session.ownRemovals(), FETCH: () => {} };
          await this.session.send({ name: "UID EXPUNGE", args: [sequence(batch.set)], action, on });
        } catch (error) {
          if (!(error instanceof RefusedError)) throw error;
          // Proton Bridge has done this. Leave the originals whole, and make no more copies.
          if (!isTemporary(error)) this.session.refuses.add("UID EXPUNGE");
          await this.store(batch.uids, "-", ["\\Deleted"]);
          throw error;
        }
      }
    });
  }

  private exclusively<T>(work: () => Promise<T>): Promise<T> {
    return this.session.exclusivelyIn(this.selection, work);
  }

  /** As few as the server allows: after each change, a Maildir server reads the whole folder again. */
  private batchesToChange(uids: readonly number[]): Iterable<UidBatch> {
    return uidBatches(uids, { long: this.session.transport.offers("CONDSTORE") });
  }

  private require(capability: string): void {
    if (this.session.transport.offers(capability)) return;
    throw new RefusedError(
      `${this.session.account.host} lacks ${capability}, so this cannot be done safely.`,
    );
  }

  private async store(uids: readonly number[], sign: "+" | "-", flags: string[]): Promise<void> {
    if (flags.length === 0) return;
    const action = `mark mail in "${printable(this.path)}"`;
    for (const { set } of this.batchesToChange(uids)) {
      const args = [sequence(set), atom(`${sign}FLAGS.SILENT`), atoms(...flags)];
      // The server's echo of our own change is not news.
      await this.session.send({ name: "UID STORE", args, action, on: { FETCH: () => {} } });
    }
  }

  /** Stores the keywords that the folder allows, and tells whether that was all of them. */
  private async storeKeywords(
    uids: readonly number[],
    sign: "+" | "-",
    keywords: string[],
  ): Promise<boolean> {
    const { permanentFlags, knownFlags } = this.selection;
    const anyAllowed = permanentFlags?.includes("\\*") ?? true;
    const allowed = keywords.filter((keyword) => anyAllowed || hasFlag(permanentFlags ?? [], keyword));
    try {
      await this.store(uids, sign, allowed);
      return allowed.length === keywords.length;
    } catch (error) {
      const passing = isTemporary(error) || error instanceof FolderMissingError;
      if (!(error instanceof RefusedError) || passing) throw error;
      // A folder that can take no further keyword still takes those that it has.
      const known = allowed.filter((keyword) => hasFlag(knownFlags, keyword));
      if (known.length < allowed.length) await this.storeKeywords(uids, sign, known);
      return false;
    }
  }

  /** iCloud accepts keywords and drops them, so read a few back. */
  private async haveKept(uids: readonly number[], keywords: string[]): Promise<boolean> {
    const flags = await fetchFlags(this.session, this.selection, { among: uids.slice(-10) });
    const marked = [...flags.values()].filter((has) => keywords.every((keyword) => hasFlag(has, keyword)));
    return flags.size === 0 || marked.length > 0;
  }

  private async transfer(
    verb: "MOVE" | "COPY",
    uids: readonly number[],
    destination: string,
  ): Promise<Claims> {
    const claims: Claims = new Map();
    const note = (response: Response): void => {
      const { name, values } = responseCode(response);
      if (name !== "COPYUID") return;
      const [here = [], there = []] = values.slice(1).map((set) => parseUids(textOf(set)));
      here.forEach((uid, index) => claims.set(uid, there[index]));
    };
    const action = `${verb.toLowerCase()} mail to "${printable(destination)}"`;
    const on = { ...this.session.ownRemovals(), OK: note, FETCH: () => {} };
    for (const { set } of this.batchesToChange(uids)) {
      const args = [sequence(set), this.session.transport.folderToken(destination)];
      note(await this.session.send({ name: `UID ${verb}`, args, action, on }));
    }
    return claims;
  }
}
