import type { AccountSettings } from "../config/settings.js";
import { filedFolders } from "./filed-folders.js";
import { byName, type FolderEntry, isBelow, isFlagged, isSelectable } from "./folder-names.js";
import { isForeign, type Namespaces } from "./namespaces.js";

export interface Folders {
  junk?: string;
  /** Further folders that are junk folders by flag or name, such as one that a mail client has created. */
  otherJunk: string[];
  /** The one of them that would be taken for Junk, if `junk` were not in use already. */
  rivalJunk?: string;
  /** The Junk folder that was in use has been deleted or renamed. */
  junkInUseIsGone: boolean;
  sent?: string;
  trash?: string;
  /** Further Sent and Trash folders, which mail clients create beside the server's. */
  otherSent: string[];
  otherTrash: string[];
  /** Shows the mail of the other folders once more, and on Gmail the archived mail too. */
  all?: string;
  /** The folders to sweep, the Inbox first. */
  watch: string[];
  /** Where good mail is kept and not swept: Archive first, then the user's own folders and those of `ham`. */
  filed: string[];
  /** Further folders to learn from, as the settings name them. */
  ham: string[];
  spam: string[];
  /** What `folders.ignore` leaves out. None of them has a role. */
  ignored: string[];
  /** The Inbox and Junk, where `folders.ignore` covers them. They stay in use. */
  cannotIgnore: string[];
  /** Named in the settings, but not on the server. */
  missing: string[];
}

type Role = "junk" | "sent" | "trash";
type FolderSettings = AccountSettings["folders"];

/** Yahoo's name for Junk. Beside another junk folder, it is more likely where the user files newsletters. */
const MAY_HOLD_GOOD_MAIL = /bulk( ?mail)?$/i;

/** The folder that the user means by `name`, which may lack the server's prefix and use `/` between levels. */
function bySetting(entries: FolderEntry[], name: string, prefix: string): string | undefined {
  const exact = entries.find(({ path }) => path === name);
  if (exact) return exact.path;
  const plain = (text: string): string => text.normalize().toLowerCase();
  return entries.find(({ path, delimiter }) => {
    const meant = name.replaceAll("/", delimiter || "/");
    return [meant, prefix + meant].map(plain).includes(plain(path));
  })?.path;
}

/** Adds the levels that hold only subfolders, which a server need not list. */
function withParents(entries: FolderEntry[]): FolderEntry[] {
  const parents = entries.flatMap(({ path, delimiter }) => {
    const levels = delimiter ? path.split(delimiter) : [];
    return levels
      .slice(1)
      .map((_, depth) => ({ path: levels.slice(0, depth + 1).join(delimiter), delimiter, flags: [] }));
  });
  return [...entries, ...parents];
}

/** The folders that have this role by flag or else by name, the best fit first. */
function candidatesFor(role: Role, entries: FolderEntry[], prefix: string): string[] {
  const marked = entries.filter((entry) => isFlagged(entry, role));
  const unmarked = entries.filter((entry) => !isFlagged(entry, "junk", "sent", "trash"));
  const paths = marked.map(({ path }) => path);
  return [...new Set([...byName(marked, role, prefix), ...paths, ...byName(unmarked, role, prefix)])];
}

function without(paths: string[], ...except: (string | undefined)[]): string[] {
  return [...new Set(paths)].filter((path) => !except.includes(path));
}

/** Takes their roles from the `unwanted` folders, and from those of their subfolders that the settings do not name. */
function leaveOut(folders: Folders, unwanted: string[], entries: FolderEntry[], prefix: string): Folders {
  const named = [...folders.watch, ...folders.ham, ...folders.spam];
  const goesWithParent = (entry: FolderEntry): boolean =>
    !named.includes(entry.path) && unwanted.some((parent) => isBelow(entry, parent, prefix));
  const covered = entries
    .filter((entry) => unwanted.includes(entry.path) || goesWithParent(entry))
    .map(({ path }) => path);
  // All Mail would show a folder's mail just the same.
  const shownInAll =
    folders.all && [...folders.filed, ...folders.watch.slice(1)].some((path) => covered.includes(path));
  const ignored = without(shownInAll ? [...covered, folders.all!] : covered, "INBOX", folders.junk);
  const rest = (paths: string[]): string[] => without(paths, ...ignored);
  const kept = (path?: string): string | undefined => (path && ignored.includes(path) ? undefined : path);
  return {
    ...folders,
    otherJunk: rest(folders.otherJunk),
    rivalJunk: kept(folders.rivalJunk),
    sent: kept(folders.sent),
    trash: kept(folders.trash),
    otherSent: rest(folders.otherSent),
    otherTrash: rest(folders.otherTrash),
    all: kept(folders.all),
    watch: rest(folders.watch),
    filed: rest(folders.filed),
    ham: rest(folders.ham),
    spam: rest(folders.spam),
    ignored,
    cannotIgnore: rest(covered),
  };
}

/** Gives folders their roles: by the settings, then by special-use flag, then by name. */
export function assignRoles(
  listing: FolderEntry[],
  settings: FolderSettings,
  namespaces: Namespaces,
  junkInUse?: string,
): Folders {
  const [prefix = ""] = namespaces.own;
  const entries = listing.filter(isSelectable);
  const missing: string[] = [];
  const chosen = (names: string[], among = entries): string[] =>
    names.flatMap((name) => {
      const path = bySetting(among, name, prefix);
      if (path === undefined) missing.push(name);
      return path ?? [];
    });
  const own = entries.filter((entry) => entry.path !== "INBOX" && !isForeign(entry, namespaces));
  const candidates = (role: Role): string[] => candidatesFor(role, own, prefix);
  const find = (role: Role): string | undefined => {
    const name = settings[role];
    // A folder that was chosen and is gone is reported, not replaced by a guess.
    return name ? without(chosen([name]), "INBOX")[0] : candidates(role)[0];
  };
  const [found, sent, trash] = [find("junk"), find("sent"), find("trash")];
  const inUse = entries.find(({ path }) => path === junkInUse && path !== "INBOX")?.path;
  // Mail clients create junk folders of their own. Spam stays with the folder in which the user is used to finding it.
  const junk = settings.junk ? found : (inUse ?? found);
  const all = own.find((entry) => isFlagged(entry, "all"))?.path;
  const watch = ["INBOX", ...without(chosen(settings.watch), "INBOX", junk, sent, trash)];
  const ham = without(chosen(settings.ham), "INBOX", junk);
  const spam = without(chosen(settings.spam), "INBOX", junk);
  const notGood = [junk, sent, trash, ...spam].filter((path) => path !== undefined);
  const taken = [...notGood, ...watch, ...ham];
  const folders: Folders = {
    junk,
    otherJunk: without(candidates("junk"), junk).filter((path) => !MAY_HOLD_GOOD_MAIL.test(path)),
    rivalJunk: found === junk ? undefined : found,
    junkInUseIsGone: junkInUse !== undefined && inUse === undefined,
    sent,
    trash,
    otherSent: without(candidates("sent"), ...taken),
    otherTrash: without(candidates("trash"), ...taken),
    all,
    watch,
    filed: without([...filedFolders(own, notGood, prefix), ...ham], ...notGood, ...watch, all),
    ham,
    spam,
    ignored: [],
    cannotIgnore: [],
    missing,
  };
  // Roles are given first, so that no other folder is guessed in place of one that is left out.
  return leaveOut(folders, chosen(settings.ignore, withParents(listing)), entries, prefix);
}
