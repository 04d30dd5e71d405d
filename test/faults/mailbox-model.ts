import { readdirSync, readFileSync } from "node:fs";
import { expect } from "vitest";
import { digest } from "../../scripts/support/mail-user.js";

export const JUNK_NAMES = ["Junk", "Spam"];
export const sideOf = (folder) => (JUNK_NAMES.includes(folder) ? "junk" : folder.toLowerCase());

/**
 * What must be true of a mailbox, kept apart from anything that Spambroom records. For each message:
 * - `mayJunk`, `mayReturn`: Spambroom may take it from the Inbox to Junk, or back.
 * - `due`: where it must be once the server behaves: "junk", "inbox", or "judged" for moved or marked.
 * - `isKnown`: a whole sweep has seen it since it last moved.
 * - `isRescued`: it was dragged from Junk to Archive after a sweep had seen it in Junk.
 * - `saidAt`: when the user last did or said something about it.
 */
export class MailboxModel {
  messages = new Map();
  /** A move by copy may have left both halves, until a sweep has run undisturbed. */
  mayBeDoubled = false;
  moves = { junk: 0, inbox: 0 };

  constructor(box) {
    this.box = box;
    for (const { id, read } of this.look()) this.messages.set(id, { read });
  }

  folders() {
    const names = readdirSync(this.box.path("INBOX")).filter((name) => name.startsWith("."));
    return ["INBOX", ...names.map((name) => name.slice(1))];
  }

  /** Read from the Maildir, so that looking changes nothing on the server. */
  look() {
    return this.folders().flatMap((folder) =>
      this.box
        .files(folder)
        .map((file) => ({ id: digest(readFileSync(file)), folder, read: /:2,.*S/.test(file) })),
    );
  }

  add(raw, folder, expected, { flags = "", date = new Date() } = {}) {
    this.box.deliver(folder, [raw], { flags, date });
    const subject = /^Subject: (.*)/m.exec(raw)?.[1];
    this.messages.set(digest(raw), { raw, subject, read: flags.includes("S"), saidAt: 0, ...expected });
  }

  /** The messages that a user might pick up, each with its folder. None that is in two folders at the moment. */
  within(...sides) {
    const seen = this.look();
    return seen
      .filter(
        ({ id, folder }) =>
          sides.includes(sideOf(folder)) && seen.filter((other) => other.id === id).length === 1,
      )
      .map(({ id, folder }) => Object.assign(this.messages.get(id), { folder }))
      .filter(({ subject }) => subject)
      .sort((a, b) => a.subject.localeCompare(b.subject));
  }

  /** Runs something of Spambroom's, and checks every change that it made. `undoing` may bring back what it moved. */
  async watch(work, { undoing = false } = {}) {
    const sidesIn = (seen, id) => seen.filter((each) => each.id === id).map(({ folder }) => sideOf(folder));
    const before = this.look();
    const result = await work();
    const after = this.look();
    for (const [id, message] of this.messages) {
      const [was, is] = [sidesIn(before, id), sidesIn(after, id)];
      const { subject, read } = message;
      expect(is.length, `${subject} was lost`).toBeGreaterThan(0);
      expect(is.length, `${subject} was doubled`).toBeLessThanOrEqual(this.mayBeDoubled ? 2 : 1);
      for (const side of ["trash", "archive"])
        expect(is.includes(side), `${subject} and ${side}`).toBe(was.includes(side));
      expect(after.find((each) => each.id === id).read, `${subject} is read`).toBe(read);
      const cameTo = (side) => is.includes(side) && !was.includes(side);
      if (cameTo("junk")) {
        expect(message.mayJunk, `${subject} was junked`).toBe(true);
        message.wasSwept = true;
        this.moves.junk++;
      }
      if (cameTo("inbox")) {
        expect(message.mayReturn || (undoing && message.wasSwept), `${subject} was brought back`).toBe(true);
        if (!message.mayReturn)
          Object.assign(message, { mayJunk: false, due: undefined, saidAt: Date.now() });
        this.moves.inbox++;
      }
    }
    expect(after.filter(({ id }) => !this.messages.has(id))).toEqual([]);
    return result;
  }

  /** Notes for each message what a step has changed, so that a failure can tell its story. */
  note(step) {
    const seen = this.look();
    for (const [id, message] of this.messages) {
      const { mayJunk, mayReturn, due, saidAt } = message;
      const folders = seen.filter((each) => each.id === id).map(({ folder }) => folder);
      const state = JSON.stringify({ folders, mayJunk, mayReturn, due, saidAt });
      if (state !== message.state)
        Object.assign(message, { state, trail: `${message.trail ?? ""}\n${step}: ${state}` });
    }
  }

  /** The story of the message that this failure is about. */
  trailOf(failure) {
    return (
      [...this.messages.values()].find(({ subject }) => new RegExp(`${subject}\\b`).test(failure))?.trail ??
      ""
    );
  }

  /** `subjects` are those in Spambroom's history. */
  checkNothingIsDue(subjects) {
    for (const { id, folder } of this.look()) {
      const { due, subject } = this.messages.get(id);
      if (due === "judged") expect(subjects, `${subject} was passed over`).toContain(subject);
      else if (due) expect(sideOf(folder), `the verdict on ${subject}`).toBe(due);
    }
  }
}
