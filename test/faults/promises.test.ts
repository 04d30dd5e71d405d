// Random interleavings of arrivals, the user's moves, sweeps, undo and crashes. FAULT_SEEDS=50 runs more of them.
import { describe, expect, it } from "vitest";
import { seededRandom, SPAM_DOMAINS } from "../../scripts/support/made-up-mail.js";
import { digest } from "../../scripts/support/mail-user.js";
import { ConnectionError } from "../../src/imap/errors.js";
import { sweepAccount } from "../../src/sweep/sweep.js";
import { undo } from "../../src/sweep/corrections/undo.js";
import { SERVERS, strikeAt, useScenes } from "./scene.js";

const SEEDS = Array.from({ length: Number(process.env.FAULT_SEEDS ?? 2) }, (_, index) => index + 1);
const STEPS = 45;

/** What must be true of the mailbox, kept apart from anything that Spambroom records. */
class Expectations {
  /** By digest: `stays` names the folder that only the user may take it out of, `due` that it must be moved. */
  mail = new Map();
  /** After a crash a move by copy may have left both halves, until a sweep completes. */
  interrupted = false;
  movesSeen = 0;

  constructor(scene, seed) {
    this.box = scene.box;
    this.proxy = scene.proxy;
    this.maker = scene.mail;
    // Blocked, so that rescued spam stays for the promise's sake and not because the filter changed its mind.
    this.withAccount = (work) => scene.withAccount(work, { block: SPAM_DOMAINS });
    this.random = seededRandom(seed);
  }

  pick(choices) {
    return choices[Math.floor(this.random() * choices.length)];
  }

  async look() {
    const inFolder = async (folder) => (await this.box.messages(folder)).map((each) => ({ ...each, folder }));
    return [...(await inFolder("INBOX")), ...(await inFolder("Junk")), ...(await inFolder("Trash"))];
  }

  async begin() {
    for (const { digest, folder, flags } of await this.look()) {
      this.mail.set(digest, { stays: folder, read: flags.includes("\\Seen") });
    }
  }

  arrive(raw, folder, expected, flags = "") {
    this.box.deliver(folder, [raw], { flags });
    this.mail.set(digest(raw), { raw, read: flags.includes("S"), ...expected });
  }

  async drag(from, to, fits = () => true) {
    const seen = await this.look();
    const once = (message) => seen.filter((other) => other.digest === message.digest).length === 1;
    const movable = seen.filter((message) => message.folder === from && once(message));
    const entry = this.pick(
      movable.map((message) => this.mail.get(message.digest)).filter((e) => e.raw && fits(e)),
    );
    if (!entry) return;
    await this.box.move(entry.raw, from, to);
    Object.assign(entry, { stays: to, due: false });
  }

  async crashing(work) {
    const fault = this.pick(["cut-before", "cut-after"]);
    const disarm = strikeAt(this.proxy, 6 + Math.floor(this.random() * 16), () => fault);
    await this.withAccount(work).catch((error) => expect(error).toBeInstanceOf(ConnectionError));
    disarm();
    this.interrupted = true;
  }

  async sweep() {
    await this.withAccount(sweepAccount);
    this.interrupted = false;
    for (const { digest, folder, flags } of await this.look()) {
      const entry = this.mail.get(digest);
      // Mail that might be a rescue is only flagged.
      if (entry.due && folder === "INBOX") expect(flags.join(), "spam was passed over").toMatch(/spambroom-/);
      entry.due = false;
    }
  }

  async undo(how) {
    const before = await this.look();
    await how();
    for (const { digest, folder } of await this.look()) {
      const wasInJunk = before.some((each) => each.digest === digest && each.folder === "Junk");
      const wasInInbox = before.some((each) => each.digest === digest && each.folder === "INBOX");
      if (folder === "INBOX" && wasInJunk && !wasInInbox) this.mail.get(digest).broughtBack = true;
    }
  }

  async check() {
    const seen = await this.look();
    const history = await this.withAccount((account) => account.ledger.history.list({ actions: ["moved"] }));
    expect(new Set(seen.map((each) => each.digest)), "promise 1").toEqual(new Set(this.mail.keys()));
    if (!this.interrupted) expect(seen.length, "promise 3: once").toBe(this.mail.size);
    for (const { digest, folder, flags, subject } of seen) {
      const { stays, read, broughtBack } = this.mail.get(digest);
      expect(flags.includes("\\Seen"), `promise 1: ${subject} is read`).toBe(read);
      if (stays) expect(folder, `promises 2, 4, 5 and 6: ${subject}`).toBe(stays);
      else if (broughtBack && !this.interrupted) expect(folder, `promise 2: ${subject}`).toBe("INBOX");
      else if (folder === "Junk") {
        expect(
          history.map((entry) => entry.subject),
          "promise 3: recorded",
        ).toContain(subject);
        this.movesSeen++;
      }
    }
  }
}

const ACTIONS = {
  "spam arrives": [5, (x) => x.arrive(x.maker.spam(), "INBOX", { due: true })],
  "good mail arrives": [2, (x) => x.arrive(x.maker.ham(), "INBOX", { stays: "INBOX" })],
  "the provider junks spam": [1, (x) => x.arrive(x.maker.spam(), "Junk", { stays: "Junk" })],
  "a broken message arrives": [
    1,
    (x) => x.arrive(`\x01 not mail ${x.random()}\r\n`, "INBOX", { stays: "INBOX" }),
  ],
  "the user marks mail deleted": [1, (x) => x.arrive(x.maker.ham(), "INBOX", { stays: "INBOX" }, "ST")],
  "the user rescues": [2, (x) => x.drag("Junk", "INBOX", (entry) => !entry.stays)],
  "the user junks": [1, (x) => x.drag("INBOX", "Junk", (entry) => entry.due)],
  "the user trashes spam": [1, (x) => x.drag("Junk", "Trash")],
  "the server renumbers": [1, (x) => x.box.resetUidValidity(x.pick(["INBOX", "Junk"]))],
  sweep: [4, (x) => x.sweep()],
  "a sweep crashes": [4, (x) => x.crashing(sweepAccount)],
  undo: [1, (x) => x.undo(() => x.withAccount(undo))],
  "an undo crashes": [1, (x) => x.undo(() => x.crashing(undo))],
};
const WEIGHTED = Object.entries(ACTIONS).flatMap(([name, [weight]]) => Array(weight).fill(name));

describe.each(SERVERS)("on a server with $kind", { timeout: 300_000 }, ({ capabilities }) => {
  const newScene = useScenes(capabilities);

  it.each(SEEDS)("keeps the six promises after every step, seed %i", async (seed) => {
    const scene = await newScene(seed);
    const expected = new Expectations(scene, seed);
    await expected.begin();
    const drawn = Array.from({ length: STEPS }, () => expected.pick(WEIGHTED));
    const taken = [];
    for (const name of ["spam arrives", "sweep", ...drawn, "sweep"]) {
      taken.push(name);
      try {
        await ACTIONS[name][1](expected);
        await expected.check();
      } catch (error) {
        error.message += `\nafter: ${taken.join(", ")}`;
        throw error;
      }
    }
    expect(expected.movesSeen).toBeGreaterThan(0);
  });
});
