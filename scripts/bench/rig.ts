import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type LabelledFile, readMail } from "../support/corpus.js";
import type { Dovecot } from "../support/dovecot.js";
import type { MailUser } from "../support/mail-user.js";
import { freePort } from "../support/processes.js";
import { Product } from "../support/product.js";

/** One line of the report. */
export interface Row {
  work: string;
  result: string;
  target: { text: string; met: boolean };
}

export interface Mail {
  label: LabelledFile["label"];
  raw: Buffer;
}

/** How much mail an account has learned from, unless a benchmark says otherwise. */
export const HISTORY = 3000;

/** The mail, server and scratch space that every benchmark uses. */
export class Rig {
  private readonly cleanUps: (() => unknown)[] = [];

  constructor(
    readonly corpus: LabelledFile[],
    readonly server: Dovecot,
    readonly runs: number,
    readonly mailboxSize: number,
  ) {}

  /** Past the corpus's end it starts over, with a Received header that makes each copy a message of its own. */
  *mail(from: number, count: number): Generator<Mail> {
    for (let index = from; index < from + count; index++) {
      const entry = this.corpus[index % this.corpus.length] as LabelledFile;
      const hop = index < this.corpus.length ? "" : `Received: by mx.example.org id ${index}\n`;
      yield { label: entry.label, raw: Buffer.concat([Buffer.from(hop), readMail(entry)]) };
    }
  }

  folder(): string {
    const folder = mkdtempSync(join(tmpdir(), "spambroom-bench-"));
    this.afterwards(() => rmSync(folder, { recursive: true, force: true }));
    return folder;
  }

  /** Writes the first `count` messages into two folders. */
  files(count: number): { ham: string; spam: string } {
    const root = this.folder();
    const folders = { ham: join(root, "ham"), spam: join(root, "spam") };
    Object.values(folders).forEach((folder) => mkdirSync(folder));
    let number = 0;
    for (const { label, raw } of this.mail(0, count)) {
      writeFileSync(join(folders[label], `${String(++number).padStart(6, "0")}.eml`), raw);
    }
    return folders;
  }

  product(): Product {
    const product = new Product({ timeoutMs: 30 * 60_000 });
    this.afterwards(() => product.remove());
    return product;
  }

  async emptyMailbox(): Promise<MailUser> {
    const box = await this.server.newUser();
    this.afterwards(() => rmSync(box.path("INBOX"), { recursive: true, force: true, maxRetries: 5 }));
    return box;
  }

  /** A mailbox whose owner has sorted the first `count` messages into the Inbox and Junk. */
  async sortedMailbox(count = HISTORY): Promise<MailUser> {
    const box = await this.emptyMailbox();
    for (const { label, raw } of this.mail(0, count)) {
      box.deliver(label === "ham" ? "INBOX" : "Junk", [raw], { flags: "S" });
    }
    for (const folder of ["INBOX", "Junk"]) await index(box, folder);
    return box;
  }

  async trainedAccount(): Promise<{ box: MailUser; product: Product }> {
    const box = await this.sortedMailbox();
    const product = this.product();
    await product.addAccount("bench", box);
    await product.ok(["config", "set", "api.port", String(await freePort())]);
    await product.ok(["train"]);
    return { box, product };
  }

  /** Puts the mail that follows the history into the Inbox. */
  async deliverNew(box: MailUser, count: number): Promise<void> {
    for (const { raw } of this.mail(HISTORY, count)) box.deliver("INBOX", [raw]);
    await index(box, "INBOX");
  }

  afterwards(cleanUp: () => unknown): void {
    this.cleanUps.push(cleanUp);
  }

  async cleanUp(): Promise<void> {
    for (const cleanUp of this.cleanUps.splice(0).reverse()) await cleanUp();
  }
}

/** A real server indexes mail as it is delivered; without this, whichever client came first would pay for it. */
export async function index(box: MailUser, folder: string): Promise<void> {
  await box.withClient((client) => client.fetchAll("1:*", { size: true, internalDate: true }), folder);
}
