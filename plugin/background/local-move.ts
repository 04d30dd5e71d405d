// Thunderbird moves what the daemon cannot: local mail, mail in other folders, and all mail while it is stopped.

import { allOf } from "../shared/messages.js";
import type { LocalMove } from "../shared/storage.js";
import { text } from "../shared/strings.js";

export function localMoveOf(message: MessageHeader, from: MailFolder, to: MailFolder): LocalMove {
  const { headerMessageId, subject, date } = message;
  return { from: from.id, to: to.id, headerMessageId, subject, date: date.getTime() };
}

export async function moveBack(moves: LocalMove[]): Promise<void> {
  const left = new Map<string, MessageHeader[]>();
  const returning = new Map<string, number[]>();
  let isComplete = true;
  for (const { from, to, headerMessageId, subject, date } of moves) {
    const filter = moves.length === 1 ? { folderId: to, headerMessageId } : { folderId: to };
    const candidates = left.get(to) ?? (await allOf(await messenger.messages.query(filter)));
    left.set(to, candidates);
    // A Message-ID alone may be shared by different messages.
    const at = candidates.findLastIndex(
      (found) =>
        found.headerMessageId === headerMessageId &&
        found.subject === subject &&
        found.date.getTime() === date,
    );
    if (at < 0) isComplete = false;
    else returning.set(from, [...(returning.get(from) ?? []), candidates.splice(at, 1)[0]!.id]);
  }
  for (const [folderId, ids] of returning) await messenger.messages.move(ids, folderId);
  if (!isComplete) throw new Error(text("notMovedBack"));
}
