import { printable } from "../printable.js";
import type { Folders } from "./folder-roles.js";

/** Which folders are read, and for what. */
export interface FolderUse {
  swept: string[];
  /** Where good mail is learned from, the swept folders first. */
  good: string[];
  spam: string[];
  sent: string[];
  trash: string[];
  ignored: string[];
}

const HEADINGS: Record<keyof FolderUse, string> = {
  swept: "Swept for spam",
  good: "Good mail",
  spam: "Spam",
  sent: "Correspondents",
  trash: "Deleted mail",
  ignored: "Left out",
};

const MOST_NAMED = 5;
const LONGEST_NAME = 40;

/** A folder that the settings give a second role is listed under the one that counts. */
export function folderUseOf(folders: Folders): FolderUse {
  const { watch, filed, all, junk, otherJunk, sent, otherSent, trash, otherTrash, ignored } = folders;
  const present = (...paths: (string | undefined)[]): string[] =>
    [...new Set(paths)].filter((path) => path !== undefined);
  const good = present(...watch, ...filed, all);
  return {
    swept: watch,
    good,
    spam: present(junk, ...[...folders.spam, ...otherJunk].filter((path) => !good.includes(path))),
    sent: present(sent, ...otherSent),
    trash: present(trash, ...otherTrash),
    ignored,
  };
}

/** A folder's name for a terminal. */
export function folderLabel(path: string, maxLength?: number): string {
  return path === "INBOX" ? "Inbox" : printable(path, maxLength);
}

function shortList(paths: string[], most: number): string {
  const named = paths.length > most ? paths.slice(0, most - 1) : paths;
  const names = named.map((path) => folderLabel(path, LONGEST_NAME)).join(", ");
  return named === paths ? names : `${names} and ${paths.length - named.length} more`;
}

/** A line for each use, fit for a terminal. */
export function describeFolders(use: FolderUse, mostNamed = MOST_NAMED): string[] {
  const width = Math.max(...Object.values(HEADINGS).map(({ length }) => length)) + 2;
  return (Object.keys(HEADINGS) as (keyof FolderUse)[])
    .filter((key) => key !== "ignored" || use.ignored.length > 0)
    .map((key) => HEADINGS[key].padEnd(width) + (shortList(use[key], mostNamed) || "no folder"));
}
