import { existsSync } from "node:fs";
import type { Evidence } from "../filter/evidence.js";
import type { Familiarity } from "../filter/familiarity.js";
import type { Database } from "../store/database.js";
import { ExampleStore, type Labelled } from "../store/examples.js";
import { ATTENTION, type Copy } from "../store/ledger/copies.js";
import { Ledger, ledgerFileIn } from "../store/ledger/ledger.js";
import { Senders } from "./senders.js";

export interface KnownSender {
  sender: string;
  familiarity: Familiarity;
}

/** Whether the user keeps the message somewhere. A folder of all mail may show Junk and Trash too. */
export function isKept(copies: Copy[]): boolean {
  const sides = copies.flatMap(({ gone, side }) => (gone ? [] : side));
  if (sides.includes("inbox") || sides.includes("archive")) return true;
  return sides.includes("all") && !sides.includes("junk") && !sides.includes("trash");
}

/** What a message's copies outside Junk show. Undefined where they have yet to be read for that. */
export function evidenceIn(copies: Copy[]): Evidence | undefined {
  if (copies.every(({ sender }) => sender === null)) return undefined;
  const attention = Math.max(...copies.map((copy) => copy.attention));
  if (attention === ATTENTION.answered) return "answered";
  if (isKept(copies)) return attention > ATTENTION.none ? "opened" : "unopened";
  if (!copies.some(({ side }) => side === "trash")) return "vanished";
  return attention > ATTENTION.none ? "deleted" : "deleted-unopened";
}

export function isAssumed({ source }: Pick<Labelled, "source">): boolean {
  return source === "folder" || source === "kept";
}

/** Brings each example's evidence up to date from the account's ledger, and gives its sender by `seq`. */
export function gatherEvidence(folder: string, database: Database): Map<number, KnownSender> {
  const found = new Map<number, KnownSender>();
  if (!existsSync(ledgerFileIn(folder))) return found;
  const store = new ExampleStore(database);
  const changed = new Map<number, Evidence>();
  const ledger = new Ledger(ledgerFileIn(folder));
  try {
    const senders = new Senders(ledger);
    ledger.snapshot(() => {
      for (const example of store.list()) {
        const copies = ledger.copies.anywhere(example.fingerprint);
        const sender = copies.find((copy) => copy.sender)?.sender;
        // A list says little about one post, and would keep every spam that it carries from being guessed.
        if (sender)
          found.set(example.seq, { sender, familiarity: senders.familiarityOf({ sender, list: "" }) });
        const evidence = isAssumed(example) ? presentEvidence(ledger, example, copies) : undefined;
        if (evidence && evidence !== example.evidence) changed.set(example.seq, evidence);
      }
    });
  } finally {
    ledger.close();
  }
  if (changed.size > 0)
    database.transaction(() => changed.forEach((evidence, seq) => store.setEvidence(seq, evidence)));
  return found;
}

function presentEvidence(
  ledger: Ledger,
  { label, evidence, fingerprint }: Labelled,
  copies: Copy[],
): Evidence | undefined {
  if (label === "ham") return evidenceIn(copies);
  return evidence === "swept" && ledger.verdicts.get(fingerprint)?.stay ? "undone" : undefined;
}
