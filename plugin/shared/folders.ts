import { stored } from "./storage.js";

/** Thunderbird knows a folder's role only if the server or its own settings name it. */
const NAMES = { junk: /^(junk|spam)$/i, inbox: /^inbox$/i };

function withRole(folders: MailFolder[], role: keyof typeof NAMES): MailFolder | undefined {
  return (
    folders.find(({ specialUse }) => specialUse?.includes(role)) ??
    folders.find(({ name }) => NAMES[role].test(name))
  );
}

/** Thunderbird writes every path with slashes, whatever the server's separator. */
function withServersName(folders: MailFolder[], name: string): MailFolder | undefined {
  const parts = name.split(/[./]/);
  return (
    folders.find(({ path }) => path === `/${name}` || path === `/${parts.join("/")}`) ??
    folders.find((folder) => folder.name === parts.at(-1))
  );
}

export interface MainFolders {
  inbox?: MailFolder;
  junk?: MailFolder;
}

/** The junk folder is the one that Spambroom uses for `account`, where that is known. */
export async function mainFolders(mailAccountId: string, account: string | null): Promise<MainFolders> {
  const folders = await messenger.folders.query({ accountId: mailAccountId });
  const name = (await stored()).knownAccounts.find((known) => known.name === account)?.junk;
  const junk = (name ? withServersName(folders, name) : undefined) ?? withRole(folders, "junk");
  return { inbox: withRole(folders, "inbox"), junk };
}
