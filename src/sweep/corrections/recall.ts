import { UserError } from "../../errors.js";
import { unpackExcerpt } from "../../model/packing.js";
import type { HistoryEntry } from "../../store/ledger/history.js";
import type { Account } from "../account.js";
import type { Known } from "../assess.js";
import { mapYielding } from "../scan/yielding.js";
import type { Session, SessionOptions } from "../session/session.js";

/** There is no such history entry, or its message can no longer be found. */
export class UnknownMessageError extends UserError {}

export function entryOf({ ledger, name }: Pick<Account, "ledger" | "name">, id: number): HistoryEntry {
  const entry = ledger.history.get(id);
  if (entry) return entry;
  throw new UnknownMessageError(
    `The history of ${name} has no entry ${id}.\n"spambroom history" shows the ids.`,
  );
}

export function storedMessage(
  { ledger, model }: Pick<Account, "ledger" | "model">,
  fingerprint: string,
): Known | undefined {
  const packed = ledger.excerpts.get(fingerprint);
  const excerpt = packed ? unpackExcerpt(packed) : model.exampleOf(fingerprint)?.excerpt;
  return excerpt && { fingerprint, excerpt };
}

/** A message that the ledger knows: from what is stored of it, or else from the server. */
export async function recallInSession(
  { ledger, model, scanner, reader }: Pick<Session, "ledger" | "model" | "scanner" | "reader">,
  fingerprint: string,
): Promise<Known | undefined> {
  const known = storedMessage({ ledger, model }, fingerprint);
  if (known || !fingerprint) return known;
  for (const { id, folder: path, gone } of ledger.copies.of(fingerprint)) {
    const folder = gone ? null : await scanner.folderIfThere(path);
    const uid = ledger.copies.get(id)?.uid;
    if (!folder || !uid) continue;
    for await (const { messages } of reader.read(folder, [uid])) if (messages[0]) return messages[0];
  }
  return undefined;
}

/** Many messages by fingerprint, over one connection if any is needed. Leaves out those that cannot be found. */
export async function recallAll(
  account: Account,
  fingerprints: string[],
  options: SessionOptions = {},
): Promise<Map<string, Known>> {
  const found = new Map<string, Known>();
  const note = (fingerprint: string, known: Known | undefined): unknown =>
    known && found.set(fingerprint, known);
  await mapYielding(fingerprints, (fingerprint) => note(fingerprint, storedMessage(account, fingerprint)));
  const missing = fingerprints.filter(
    (each) => each !== "" && !found.has(each) && account.ledger.copies.presentOf(each).length > 0,
  );
  if (missing.length === 0) return found;
  const { withSession } = await import("../session/session.js");
  await withSession(account, options, async (session) => {
    for (const fingerprint of missing) {
      const known = await recallInSession(session, fingerprint);
      // A UID that is out of date may hold another message.
      if (known?.fingerprint === fingerprint) note(fingerprint, known);
    }
  });
  return found;
}

/** One message, and connects only if it must. */
export async function recall(
  account: Account,
  fingerprint: string,
  options: SessionOptions = {},
): Promise<Known> {
  let known = storedMessage(account, fingerprint);
  if (!known) {
    // Loaded only now, since it brings the IMAP client with it.
    const { withSession } = await import("../session/session.js");
    known = await withSession(account, options, (session) => recallInSession(session, fingerprint));
  }
  if (known) return known;
  throw new UnknownMessageError(
    "That message is no longer in the Inbox or in Junk, and no excerpt of it is stored.",
  );
}
