import { type FolderEntry, isBelow, isFlagged, isNamed, levelsOf, speaksOfSpam } from "./folder-names.js";

/** Whether no level of the path says that it holds spam, deleted mail, the user's own writing or no mail at all. */
function hasPlainName(entry: FolderEntry, prefix: string): boolean {
  const { levels } = levelsOf(entry, prefix);
  // Only at the top is `Notes` a program's folder. `Thesis/Notes` is the user's.
  if (isNamed(levels[0]!, "noMail", "view")) return false;
  return !levels.some((name) => speaksOfSpam(name) || isNamed(name, "sent", "trash", "drafts"));
}

function pathsOf(entries: FolderEntry[]): string[] {
  return entries.map(({ path }) => path);
}

function isWithin(entry: FolderEntry, parents: string[], prefix: string): boolean {
  return parents.some((parent) => entry.path === parent || isBelow(entry, parent, prefix));
}

/** Archive, by flag or name, with its subfolders. */
export function archiveFolders(entries: FolderEntry[], prefix = ""): string[] {
  const flagged = pathsOf(entries.filter((entry) => isFlagged(entry, "archive")));
  const isArchive = (entry: FolderEntry): boolean =>
    isWithin(entry, flagged, prefix) || isNamed(levelsOf(entry, prefix).levels[0]!, "archive");
  return pathsOf(entries.filter(isArchive));
}

/**
 * Those of the user's folders in which, by flag and name, good mail is kept; Archive and its subfolders first.
 * `notGood` are known to hold something else, and so are their subfolders.
 */
export function filedFolders(entries: FolderEntry[], notGood: string[], prefix: string): string[] {
  const special = entries.filter((entry) => isFlagged(entry, "junk", "sent", "trash", "drafts", "noMail"));
  const barred = [...notGood, ...pathsOf(special)];
  const filed = entries
    .filter((entry) => !isFlagged(entry, "all", "view") && !isWithin(entry, barred, prefix))
    .filter((entry) => isFlagged(entry, "archive") || hasPlainName(entry, prefix))
    .sort((a, b) => (a.path < b.path ? -1 : 1));
  return [...new Set([...archiveFolders(filed, prefix), ...pathsOf(filed)])];
}
