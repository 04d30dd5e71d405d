// Folders that repeat the mail of others. The tests make by hand the copies that the server would show.
import { describe, expect, test } from "vitest";
import { DEFAULT_FOLDERS } from "../../scripts/support/dovecot-config.js";
import { undo } from "../../src/sweep/corrections/undo.js";
import { trainAccount } from "../../src/sweep/train.js";
import { BLOCKED, passDays, type Rig, TRAINED, useDovecot } from "./rig.js";

const { empty, trained } = useDovecot({
  folders: { ...DEFAULT_FOLDERS, All: "\\All", Archive: "\\Archive", Drafts: "\\Drafts", Copies: "" },
});

const RESCUED = { label: "ham", source: "user" };
const CAUGHT = { label: "spam", source: "folder" };

function deliverTo(rig: Rig, folders: string[], raws: string[], flags = "") {
  for (const folder of folders) rig.deliver(raws, folder, flags);
  return raws;
}

/** An account that has seen one message, which lies in these folders. */
async function withSpamIn(folders: string[], settings?: object) {
  const rig = await empty(settings);
  const [raw] = deliverTo(rig, folders, rig.spamOfStrangers(1));
  await rig.train();
  await rig.sweep();
  return { rig, raw };
}

describe("All Mail as Gmail has it", () => {
  test("teaches archived mail and the Inbox's once, and neither sent mail nor drafts", async () => {
    const rig = await empty();
    const written = () => [rig.mail.ham({ from: "me@example.org", to: "bob@far.example" })];
    const fill = () => {
      deliverTo(rig, ["INBOX", "All"], rig.mail.hams(2), "RS");
      deliverTo(rig, ["All"], rig.mail.hams(3), "S");
      deliverTo(rig, ["Sent", "All"], written(), "S");
      deliverTo(rig, ["Drafts", "All"], [rig.mail.ham({ from: "alias@example.org" })], "DS");
      deliverTo(rig, ["Drafts", "All"], written(), "S");
    };
    fill();
    expect((await rig.train()).summary.ham).toBe(5);
    fill();
    expect(await rig.sweep()).toMatchObject({ scanned: 2, corrections: 0 });
    expect(rig.account.model.summary().ham).toBe(10);
  });

  test.each([
    ["a sweep after a long pause", () => passDays(0.5)],
    ["a training", (rig: Rig) => rig.train()],
  ])("does not let %s learn new mail from there before it is judged", async (_, prepare) => {
    const rig = await trained();
    await rig.sweep();
    const spam = deliverTo(rig, ["INBOX", "All"], rig.spamOfStrangers(3));
    const unread = deliverTo(rig, ["INBOX", "All"], rig.mail.hams(1));
    await prepare(rig);
    expect(await rig.sweep()).toMatchObject({ scanned: 4, moved: 3 });
    expect([...spam, ...unread].filter((raw) => rig.learned(raw))).toEqual([]);
  });

  test("forgets spam that showed there before it did in the Inbox", async () => {
    const { rig, raw } = await withSpamIn([], { block: ["firm1.test"] });
    rig.deliver([raw], "All");
    await rig.sweep();
    rig.deliver([raw]);
    expect(await rig.sweep()).toMatchObject({ moved: 1 });
    expect(rig.learned(raw)).toBeUndefined();
  });

  test.each([[["All"]], [["INBOX", "All"]], [["Archive", "All"]]])(
    "takes mail that leaves Junk for %j as one rescue",
    async ([first, ...others]) => {
      const { rig, raw } = await withSpamIn(["Junk"]);
      await rig.box.move(raw, "Junk", first);
      deliverTo(rig, others, [raw]);
      expect(await rig.sweep()).toMatchObject({ corrections: 1, moved: 0 });
      expect(rig.learned(raw)).toEqual(RESCUED);
    },
  );

  test("takes no undone sweep for a rescue, on the machine that undid it or on another", async () => {
    const rig = await empty(BLOCKED);
    const other = rig.open("other", { mode: "watch" });
    await rig.train();
    await trainAccount(other);
    const [raw] = rig.newSpam(1);
    await rig.sweep();
    await rig.sweep({}, other);
    await undo(rig.account);
    await rig.box.append("All", raw, await rig.flags("INBOX", raw));
    for (const account of [rig.account, other]) {
      expect(await rig.sweep({}, account)).toMatchObject({ corrections: 0, moved: 0 });
      expect(rig.learned(raw, account)).toBeUndefined();
    }
  });
});

describe("All Mail that shows Junk and Trash too", () => {
  /** A virtual folder shows a message that has moved under a new UID. */
  async function move(rig: Rig, raw: string, from: string, to: string) {
    await rig.box.move(raw, from, to);
    await rig.box.erase("All", raw);
    rig.deliver([raw], "All");
  }

  test("makes neither spam nor deleted mail good, at training or later", async () => {
    const rig = await empty();
    const fill = () => {
      deliverTo(rig, ["Archive", "All"], rig.mail.hams(2), "S");
      deliverTo(rig, ["Junk", "All"], rig.spamOfStrangers(3), "S");
      deliverTo(rig, ["Trash", "All"], rig.spamOfStrangers(4));
    };
    fill();
    expect((await rig.train()).summary).toMatchObject({ ham: 2, spam: 3 });
    fill();
    expect(await rig.sweep()).toMatchObject({ corrections: 0 });
    expect(rig.account.model.summary()).toMatchObject({ ham: 4, spam: 6 });
  });

  test.each([
    ["read", []],
    ["left out", ["Trash"]],
  ])("takes no move from Junk to Trash for a rescue, where Trash is %s", async (_, ignore) => {
    const { rig, raw } = await withSpamIn(["Junk", "All"], { own: { folders: { ignore } } });
    await move(rig, raw, "Junk", "Trash");
    expect(await rig.sweep()).toMatchObject({ corrections: 0 });
    expect(rig.learned(raw)).toEqual(CAUGHT);
  });

  test("takes drags between Archive and Junk as verdicts, whether or not their UIDs change there", async () => {
    const { rig, raw } = await withSpamIn(["Archive", "All"]);
    await rig.box.move(raw, "Archive", "Junk");
    expect(await rig.sweep()).toMatchObject({ corrections: 1 });
    expect(rig.learned(raw)).toEqual({ label: "spam", source: "user" });
    await move(rig, raw, "Junk", "Archive");
    expect(await rig.sweep()).toMatchObject({ corrections: 1 });
    expect(rig.learned(raw)).toEqual(RESCUED);
  });
});

describe("a server rule that copies all mail into a folder", () => {
  test("makes no rescue and no good example of spam when Junk is emptied", async () => {
    const rig = await trained();
    const caught = deliverTo(rig, ["Junk", "Copies"], rig.spamOfStrangers(2));
    const missed = deliverTo(rig, ["INBOX", "Copies"], rig.spamOfStrangers(2));
    expect(await rig.sweep()).toMatchObject({ moved: 2, corrections: 0 });
    await rig.box.empty("Junk");
    expect(await rig.sweep()).toMatchObject({ corrections: 0 });
    await trainAccount(rig.account, { rebuild: true });
    expect([...caught, ...missed].map((raw) => rig.learned(raw))).toEqual([
      CAUGHT,
      CAUGHT,
      undefined,
      undefined,
    ]);
    expect(rig.account.model.summary().ham).toBe(TRAINED.ham);
  });

  test.each([
    ["renamed", (rig: Rig) => rig.box.withClient((client) => client.mailboxRename("Copies", "Backup"))],
    ["renumbered", (rig: Rig) => rig.box.resetUidValidity("Copies")],
    ["moved to Archive", (rig: Rig, raw: string) => rig.box.move(raw, "Copies", "Archive")],
  ])("makes no rescue when Junk is emptied and the copies are %s", async (_, change) => {
    const { rig, raw } = await withSpamIn(["Junk", "Copies"]);
    await rig.box.empty("Junk");
    await change(rig, raw);
    expect(await rig.sweep()).toMatchObject({ corrections: 0 });
    expect(rig.learned(raw)).toEqual(CAUGHT);
  });

  test("hides neither a rescue into Archive nor a drag from there to Junk", async () => {
    const { rig, raw } = await withSpamIn(["Archive", "Copies"]);
    for (const [from, to, label] of [
      ["Archive", "Junk", "spam"],
      ["Junk", "Archive", "ham"],
    ]) {
      await rig.box.move(raw, from, to);
      expect(await rig.sweep()).toMatchObject({ corrections: 1 });
      expect(rig.learned(raw)).toEqual({ label, source: "user" });
    }
  });
});
