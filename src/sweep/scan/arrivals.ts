import { isKept } from "../../model/ledger-evidence.js";
import type { Copy, LearningState, Side } from "../../store/ledger/copies.js";
import type { Ledger } from "../../store/ledger/ledger.js";
import { isOwnMail } from "../../store/own-mail.js";
import { isDeleted } from "../keywords.js";
import { knownGaps } from "./junk-gaps.js";
import type { Locations } from "./locations.js";
import { type Horizon, isOld } from "./old-mail.js";
import { type InboxOrigin, type JunkOrigin, originInInbox, originInJunk, type Trail } from "./origin.js";
import type { Mail, Sighting } from "./sighting.js";

// Turns messages under new UIDs into plain events. Call these within a transaction, after confirming their twins.

interface Parts {
  /** The account's. */
  name: string;
  ledger: Ledger;
  locations: Locations;
}

/** A message that has been entered in the ledger as `copy`, with how it came to its folder. */
export type Arrival<Origin, Message> = Origin & { mail: Message; folder: string; copy: number };
export type Return = Arrival<InboxOrigin, Mail>;
/** It has no excerpt if it was too old to read, or is Spambroom's own. */
export type JunkArrival = Arrival<JunkOrigin, Sighting & Partial<Mail>>;

export function trailOf(ledger: Ledger, { fingerprint, flags }: Sighting): Trail {
  return { flags, copies: ledger.copies.of(fingerprint), verdict: ledger.verdicts.get(fingerprint) };
}

/** Gives a test for the UIDs that were given out since the folder was last read to its end. */
export function isNewTo(ledger: Ledger, folder: string): (uid: number) => boolean {
  const state = ledger.folders.get(folder);
  return (uid) => state?.hasBeenRead === 1 && uid > state.lastUid;
}

/** A folder that mail leaves only by the user's hand. */
export function isUsersPlace(side: Side): boolean {
  return side === "archive" || side === "trash";
}

/** Whether the copy has left its folder since the last sweep that ran to its end. */
export function hasJustLeft({ facts }: Ledger, { gone, notedAt }: Copy): boolean {
  return gone === 1 && notedAt > (facts.get("lastSweepAt") ?? 0);
}

/** Whether a message in Junk has come from another folder. A label, a rule or All Mail may keep a copy elsewhere. */
function cameFromOther(ledger: Ledger, fingerprint: string): boolean {
  const copies = ledger.copies.anywhere(fingerprint);
  if (copies.some((copy) => copy.side === "archive" && hasJustLeft(ledger, copy))) return true;
  return copies.some(({ gone, side }) => gone && side !== "sent") && !isKept(copies);
}

/** Mail that is neither judged nor learned. */
export function isExempt(account: string, { flags, fingerprint, excerpt }: Mail): boolean {
  return isDeleted(flags) || isOwnMail(account, fingerprint, excerpt);
}

/** Enters all but the `delivered` mail, which is entered along with the verdict on it. */
export function sortInboxArrivals(
  { name, ledger, locations }: Parts,
  folder: string,
  mails: Mail[],
  horizon: Horizon,
): { delivered: Mail[]; returns: Return[]; old: Mail[] } {
  const [delivered, old]: [Mail[], Mail[]] = [[], []];
  const returns: Return[] = [];
  const isNew = isNewTo(ledger, folder);
  const junkHasGaps = knownGaps(ledger).passed > 0;
  for (const mail of mails) {
    if (isExempt(name, mail)) {
      locations.enter(folder, mail, "excluded");
      continue;
    }
    const { kind, from } = originInInbox({
      ...trailOf(ledger, mail),
      isNewToFolder: isNew(mail.uid),
      junkHasGaps,
      hasLeftOther: ledger.copies
        .anywhere(mail.fingerprint)
        .some(({ gone, side }) => gone && isUsersPlace(side)),
    });
    if (kind !== "delivered") {
      const learning = { rescued: "learned", undone: "excluded", returned: from?.learning } as const;
      const copy = locations.enter(folder, mail, learning[kind] ?? "excluded", from?.id);
      returns.push({ kind, from, mail, folder, copy });
    } else if (isOld(mail, horizon)) {
      locations.enter(folder, mail, "awaits-training");
      old.push(mail);
    } else delivered.push(mail);
  }
  return { delivered, returns, old };
}

export function sortJunkArrivals(
  { name, ledger, locations }: Parts,
  folder: string,
  messages: (Sighting | Mail)[],
): JunkArrival[] {
  const isNew = isNewTo(ledger, folder);
  return messages.flatMap((message) => {
    if (isDeleted(message.flags)) {
      locations.enter(folder, message, "excluded");
      return [];
    }
    const { kind, from } = originInJunk({
      ...trailOf(ledger, message),
      isNewToFolder: isNew(message.uid),
      hasLeftOther: cameFromOther(ledger, message.fingerprint),
    });
    const isRead = "excerpt" in message;
    const isOwn = isRead && isExempt(name, message);
    let learning: LearningState = isRead ? "learned" : "awaits-training";
    if (kind === "refiled") learning = from!.learning;
    else if (kind === "swept" || isOwn) learning = "excluded";
    const copy = locations.enter(folder, message, learning, from?.id);
    return { kind, from, mail: isOwn ? { ...message, excerpt: undefined } : message, folder, copy };
  });
}
