import type { AccountSettings } from "../../config/settings.js";
import type { NewExample } from "../../model/model.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { Teacher } from "../account.js";

const DAY_MS = 86_400_000;

interface Parts {
  ledger: Ledger;
  settings: Pick<AccountSettings, "sweep">;
  teacher: Teacher;
}

/**
 * Stores the filter's own moves as guesses, once the user has had a day or more to object. They are the only examples
 * of a run of spam that the provider misses and the filter only just catches.
 */
export function learnOwnMoves({ ledger, settings, teacher }: Parts): void {
  const until = Date.now() - Math.max(1, settings.sweep.keptDays) * DAY_MS;
  const moves = ledger.history.leftInJunk(ledger.facts.get("movesLearnedUntil") ?? 0, until);
  if (moves.length === 0) return;
  const examples = moves.flatMap(({ fingerprint, receivedAt }): NewExample[] => {
    const excerpt = ledger.excerpts.get(fingerprint);
    if (!excerpt || ledger.verdicts.get(fingerprint)) return [];
    return [{ fingerprint, excerpt, receivedAt, label: "spam", source: "folder", evidence: "swept" }];
  });
  teacher.note(examples);
  ledger.facts.set("movesLearnedUntil", until);
}
