import { type AccountSettings, updateSettings } from "../../config/settings.js";
import type { Connection } from "../../imap/connection.js";
import { folderUseOf } from "../../imap/folder-use.js";
import { CANNOT_MOVE, candidatesOf, createJunk, folderSettings } from "../../setup/folders.js";
import type { FolderChoices, FolderPlan } from "./types.js";

type FolderSettings = Partial<AccountSettings["folders"]>;

/** A choice that is left out replaces the account's too. */
const NO_CHOICE = { junk: undefined, sent: undefined, watch: [], ignore: [] };

function without(folders: FolderSettings, unwanted: string[]): FolderSettings {
  const isWanted = (path: string): boolean => !unwanted.includes(path);
  return Object.fromEntries(
    Object.entries(folders).flatMap(([setting, value]): [string, unknown][] => {
      if (Array.isArray(value)) return [[setting, value.filter(isWanted)]];
      return value && isWanted(value) ? [[setting, value]] : [];
    }),
  );
}

/** Choices that cannot be met are dropped, so that saving the plan mends them. */
export async function planFolders(connection: Connection, wanted: FolderChoices): Promise<FolderPlan> {
  const { missing, cannotIgnore } = await connection.findFolders(undefined, { ...NO_CHOICE, ...wanted });
  const { junk, sent, watch, ignore = [] } = without(wanted, missing);
  const chosen = {
    junk,
    sent,
    watch: watch ?? [],
    ignore: ignore.filter((path) => !cannotIgnore.includes(path)),
  };
  const folders = await connection.findFolders(undefined, chosen);
  return {
    chosen,
    use: folderUseOf(folders),
    junk: folders.junk ?? null,
    candidates: candidatesOf(folders, await connection.listFolders()),
    warning: connection.canMove ? null : CANNOT_MOVE,
  };
}

/** Gives what the user must be told. */
export async function supplyJunk(connection: Connection): Promise<string[]> {
  const created = await createJunk(connection);
  return "warning" in created ? [created.warning] : [];
}

export async function saveFolders(
  name: string,
  connection: Connection,
  chosen: FolderChoices,
): Promise<void> {
  const { missing } = await connection.findFolders(undefined, { ...NO_CHOICE, ...chosen });
  await updateSettings(({ accounts }) => {
    const account = accounts?.[name];
    if (!account) return;
    const folders = folderSettings(without({ ...account.folders, ...NO_CHOICE, ...chosen }, missing));
    if (folders) account.folders = folders;
    else delete account.folders;
  });
}
