import { printable } from "../printable.js";
import { ignoreRefusal, isRefusal } from "./errors.js";
import { fetchItems } from "./fetch-items.js";
import type { Selection } from "./select.js";
import type { Session } from "./session.js";
import { type Attribute, atom, atoms, type Response, sequence, textOf } from "./syntax.js";
import { parseUids, uidBatches } from "./uid-set.js";

/** Which messages: those from a UID upwards, those of a list that still exist, or by default all. */
export interface UidQuery {
  from?: number;
  among?: readonly number[];
}

function setsOf({ from = 1, among }: UidQuery): { sets: string[]; matches(uid: number): boolean } {
  // `N:*` always includes the last message, even when its UID is below N.
  if (!among) return { sets: [`${Math.max(from, 1)}:*`], matches: (uid) => uid >= from };
  const wanted = new Set(among.filter((uid) => uid >= from));
  return { sets: [...uidBatches(wanted)].map(({ set }) => set), matches: (uid) => wanted.has(uid) };
}

const listing = (folder: Selection): string => `list the mail in "${printable(folder.path)}"`;

/** Ascending. Searches by UID alone, since Outlook refuses a search for a keyword. */
export async function searchUids(session: Session, folder: Selection, query: UidQuery): Promise<number[]> {
  const { sets, matches } = setsOf(query);
  const found = new Set<number>();
  const keep = (uids: number[]): void => uids.forEach((uid) => matches(uid) && found.add(uid));
  let broken: unknown;
  const on = {
    SEARCH: ({ numbers, attributes = [] }: Response) => keep(numbers ?? attributes.map(textOf).map(Number)),
    ESEARCH: ({ attributes = [] }: Response) => {
      const all = attributes.findIndex((attribute) => textOf(attribute).toUpperCase() === "ALL");
      try {
        if (all >= 0) keep(parseUids(textOf(attributes[all + 1])));
      } catch (error) {
        // imapflow swallows what a handler throws, and an empty list would read as "all mail is gone".
        broken = error;
      }
    },
  };
  const search = async (set: string): Promise<void> => {
    const compact = session.transport.offers("ESEARCH") && !session.refuses.has("ESEARCH");
    const args = [...(compact ? [atom("RETURN"), atoms("ALL")] : []), atom("UID"), sequence(set)];
    try {
      await session.send({ name: "UID SEARCH", args, action: listing(folder), on });
    } catch (error) {
      if (!compact || !isRefusal(error)) throw error;
      session.refuses.add("ESEARCH");
      await search(set);
    }
  };
  if (!session.isEmpty) for (const set of sets) await search(set);
  if (broken) throw broken;
  return [...found].sort((a, b) => a - b);
}

export interface Listing {
  /** Ascending. */
  uids: number[];
  /** As many as the server counts. Otherwise a message that is not listed may still be there. */
  isComplete: boolean;
}

/** Microsoft 365 and Gmail sometimes leave messages out, so a listing is checked against the folder's count. */
export async function listAll(session: Session, folder: Selection): Promise<Listing> {
  let uids = await searchUids(session, folder, {});
  if (uids.length < session.messages) {
    const fetched = await fetchFlags(session, folder, {}).catch(ignoreRefusal);
    uids = [...new Set([...uids, ...(fetched?.keys() ?? [])])].sort((a, b) => a - b);
  }
  return { uids, isComplete: uids.length >= session.messages };
}

export async function fetchFlags(
  session: Session,
  folder: Selection,
  query: UidQuery,
  changedSince?: string,
): Promise<Map<number, string[]>> {
  const { sets, matches } = setsOf(query);
  const found = new Map<number, string[]>();
  const FETCH = (response: Response): void => {
    const { uid, flags } = fetchItems(response);
    if (uid && flags && matches(uid)) found.set(uid, flags);
  };
  const modifiers: Attribute[] = changedSince ? [atoms("CHANGEDSINCE", changedSince)] : [];
  // Some servers refuse `1:*` in an empty folder.
  if (session.isEmpty) return found;
  for (const set of sets) {
    const args = [sequence(set), atoms("UID", "FLAGS"), ...modifiers];
    await session.send({ name: "UID FETCH", args, action: listing(folder), on: { FETCH } });
  }
  return found;
}
