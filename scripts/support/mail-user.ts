import type { ImapFlow } from "imapflow";
import { chmodSync, readdirSync, renameSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { ImapUser, type Raw } from "./imap-user.js";

export { digest, type Raw, type StoredMessage } from "./imap-user.js";

/** One user of a test Dovecot, whose Maildir is at hand too. */
export class MailUser extends ImapUser {
  private delivered = 0;

  constructor(
    port: number,
    user: string,
    private readonly maildir: string,
  ) {
    super(port, user);
  }

  /** The Maildir of a folder with an ASCII name. */
  path(folder: string): string {
    return folder === "INBOX" ? this.maildir : join(this.maildir, `.${folder}`);
  }

  /** Writes files, which is quick. `flags` are Maildir letters: S seen, R answered, T marked deleted. */
  deliver(
    folder: string,
    raws: Iterable<Raw>,
    { flags = "", date }: { flags?: string; date?: Date } = {},
  ): void {
    for (const raw of raws) {
      const name = `${1_700_000_000 + ++this.delivered}.test:2,${flags}`;
      const staged = join(this.path(folder), "tmp", name);
      writeFileSync(staged, raw);
      // Whatever the umask, since Dovecot may read it as another user.
      chmodSync(staged, 0o644);
      if (date) utimesSync(staged, date, date);
      renameSync(staged, join(this.path(folder), "cur", name));
    }
  }

  /** Counts files, which is cheap enough to poll. */
  count(folder: string): number {
    return this.files(folder).length;
  }

  files(folder: string): string[] {
    const parts = ["cur", "new"].map((part) => join(this.path(folder), part));
    return parts.flatMap((part) => readdirSync(part).map((name) => part + sep + name));
  }

  /** Makes the server number the folder afresh, under a new UIDVALIDITY. */
  resetUidValidity(folder: string): void {
    for (const name of readdirSync(this.path(folder))) {
      if (/^dovecot(-uidlist|\.index)/.test(name)) rmSync(join(this.path(folder), name), { force: true });
    }
  }

  override withClient<T>(work: (client: ImapFlow) => Promise<T>, folder?: string): Promise<T> {
    return super.withClient((client) => {
      // Dovecot moves safely even where a test has it deny that, and imapflow's fallback would expunge.
      client.capabilities.set("MOVE", true);
      return work(client);
    }, folder);
  }
}
