import { line } from "../config/schema/fields.js";
import type { AccountSettings } from "../config/settings.js";
import type { Connection } from "../imap/connection.js";
import { RefusedError } from "../imap/errors.js";
import { archiveFolders } from "../imap/filed-folders.js";
import { type FolderEntry, isSelectable } from "../imap/folder-names.js";
import type { Folders } from "../imap/folder-roles.js";
import { folderUseOf } from "../imap/folder-use.js";

export const CANNOT_MOVE = "This server cannot move mail safely, so spam will only be flagged.";

export type FolderSetting = "ignore" | "watch" | "junk" | "sent";
export type ChosenFolders = Partial<Pick<AccountSettings["folders"], FolderSetting>>;

/** The folders that each setting could name. */
export function candidatesOf(folders: Folders, listing: FolderEntry[]): Record<FolderSetting, string[]> {
  const { junk, sent, trash, all, watch, filed, ignored } = folders;
  // The settings cannot hold a name with a control character.
  const offered = (paths: string[], ...except: (string | undefined)[]): string[] =>
    [...new Set(paths)]
      .filter((path) => !["INBOX", junk, ...except].includes(path) && line.safeParse(path).success)
      .sort((a, b) => a.localeCompare(b));
  const selectable = listing.filter(isSelectable).map(({ path }) => path);
  const withoutRole = offered(selectable, sent, trash, all, ...ignored);
  return {
    ignore: offered(Object.values(folderUseOf(folders)).flat()),
    watch: offered([...watch, ...filed], ...archiveFolders(listing)),
    junk: withoutRole,
    sent: withoutRole,
  };
}

/** Leaves out what says nothing, so that the settings hold only real choices. */
export function folderSettings(chosen: ChosenFolders): ChosenFolders | undefined {
  const made = Object.entries(chosen).filter(([, value]) => value?.length);
  return made.length > 0 ? Object.fromEntries(made) : undefined;
}

export async function createJunk(connection: Connection): Promise<{ path: string } | { warning: string }> {
  try {
    return { path: await connection.createFolder("Junk") };
  } catch (error) {
    if (!(error instanceof RefusedError)) throw error;
    return { warning: `${error.message}\nCreate it in your web mail. Until then, spam is only flagged.` };
  }
}
