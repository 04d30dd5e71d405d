import { hasFlag } from "../imap/keywords.js";

/**
 * Spambroom's own IMAP keywords. They travel with a message, so they also tell a second machine what the
 * first one did. Lower case, since Thunderbird shows a keyword as a tag only under a lower-case key.
 */
export const KEYWORD = {
  spam: "spambroom-spam",
  unsure: "spambroom-unsure",
  /** Set before a sweep moves a message to Junk. */
  moved: "spambroom-moved",
  rescued: "spambroom-rescued",
  /** Brought back with a whole sweep, which says nothing about what it is. */
  undone: "spambroom-undone",
} as const;

/** A client that cannot MOVE leaves the original behind with this flag. */
export function isDeleted(flags: string[]): boolean {
  return hasFlag(flags, "\\Deleted");
}
