import { hasFlag } from "../imap/keywords.js";
import type { HistoryEntry } from "../store/ledger/history.js";
import type { Marks, Task } from "../store/ledger/tasks.js";
import type { Account } from "./account.js";
import { assess, type Assessment } from "./assess.js";
import { storedMessage } from "./corrections/recall.js";
import { currentVerdict, isTagStale, tagOf } from "./current-verdict.js";
import { KEYWORD } from "./keywords.js";
import { mapYielding } from "./scan/yielding.js";
import { type Session, type SessionOptions, withSession } from "./session/session.js";

// Keeps the tags of mail that waits in a swept folder in line with its verdict. Nothing here moves mail or teaches.

const ENTRIES_PER_STEP = 500;

/** The fingerprints of tagged mail that now has another verdict. Needs no server, and changes nothing. */
export async function findStaleTags(account: Account, signal?: AbortSignal): Promise<string[]> {
  const { history } = account.ledger;
  const tagged = await mapYielding(history.ranges(ENTRIES_PER_STEP), (range) =>
    history.tagged(range).map(({ fingerprint }) => fingerprint),
  );
  const stale = await changedAmong(account, [...new Set(tagged.flat())], signal);
  return stale.map(({ fingerprint }) => fingerprint);
}

/** Swaps the tags of these messages, or takes them off, as far as their verdicts still call for that. */
export async function retag(
  account: Account,
  fingerprints: string[],
  options: SessionOptions,
): Promise<void> {
  const changed = await changedAmong(account, fingerprints, options.signal);
  if (changed.length === 0) return;
  await withSession(account, options, async (session) => {
    const { ledger, scanner, actions } = session;
    const seen = await scanner.confirm(scanner.twinsOf(changed).filter(({ side }) => side === "inbox"));
    const tasksFor = (now: Assessment): Task[] =>
      ledger.history.taggedOf(now.fingerprint).flatMap((entry) => record(session, entry, now, seen) ?? []);
    await actions.finish(ledger.transaction(() => changed.flatMap(tasksFor)));
  });
}

async function changedAmong(
  account: Account,
  fingerprints: string[],
  signal?: AbortSignal,
): Promise<Assessment[]> {
  const { settings, model } = account;
  // A filter that has yet to be built would call anything good.
  if (fingerprints.length === 0 || settings.mode === "watch" || !model.isBuilt) return [];
  const changed = await mapYielding(fingerprints, async (fingerprint) => {
    signal?.throwIfAborted();
    const known = storedMessage(account, fingerprint);
    const now = known && currentVerdict(account, await assess(account, known, { wait: false }));
    return now && isTagStale(account, now) ? [now] : [];
  });
  return changed.flat();
}

function record(
  { ledger, recorder, queue }: Session,
  entry: HistoryEntry,
  { fingerprint, verdict, score, userVerdict }: Assessment,
  seen: Map<number, string[]>,
): Task | undefined {
  const copy = ledger.history.copyOf(entry.id) ?? 0;
  const flags = seen.get(copy);
  const said = ledger.verdicts.get(fingerprint);
  const isOvertaken = said?.pendingMove || (said?.label ?? null) !== userVerdict || ledger.tasks.of(copy);
  if (!flags || isOvertaken || tagOf(entry) === verdict) return undefined;
  // The user may have taken the tag off, and some servers keep none.
  const hasTag = hasFlag(flags, KEYWORD.spam) || hasFlag(flags, KEYWORD.unsure);
  const mark = (marks: Marks, id: number | null): Task => queue.add({ copy, entry: id, marks, target: null });
  if (verdict === "ham") {
    for (const { id } of ledger.history.list({ fingerprint, actions: ["flagged", "unsure"] }))
      if (ledger.history.copyOf(id) === copy) recorder.setUndone(id);
    if (!hasTag && !ledger.history.starred(fingerprint)) return undefined;
    return mark(hasFlag(flags, KEYWORD.spam) ? "no-longer-spam" : "no-longer-unsure", null);
  }
  const { subject, sender, folder } = entry;
  const action = verdict === "spam" ? "flagged" : "unsure";
  const id = recorder.rejudged({ action, copy, fingerprint, subject, sender, folder, score, verdict });
  return hasTag || entry.undone ? mark(`now-${verdict}`, id) : undefined;
}
