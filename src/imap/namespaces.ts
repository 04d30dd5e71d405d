import type { FolderEntry } from "./folder-names.js";

/** What paths begin with (RFC 2342), each prefix with its delimiter at the end. */
export interface Namespaces {
  /** For the user's own folders. The first is the usual one, such as `INBOX.`, and mostly empty. */
  own: string[];
  /** For shared folders and those of other users. Undefined where the server does not say. */
  foreign?: string[];
}

const USUALLY_FOREIGN =
  /^(#(shared|public|news|users?|ftp)|shared|public|users?|other users|(shared|public) folders)$/i;

/** Whether the folder is shared or another user's. */
export function isForeign({ path, delimiter }: FolderEntry, { own, foreign }: Namespaces): boolean {
  if (path === "INBOX") return false;
  const longestMatch = (prefixes: string[]): number =>
    Math.max(
      -1,
      ...prefixes.filter((prefix) => (path + delimiter).startsWith(prefix)).map(({ length }) => length),
    );
  // Cyrus may give the shared folders the empty prefix, which every path has.
  if (foreign) return longestMatch(foreign) > longestMatch(own);
  return longestMatch(own) <= 0 && USUALLY_FOREIGN.test(delimiter ? path.split(delimiter)[0]! : path);
}
