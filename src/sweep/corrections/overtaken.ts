import { ignoreRefusal } from "../../imap/errors.js";
import { hasFlag } from "../../imap/keywords.js";
import type { Copy } from "../../store/ledger/copies.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import type { UserVerdict } from "../../store/ledger/verdicts.js";
import { KEYWORD } from "../keywords.js";
import { isNewTo } from "../scan/arrivals.js";
import { gapsIn } from "../scan/junk-gaps.js";
import type { Scanner } from "../scan/scanner.js";
import type { Roles } from "../session/roles.js";
import type { Found } from "./find-mail.js";
import { isDragLater } from "./latest.js";

interface Parts {
  ledger: Ledger;
  roles: Roles;
  scanner: Scanner;
}

/** Where the messages are: `seen` has the flags of the ledger's copies by id, and `found` those that have moved. */
export interface Whereabouts {
  seen: Map<number, string[]>;
  found: Map<string, Found>;
}

/** Of corrections that have waited, gives by fingerprint those that the user has since overruled, or may have. */
export async function findOvertaken(
  parts: Parts,
  waited: UserVerdict[],
  { seen, found }: Whereabouts,
): Promise<Map<string, "overruled" | "maybe-rescued">> {
  const overtaken = new Map<string, "overruled" | "maybe-rescued">();
  let lastGapAt: number | undefined;
  for (const verdict of waited) {
    const { fingerprint, at } = verdict;
    const place = found.get(fingerprint);
    const copies = parts.ledger.copies.of(fingerprint);
    if (
      (place && wasDraggedSince(parts, verdict, copies, place)) ||
      wasRescuedElsewhere(verdict, copies, seen)
    ) {
      overtaken.set(fingerprint, "overruled");
    } else if (hidesTripToJunk(parts, verdict, copies, place)) {
      lastGapAt ??= (await lastGapInJunk(parts).catch(ignoreRefusal)) ?? Infinity;
      if (at < lastGapAt) overtaken.set(fingerprint, "maybe-rescued");
    }
  }
  return overtaken;
}

function wasDraggedSince(
  { ledger, roles }: Parts,
  verdict: UserVerdict,
  copies: Copy[],
  place: Found,
): boolean {
  const [from, to] = [copies.find(({ gone }) => gone)?.side, roles.sideOf(place.folder)];
  const hasMoved = from !== undefined && (from !== to || isNewTo(ledger, place.folder)(place.message.uid));
  return hasMoved && isDragLater(verdict.pendingMove, { from, to });
}

/** Another machine has marked it as good, and this one did not know. */
function wasRescuedElsewhere(
  { label, stay }: UserVerdict,
  copies: Copy[],
  seen: Whereabouts["seen"],
): boolean {
  const isMarked = ({ id }: Copy): boolean => hasFlag(seen.get(id) ?? [], KEYWORD.rescued);
  return label === "spam" && stay !== "rescued" && copies.some(isMarked);
}

/** Spam in a swept folder that the user could have junked and rescued without its UID showing that. */
function hidesTripToJunk(
  { ledger, roles }: Parts,
  verdict: UserVerdict,
  copies: Copy[],
  place?: Found,
): boolean {
  if (verdict.pendingMove !== "junk") return false;
  if (place) return roles.sideOf(place.folder) === "inbox";
  // Its UID proves that it has lain still only if the ledger has had that UID since before the verdict.
  const knownSince = ({ folder, notedAt }: Copy): number =>
    Math.max(notedAt, ledger.folders.get(folder)?.numberedAt ?? 0);
  return copies.some((copy) => !copy.gone && copy.side === "inbox" && knownSince(copy) > verdict.at);
}

/** When a message was last found to have gone through Junk unseen, now included. */
async function lastGapInJunk({ ledger, roles, scanner }: Parts): Promise<number> {
  for (const path of roles.junkFolders) {
    const changes = await scanner.changes(await scanner.open(path));
    if (gapsIn(changes, ledger.facts.get("skipsUids") ?? false).passed > 0) return Infinity;
  }
  return ledger.facts.get("passedThroughJunkAt") ?? 0;
}
