import { expect, test } from "vitest";
import { DEFAULT_FOLDERS } from "../../scripts/support/dovecot-config.js";
import { BLOCKED, type Rig, useDovecot } from "./rig.js";

const { empty, trained } = useDovecot({ folders: { ...DEFAULT_FOLDERS, Archive: "\\Archive" } });

const RESCUED = { label: "ham", source: "user" };

const RESCUES = {
  "a move to Archive": async (rig: Rig, raw: string) => {
    await rig.box.move(raw, "Junk", "Archive");
    return "Archive";
  },
  "a move to a folder created just now": async (rig: Rig, raw: string) => {
    await rig.createFolders("Shops");
    await rig.box.move(raw, "Junk", "Shops");
    return "Shops";
  },
  "a move to a folder that has been renumbered": async (rig: Rig, raw: string) => {
    rig.box.resetUidValidity("Archive");
    await rig.box.move(raw, "Junk", "Archive");
    return "Archive";
  },
  "a copy whose original is only marked as deleted": async (rig: Rig, raw: string) => {
    await rig.copyAndMarkDeleted(raw, "Junk", "Archive");
    return "Archive";
  },
};

test.each(Object.keys(RESCUES))("takes %s as a rescue, before it scores new mail", async (way) => {
  const rig = await trained();
  const fromShop = () => rig.deliver([rig.mail.spam({ from: "shop@deals.test" })]);
  const [raw] = fromShop();
  expect(await rig.sweep()).toMatchObject({ moved: 1 });
  const next = fromShop();
  const folder = await RESCUES[way](rig, raw);
  expect(await rig.sweep()).toMatchObject({ corrections: 1, scanned: 1, moved: 0 });
  expect([rig.learned(raw), rig.count("INBOX", next)]).toEqual([RESCUED, 1]);
  expect(await rig.flags(folder, raw)).toEqual(["$NotJunk", "NonJunk", "spambroom-rescued"]);
  expect(await rig.sweep()).toMatchObject({ entries: [] });
});

test("never moves mail that was rescued into Archive and is then put in the Inbox", async () => {
  const rig = await empty(BLOCKED);
  await rig.train();
  const [raw] = rig.newSpam(1);
  await rig.sweep();
  await rig.box.move(raw, "Junk", "Archive");
  await rig.sweep();
  await rig.box.erase("Archive", raw);
  rig.deliver([raw]);
  expect(await rig.sweep({ existing: true })).toMatchObject({ moved: 0, corrections: 0 });
});

test("takes a move from Junk to Trash as no rescue, until the mail is filed from there", async () => {
  const rig = await empty();
  const [raw] = rig.deliver(rig.mail.spams(1), "Junk", "S");
  await rig.train();
  await rig.box.move(raw, "Junk", "Trash");
  expect(await rig.sweep()).toMatchObject({ corrections: 0 });
  expect(rig.learned(raw)).toEqual({ label: "spam", source: "folder" });
  await rig.box.move(raw, "Trash", "Archive");
  expect(await rig.sweep()).toMatchObject({ corrections: 1 });
  expect(rig.learned(raw)).toEqual(RESCUED);
});

test("takes it for no rescue when most of Junk turns up in one folder, and says so", async () => {
  const rig = await empty();
  const raws = rig.deliver(rig.mail.spams(8), "Junk");
  await rig.train();
  await rig.box.withClient((client) => client.messageMove("1:7", "Archive"), "Junk");
  const { corrections, notices } = await rig.sweep();
  expect([corrections, notices.join()]).toEqual([0, expect.stringContaining("not taken for a rescue")]);
  expect(raws.map((raw) => rig.learned(raw)?.label)).toEqual(Array(8).fill("spam"));
});

test("does not move mail that the user drags from Archive or Trash into the Inbox", async () => {
  const rig = await empty(BLOCKED);
  await rig.train();
  const placed = ["Archive", "Trash"].map((folder) => [folder, ...rig.deliver(rig.mail.spams(1), folder)]);
  await rig.sweep();
  for (const [folder, raw] of placed) await rig.box.move(raw, folder, "INBOX");
  expect(await rig.sweep()).toMatchObject({ scanned: 0, moved: 0 });
});

test("takes each drag between Archive and Junk as the user's latest verdict", async () => {
  const rig = await empty();
  const [raw] = rig.deliver(rig.mail.hams(1), "Archive", "S");
  await rig.train();
  for (const [from, to, label] of [
    ["Archive", "Junk", "spam"],
    ["Junk", "Archive", "ham"],
    ["Archive", "Junk", "spam"],
    ["Junk", "Archive", "ham"],
  ]) {
    await rig.box.move(raw, from, to);
    expect(await rig.sweep()).toMatchObject({ corrections: 1 });
    expect(rig.learned(raw)).toEqual({ label, source: "user" });
  }
});

test("sees a rescue into Archive during a training, and changes nothing for one in a dry run", async () => {
  const rig = await empty();
  const [raw] = rig.deliver(rig.mail.spams(1), "Junk");
  await rig.train();
  await rig.box.move(raw, "Junk", "Archive");
  await rig.sweep({ dryRun: true });
  expect([rig.learned(raw)?.label, await rig.flags("Archive", raw)]).toEqual(["spam", []]);
  await rig.train();
  expect(rig.learned(raw)).toEqual(RESCUED);
});
