import type { Connection } from "../../imap/connection.js";
import type { Folders } from "../../imap/folder-roles.js";
import { folderUseOf } from "../../imap/folder-use.js";
import { printable } from "../../printable.js";
import type { Side } from "../../store/ledger/copies.js";
import type { Ledger } from "../../store/ledger/ledger.js";

/** The account's folders as a sweep sees them. */
export function findFolders({ facts }: Ledger, connection: Connection): Promise<Folders> {
  return connection.findFolders(facts.get("junkPath"));
}

/** What each of the account's folders is to a sweep. */
export class Roles {
  /** Where spam is moved. */
  readonly junk: string | undefined;
  /** All that hold spam. */
  readonly junkFolders: string[];
  /** Those to sweep, the Inbox first. */
  readonly swept: string[];
  /** Where good mail is kept and not swept. A folder of all mail comes last, since it repeats the others. */
  readonly filed: string[];
  readonly sent: string[];
  readonly trash: string[];

  constructor(readonly folders: Folders) {
    const { swept, good, spam, sent, trash } = folderUseOf(folders);
    this.junk = folders.junk;
    this.junkFolders = spam;
    this.swept = swept;
    this.filed = good.filter((path) => !swept.includes(path));
    this.sent = sent;
    this.trash = trash;
  }

  sideOf(path: string): Side {
    if (this.swept.includes(path)) return "inbox";
    if (this.junkFolders.includes(path)) return "junk";
    if (this.sent.includes(path)) return "sent";
    if (this.trash.includes(path)) return "trash";
    return path === this.folders.all ? "all" : "archive";
  }

  /** What the user should know about the folders of the account with this name. */
  notices(account: string): string[] {
    const choose = `spambroom config set accounts.${account}.folders.junk NAME`;
    const notices = this.folders.missing.map(
      (name) => `The settings name a folder "${printable(name)}" that the server does not have.`,
    );
    for (const path of this.folders.cannotIgnore)
      notices.push(
        `The settings leave out "${printable(path)}", but no spam can be filtered without it, so it is still read.`,
      );
    if (!this.junk) {
      notices.push(
        `There is no Junk folder, so spam is only flagged. Create one named Junk, or name yours with: ${choose}`,
      );
    }
    const { rivalJunk } = this.folders;
    if (rivalJunk) {
      notices.push(
        `There is a second junk folder, "${printable(rivalJunk)}". Spam still goes to "${printable(this.junk!)}". ` +
          `To choose for good, run: ${choose}`,
      );
    }
    return notices;
  }
}
