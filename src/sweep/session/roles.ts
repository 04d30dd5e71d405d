import type { Connection } from "../../imap/connection.js";
import type { Folders } from "../../imap/folder-roles.js";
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
  /** All that training takes good mail from. */
  readonly hamFolders: string[];
  readonly sent: string | undefined;

  constructor(readonly folders: Folders) {
    const { junk, otherJunk, spam, watch, ham, sent } = folders;
    this.junk = junk;
    // Whoever created a second junk folder fills it, and the user rescues from it.
    const others = [...spam, ...otherJunk.filter((path) => !ham.includes(path))];
    this.junkFolders = [
      ...new Set([...(junk ? [junk] : []), ...others.filter((path) => !watch.includes(path))]),
    ];
    this.swept = watch;
    this.hamFolders = [...new Set([...watch, ...ham.filter((path) => this.sideOf(path) !== "junk")])];
    this.sent = sent;
  }

  sideOf(path: string): Side {
    if (this.swept.includes(path)) return "inbox";
    return this.junkFolders.includes(path) ? "junk" : "archive";
  }

  /** What the user should know about the folders of the account with this name. */
  notices(account: string): string[] {
    const choose = `spambroom config set accounts.${account}.folders.junk NAME`;
    const notices = this.folders.missing.map(
      (name) => `The settings name a folder "${printable(name)}" that the server does not have.`,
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
