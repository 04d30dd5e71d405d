import { ImapFlow } from "imapflow";
import { createHash } from "node:crypto";
import { PASSWORD } from "./dovecot-config.js";

export type Raw = Buffer | string;

export interface StoredMessage {
  uid: number;
  flags: string[];
  subject: string;
  digest: string;
}

/** Identifies a message's content, whatever its line ends. */
export function digest(raw: Raw): string {
  return createHash("sha1").update(Buffer.from(raw).toString("latin1").replaceAll("\r", "")).digest("hex");
}

/** One user of any test server, who does what a person does in a mail client. Folders need no prefix. */
export class ImapUser {
  readonly host = "127.0.0.1";
  readonly password = PASSWORD;

  constructor(
    readonly port: number,
    readonly user: string,
  ) {}

  async withClient<T>(work: (client: ImapFlow) => Promise<T>, folder = "INBOX"): Promise<T> {
    const client = new ImapFlow({
      host: this.host,
      port: this.port,
      secure: false,
      doSTARTTLS: false,
      auth: { user: this.user, pass: this.password },
      logger: false,
      disableAutoIdle: true,
      disableCompression: true,
    });
    // The command in flight rejects as well.
    client.on("error", () => undefined);
    try {
      await client.connect();
      await client.mailboxOpen(folder);
      return await work(client);
    } finally {
      client.close();
    }
  }

  async append(folder: string, raw: Raw, flags: string[] = []): Promise<void> {
    await this.withClient((client) => client.append(folder, raw, flags));
  }

  /** Adds mail that arrives now, over one connection. */
  async appendAll(folder: string, raws: Iterable<Raw>, flags: string[] = []): Promise<void> {
    await this.withClient(async (client) => {
      for (const raw of raws) await client.append(folder, raw, flags);
    });
  }

  messages(folder: string): Promise<StoredMessage[]> {
    return this.withClient(async (client) => {
      if (client.mailbox && client.mailbox.exists === 0) return [];
      const rows = await client.fetchAll("1:*", { uid: true, flags: true, envelope: true, source: true });
      return rows.map(({ uid, flags = [], envelope, source = "" }) => ({
        uid,
        flags: [...flags].filter((flag) => flag !== "\\Recent"),
        subject: envelope?.subject ?? "",
        digest: digest(source),
      }));
    }, folder);
  }

  /** The sorted digests of all mail in these folders. Equal before and after means none lost or doubled. */
  async contents(...folders: string[]): Promise<string[]> {
    const digests: string[] = [];
    for (const folder of folders)
      digests.push(...(await this.messages(folder)).map((message) => message.digest));
    return digests.sort();
  }

  async find(folder: string, raw: Raw): Promise<StoredMessage | undefined> {
    const wanted = digest(raw);
    return (await this.messages(folder)).find((message) => message.digest === wanted);
  }

  /** Drags a message to another folder. Without MOVE it is copied, then expunged by its UID. */
  async move(raw: Raw, from: string, to: string): Promise<void> {
    await this.onMessage(from, raw, (client, uid) => client.messageMove(uid, to, { uid: true }));
  }

  /** Deletes a message for good. It needs UIDPLUS to spare other mail that is marked deleted. */
  async erase(folder: string, raw: Raw): Promise<void> {
    await this.onMessage(folder, raw, (client, uid) => client.messageDelete(uid, { uid: true }));
  }

  async empty(folder: string): Promise<void> {
    const done = await this.withClient((client) => client.messageDelete("1:*"), folder);
    if (!done) throw new Error(`The server refused to empty ${folder}.`);
  }

  async addFlags(folder: string, raw: Raw, flags: string[]): Promise<void> {
    await this.onMessage(folder, raw, (client, uid) => client.messageFlagsAdd(uid, flags, { uid: true }));
  }

  private async onMessage(
    folder: string,
    raw: Raw,
    command: (client: ImapFlow, uid: string) => Promise<unknown>,
  ): Promise<void> {
    const message = await this.find(folder, raw);
    if (!message) throw new Error(`The message is not in ${folder}.`);
    const done = await this.withClient((client) => command(client, String(message.uid)), folder);
    if (!done) throw new Error("The server refused the command.");
  }
}
