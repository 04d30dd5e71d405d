import type { Folder } from "../../imap/folder.js";
import { hasFlag } from "../../imap/keywords.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Task } from "../../store/ledger/tasks.js";
import { groupBy } from "../group-by.js";
import { isDeleted, KEYWORD } from "../keywords.js";
import type { Reader } from "../scan/reader.js";
import { search } from "../scan/search.js";
import type { Sighting } from "../scan/sighting.js";

/** Where a server says how it numbered more moved messages than this, only a sample of them is checked at once. */
const MOST_CHECKED = 100;
const SAMPLE = 25;

interface Parts {
  ledger: Ledger;
  reader: Reader;
}

/** A move that was begun. */
export interface Move {
  task: Task;
  /** The original's flags, if it is still in its folder. */
  originalFlags: string[] | undefined;
  /** The UID that the server's COPYUID gave for it in the target. */
  claimedUid: number | undefined;
}

type Candidate = Pick<Sighting, "uid" | "flags" | "receivedAt">;

/**
 * Finds the messages of these moves among `uids` in their target, and gives the UID of each by its copy's id.
 * `sawAll` is false if the server did not hand over some of them.
 */
export async function findArrivals(
  parts: Parts,
  target: Folder,
  uids: number[],
  moves: Move[],
): Promise<{ arrivals: Map<number, number>; sawAll: boolean }> {
  const arrivals = await trustAfterSample(parts, target, new Set(uids), moves);
  const taken = new Set(arrivals.values());
  // Of identical messages, those that have left their folder have the first claim on what has arrived.
  const open = moves
    .filter(({ task }) => !arrivals.has(task.copy))
    .sort((a, b) => Number(!!a.originalFlags) - Number(!!b.originalFlags));
  const sought = groupBy(open, ({ task }) => task.fingerprint);
  const candidates = new Map([...sought.keys()].map((fingerprint) => [fingerprint, [] as Candidate[]]));
  const unreadable = await search(
    parts,
    target,
    open.length > 0 ? uids.filter((uid) => !taken.has(uid)) : [],
    {
      isDone: () => [...sought].every(([name, same]) => candidates.get(name)!.length >= same.length),
      claim({ uid, flags, receivedAt, aliases }) {
        const name = aliases.find((alias) => sought.has(alias));
        if (name !== undefined && !isDeleted(flags)) candidates.get(name)!.push({ uid, flags, receivedAt });
        return name !== undefined;
      },
    },
  );
  for (const move of open) {
    const uid = takeCopy(candidates.get(move.task.fingerprint)!, move);
    if (uid !== undefined) arrivals.set(move.task.copy, uid);
  }
  return { arrivals, sawAll: unreadable.length === 0 };
}

/**
 * Yahoo pairs the UIDs in COPYUID wrongly, which a sample shows. Believing the rest costs no safety: no original is
 * expunged on its strength, and a stored UID is checked against the message's headers before every later use.
 */
async function trustAfterSample(
  { reader }: Parts,
  target: Folder,
  listed: Set<number>,
  moves: Move[],
): Promise<Map<number, number>> {
  const claimed = moves.filter(
    ({ originalFlags, claimedUid }) => !originalFlags && listed.delete(claimedUid ?? 0),
  );
  if (claimed.length <= MOST_CHECKED) return new Map();
  const spread = Array.from({ length: SAMPLE }, (_, index) =>
    Math.floor((index * (claimed.length - 1)) / (SAMPLE - 1)),
  );
  const expected = new Map(
    spread.map((index) => [claimed[index]!.claimedUid!, claimed[index]!.task.fingerprint]),
  );
  for await (const { messages } of reader.identify(target, [...expected.keys()])) {
    for (const { uid, aliases } of messages) if (aliases.includes(expected.get(uid)!)) expected.delete(uid);
  }
  return new Map(expected.size > 0 ? [] : claimed.map(({ task, claimedUid }) => [task.copy, claimedUid!]));
}

/**
 * Takes this move's copy out of the candidates. An original that is still there will be expunged on the strength of
 * it. So unless the server says that it made a copy, a mere twin will not do: a copy has the keywords that we gave
 * the original, or else its date.
 */
function takeCopy(candidates: Candidate[], { task, originalFlags }: Move): number | undefined {
  const ourKeywords = (flags: string[]): string[] =>
    Object.values(KEYWORD).filter((name) => hasFlag(flags, name));
  const given = ourKeywords(originalFlags ?? []);
  const isCopy = ({ flags, receivedAt }: Candidate): boolean =>
    given.length > 0 ? given.every((keyword) => hasFlag(flags, keyword)) : receivedAt === task.receivedAt;
  let index = candidates.findIndex(originalFlags ? isCopy : ({ flags }) => ourKeywords(flags).length > 0);
  if (index < 0 && (!originalFlags || task.state === "accepted")) index = candidates.length - 1;
  return index < 0 ? undefined : candidates.splice(index, 1)[0]!.uid;
}
