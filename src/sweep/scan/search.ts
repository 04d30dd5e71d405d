import type { Folder } from "../../imap/folder.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Reader } from "./reader.js";
import type { Sighting } from "./sighting.js";

export interface Search {
  /** Tells whether the message is one of those sought, and takes note of it. It runs within a transaction. */
  claim(message: Sighting): boolean;
  isDone(): boolean;
  /** Shown as progress. */
  step?: string;
}

/**
 * Looks for known messages among these UIDs, and gives those that the server did not hand over. A message may be
 * stored under another form of its headers than the server gives when asked for a few of them. So before any is
 * given up, the unclaimed ones are read as a sweep reads them.
 */
export async function search(
  { ledger, reader }: { ledger: Ledger; reader: Reader },
  folder: Folder,
  uids: number[],
  { claim, isDone, step }: Search,
): Promise<number[]> {
  const advance = step ? reader.progress(step, uids.length) : undefined;
  const unclaimed: number[] = [];
  const unreadable: number[] = [];
  for await (const batch of reader.identify(folder, uids)) {
    ledger.transaction(() =>
      batch.messages.forEach((message) => claim(message) || unclaimed.push(message.uid)),
    );
    unreadable.push(...batch.unreadable);
    advance?.(batch);
  }
  for await (const batch of reader.read(folder, isDone() ? [] : unclaimed)) {
    ledger.transaction(() => batch.messages.forEach(claim));
    unreadable.push(...batch.unreadable);
    advance?.({ messages: [], unreadable: [] });
    if (isDone()) break;
  }
  return unreadable;
}
