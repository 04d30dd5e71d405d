import { hasFlag } from "../../imap/keywords.js";
import type { Copy } from "../../store/ledger/copies.js";
import type { UserVerdict } from "../../store/ledger/verdicts.js";
import { KEYWORD } from "../keywords.js";
import { isBroughtBack } from "../verdict/stay.js";

/** What is known of a message that has turned up under a new UID. */
export interface Trail {
  flags: string[];
  /** The ledger's other copies of it, freshly confirmed. */
  copies: Copy[];
  verdict: UserVerdict | undefined;
  /** It has been put into the folder since the last look, rather than being listed again or renumbered. */
  isNewToFolder?: boolean;
  /** It has left a folder that is only learned from. */
  hasLeftOther?: boolean;
  /** Some message has gone through Junk unseen since the last sweep. */
  junkHasGaps?: boolean;
}

/** `from` is the copy that this one used to be. */
export interface Origin<Kind> {
  kind: Kind;
  from?: Copy;
}

/** `dragged` there by the user, `swept` by a Spambroom, `refiled` from a junk folder, or `delivered`. */
export type JunkOrigin = Origin<"dragged" | "swept" | "refiled" | "delivered">;

/** Only `delivered` mail is judged. Each of the others is a reason to stay. */
export type InboxOrigin = Origin<"rescued" | "undone" | "returned" | "delivered">;

const goneFrom = (copies: Copy[], side: Copy["side"]): Copy | undefined =>
  copies.find((copy) => copy.gone && copy.side === side);

export function originInJunk({ flags, copies, verdict, isNewToFolder, hasLeftOther }: Trail): JunkOrigin {
  const from = goneFrom(copies, "inbox");
  // No sweep moves what the user brought back, so a keyword on such a message is left over from the first time.
  if (hasFlag(flags, KEYWORD.moved) && !(from && isBroughtBack(verdict?.stay)))
    return { kind: "swept", from: from ?? goneFrom(copies, "junk") };
  if (from) return { kind: "dragged", from };
  const earlier = goneFrom(copies, "junk");
  // What the user called good is back in Junk, so it was out in between, and they have changed their mind.
  if (earlier && isNewToFolder && verdict?.label === "ham") return { kind: "dragged", from: earlier };
  if (earlier) return { kind: "refiled", from: earlier };
  return { kind: isNewToFolder && hasLeftOther ? "dragged" : "delivered" };
}

/** Another machine undid a sweep. Once that is known, a further trip out of Junk is the user's doing. */
export function isUndoneElsewhere({ flags, verdict }: Pick<Trail, "flags" | "verdict">): boolean {
  return hasFlag(flags, KEYWORD.undone) && !verdict?.label && !isBroughtBack(verdict?.stay);
}

export function originInInbox(trail: Trail): InboxOrigin {
  const { flags, copies, verdict, isNewToFolder, junkHasGaps, hasLeftOther } = trail;
  const [junked, here] = [goneFrom(copies, "junk"), goneFrom(copies, "inbox")];
  const from = junked ?? here;
  if (isUndoneElsewhere({ flags, verdict })) return { kind: "undone", from };
  if (junked || (here && hasFlag(flags, KEYWORD.moved))) return { kind: "rescued", from };
  // The user called it spam, it left, something went through Junk, and now it is back.
  if (here && isNewToFolder && junkHasGaps && verdict?.label === "spam") return { kind: "rescued", from };
  if (hasFlag(flags, KEYWORD.rescued) && !verdict?.label) return { kind: "rescued", from };
  // With the keyword and no trail, another machine is moving it this moment, or did and the user brought it back.
  if (here || hasLeftOther || hasFlag(flags, KEYWORD.moved)) return { kind: "returned", from };
  return { kind: "delivered" };
}
