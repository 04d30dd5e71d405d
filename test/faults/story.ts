import { expect, vi } from "vitest";
import { seededRandom, SPAM_DOMAINS } from "../../scripts/support/made-up-mail.js";
import { until } from "../../scripts/support/processes.js";
import { ConnectionError, RefusedError } from "../../src/imap/errors.js";
import { correct, reverseCorrection } from "../../src/sweep/corrections/correct.js";
import { undo } from "../../src/sweep/corrections/undo.js";
import { sweepAccount } from "../../src/sweep/sweep.js";
import { JUNK_NAMES, MailboxModel, sideOf } from "./mailbox-model.js";
import { ENCODED_NAME, imitate, QUIRKS } from "./quirks.js";

const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;
const LASTING = ["wrongCopyUid", "noUidNext", "decodedHeaders", "dropsKeywords", "keywordLimit", "skipsUids"];
const FOLDER_OF = { inbox: "INBOX", trash: "Trash", archive: "Archive" };
const LONG_HEADERS = Array(900).fill(`X-Padding: ${"x".repeat(70)}`);

/** One seeded run: a user, a server with some quirks, and Spambroom. Its methods are what can happen. */
export class Story {
  /** Verdicts that the add-on has not delivered yet. */
  outbox = [];
  made = 0;

  constructor({ box, proxy, mail, withAccount }, seed) {
    Object.assign(this, { box, proxy, mail, random: seededRandom(seed), model: new MailboxModel(box) });
    // Blocked, so that rescued spam stays for the promise's sake and not because the filter changed its mind.
    const settings = { block: SPAM_DOMAINS, allow: ["friends.example"] };
    this.withAccount = (work) => withAccount(work, settings);
    this.quirks = LASTING.filter(() => this.random() < 0.35);
  }

  pick(choices) {
    return choices[Math.floor(this.random() * choices.length)];
  }

  passTime(ms = MINUTE_MS) {
    vi.setSystemTime(Date.now() + ms);
  }

  junkFolders() {
    return this.model.folders().filter((folder) => JUNK_NAMES.includes(folder));
  }

  spam() {
    const headers = this.random() < 0.1 ? LONG_HEADERS : [];
    const from = `${ENCODED_NAME} <sales@${this.pick(SPAM_DOMAINS)}>`;
    return this.mail.spam({ subject: `spam ${++this.made}`, from, headers });
  }

  ham() {
    return this.mail.ham({ subject: `ham ${++this.made}`, from: "ann@friends.example" });
  }

  deliverToJunk() {
    const folder = this.pick(this.junkFolders());
    if (folder) this.model.add(this.spam(), folder, {});
  }

  /** Runs a command of Spambroom's. With a `passing` fault it may fail, and leave work for later. */
  async run(command, { passing, undoing } = {}) {
    const lasting = this.quirks.map((name) =>
      name === "skipsUids" ? QUIRKS.skipsUids(this.box) : QUIRKS[name](),
    );
    imitate(this.proxy, ...(passing ? [passing] : []), ...lasting);
    if (passing) this.model.mayBeDoubled = true;
    const work = async () => {
      const result = await this.withAccount(command).catch((error) => {
        if (!passing || !(error instanceof ConnectionError || error instanceof RefusedError)) throw error;
      });
      await until("the server to finish", () => this.proxy.isIdle);
      return result;
    };
    return this.model.watch(work, { undoing });
  }

  crash() {
    const fault = this.pick(["cut-before", "cut-after"]);
    const atChange = this.random() < 0.6;
    let left = 1 + Math.floor(this.random() * (atChange ? 4 : 24));
    const counts = (command) => !atChange || /^UID (STORE|MOVE|COPY|EXPUNGE)/.test(command);
    return { command: (command) => (counts(command) && --left === 0 ? fault : undefined) };
  }

  async passingFault() {
    const folder = this.pick(["INBOX", ...this.junkFolders()]);
    const newest = (await this.box.messages(folder)).slice(-4);
    const { uid = 1, subject = "none" } = this.pick(newest) ?? {};
    return this.pick([
      QUIRKS.busy(/BODY\.PEEK/, 2),
      QUIRKS.busy(/^UID (MOVE|COPY)/),
      QUIRKS.busy(/^UID STORE/),
      QUIRKS.busy(/^UID EXPUNGE/),
      QUIRKS.busy(new RegExp(`^SELECT "${this.pick(JUNK_NAMES)}"`)),
      QUIRKS.shortSearch(),
      QUIRKS.unlisted(folder, [uid]),
      QUIRKS.unlistedFolder(this.pick(JUNK_NAMES)),
      QUIRKS.hangsUpAt(`Subject: ${subject}\r\n`),
      QUIRKS.failsAt(/^UID (MOVE|COPY)/, uid, { reply: "NO cannot" }),
    ]);
  }

  async sweep() {
    await this.run(sweepAccount);
    this.model.mayBeDoubled = false;
    await this.model.watch(async () => {});
    for (const message of this.model.messages.values()) message.isKnown = true;
  }

  /** Long enough for every retry, after which nothing may be left to do. */
  async rest() {
    if (this.junkFolders().length === 0) await this.createJunkFolder();
    for (let day = 0; day < 2; day++) {
      this.passTime(DAY_MS);
      await this.sweep();
    }
    const history = await this.withAccount(({ ledger }) => ledger.history.list());
    expect(history.filter(({ pending }) => pending)).toEqual([]);
    this.model.checkNothingIsDue(history.map(({ subject }) => subject));
  }

  /** The user drags a message. Mostly it is one that they have dealt with lately, so that their words conflict. */
  async drag(from, to, message = this.choose(from)) {
    const target = to === "junk" ? this.pick(this.junkFolders()) : FOLDER_OF[to];
    if (!message || !target) return;
    // docs/safety.md: a rescue of mail that was never seen in Junk is safe if it has been read.
    if (!message.isKnown && !message.read) await this.box.addFlags(message.folder, message.raw, ["\\Seen"]);
    await this.box.move(message.raw, message.folder, target);
    Object.assign(message, {
      read: message.read || !message.isKnown,
      mayJunk: to !== "inbox",
      due: undefined,
      isKnown: false,
      saidAt: Date.now(),
      request: undefined,
      folder: target,
    });
  }

  /** The first time, the user creates the folder. */
  async file(from) {
    const message = this.choose(from);
    if (!message) return;
    if (!this.model.folders().includes("Archive"))
      await this.box.withClient((client) => client.mailboxCreate("Archive"));
    message.isRescued = from === "junk" && message.isKnown;
    await this.drag(from, "archive", message);
  }

  async takeOutOfArchive() {
    const message = this.choose("archive");
    if (!message) return;
    await this.drag("archive", "inbox", message);
    // docs/safety.md: other mail that is dragged into the Inbox may be judged like new mail.
    message.mayJunk = !message.isRescued;
  }

  /** A move by copy was cut off, and the user deletes the copy for good. The original must then be kept. */
  async eraseCopy() {
    await this.run(sweepAccount, { passing: QUIRKS.busy(/^UID EXPUNGE/) });
    const seen = this.model.look();
    const isInInbox = (id) => seen.some((other) => other.id === id && other.folder === "INBOX");
    const copy = seen.find(({ id, folder }) => sideOf(folder) === "junk" && isInInbox(id));
    const message = copy && this.model.messages.get(copy.id);
    if (!message?.raw) return;
    await this.box.erase(copy.folder, message.raw);
    message.due = undefined;
    await this.run(sweepAccount, { passing: await this.passingFault() });
  }

  async dragToJunkAndBack() {
    const message = this.choose("inbox");
    await this.drag("inbox", "junk", message);
    if (message && sideOf(message.folder) === "junk") await this.drag("junk", "inbox", message);
  }

  choose(...sides) {
    const messages = this.model.within(...sides);
    const recent = messages.toSorted((a, b) => b.saidAt - a.saidAt).slice(0, 2);
    return this.pick(this.random() < 0.6 ? recent : messages);
  }

  /** `how` is "at once", "waiting" for the server, or "queued" in the add-on. */
  async say(how) {
    const message = this.choose("inbox", "junk");
    if (!message) return;
    const verdict = { message, label: this.pick(["spam", "ham"]), at: Date.now() };
    if (how === "queued") this.outbox.push(verdict);
    else await this.deliver(verdict, how);
  }

  async deliverQueued() {
    const [verdict] = this.outbox.splice(Math.floor(this.random() * this.outbox.length), 1);
    if (verdict) await this.deliver(verdict, "queued");
  }

  async deliver({ message, label, at }, how) {
    const side = label === "spam" ? "junk" : "inbox";
    const isLatest = at >= message.saidAt;
    const request = `click ${++this.made}`;
    if (isLatest)
      Object.assign(message, { saidAt: at, mayJunk: label === "spam", mayReturn: label === "ham" });
    // docs/sweeping.md: where the order is unknown, "Not spam" wins over a drag to Junk.
    else if (label === "ham" && !message.isKnown) message.mayReturn = true;
    const isCertain = how === "at once" || (how === "waiting" && message.isKnown);
    message.due = isLatest && isCertain && this.junkFolders().length > 0 ? side : undefined;
    message.request = how === "at once" ? request : undefined;
    const correction = { message: Buffer.from(message.raw), label, at: new Date(at), request };
    await this.run((account) => correct(account, correction, { defer: how === "waiting", wait: false }));
  }

  async takeBackVerdict() {
    const message = this.pick(this.model.within("inbox", "junk").filter(({ request }) => request));
    if (!message) return;
    const { request } = message;
    Object.assign(message, { mayJunk: true, mayReturn: true, due: undefined, request: undefined });
    await this.run((account) => reverseCorrection(account, request));
  }

  async undoSweep(passing) {
    // What is recorded now and cut off is brought back by a later sweep.
    const result = await this.run(undo, { passing, undoing: true });
    const history = await this.withAccount(({ ledger }) => ledger.history.list({ actions: ["restored"] }));
    const waiting = history.filter(({ pending }) => pending);
    for (const { subject } of [...waiting, ...(result?.restored ?? [])]) this.noteUndone(subject);
  }

  async undoById() {
    const entries = await this.withAccount(({ ledger }) =>
      ledger.history.list({ actions: ["moved"], limit: 3 }),
    );
    const entry = this.pick(entries);
    if (!entry) return;
    this.noteUndone(entry.subject);
    // The sweep that it begins with may find that the move never happened.
    await this.run((account) => undo(account, { ids: [entry.id] }));
  }

  noteUndone(subject) {
    const message = [...this.model.messages.values()].find((each) => each.subject === subject);
    Object.assign(message, {
      mayJunk: false,
      mayReturn: true,
      due: undefined,
      saidAt: Date.now(),
      request: undefined,
    });
  }

  renumber() {
    this.box.resetUidValidity(this.pick(["INBOX", ...this.junkFolders()]));
    this.forgetWhatIsKnown();
  }

  async createJunkFolder() {
    const name = JUNK_NAMES.find((each) => !this.junkFolders().includes(each));
    if (name) await this.box.withClient((client) => client.mailboxCreate(name));
  }

  async renameJunkFolder() {
    const [from, second] = this.junkFolders();
    if (!from || second) return;
    await this.box.withClient((client) =>
      client.mailboxRename(
        from,
        JUNK_NAMES.find((name) => name !== from),
      ),
    );
    this.forgetWhatIsKnown();
  }

  /** The user empties a junk folder into Trash, and deletes it. */
  async deleteJunkFolder() {
    const folder = this.pick(this.junkFolders());
    // docs/safety.md: mail from a folder that Spambroom has not read is judged like new mail.
    await this.sweep();
    if (!folder) return;
    await this.box.withClient(async (client) => {
      if (client.mailbox.exists > 0) await client.messageMove("1:*", "Trash");
      await client.mailboxOpen("INBOX");
      await client.mailboxDelete(folder);
    }, folder);
    for (const message of this.model.messages.values())
      message.due &&= message.due === "judged" ? "judged" : undefined;
  }

  /** Under new UIDs, a verdict that waits may lose to a drag that Spambroom cannot rule out. */
  forgetWhatIsKnown() {
    for (const message of this.model.messages.values()) {
      message.isKnown = false;
      if (message.due === "junk") message.due = undefined;
    }
  }
}
