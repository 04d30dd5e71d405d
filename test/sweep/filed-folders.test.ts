import { expect, test } from "vitest";
import { DEFAULT_FOLDERS } from "../../scripts/support/dovecot-config.js";
import { BLOCKED, DAY_MS, type Rig, TRAINED, useDovecot } from "./rig.js";

const { empty, trained } = useDovecot({
  folders: { ...DEFAULT_FOLDERS, Archive: "\\Archive", Drafts: "\\Drafts", Bills: "" },
});

const labels = (rig: Rig, raws: string[]) => raws.map((raw) => rig.learned(raw)?.label);
const withFolders = (folders: object) => ({ ...BLOCKED, own: { folders } });

test("learns from Archive and the user's folders, at training and later, and never from Drafts", async () => {
  const rig = await empty();
  rig.fill({ ham: 0, spam: 50 });
  rig.deliver(rig.mail.hams(70), "Archive", "S");
  rig.deliver(rig.mail.hams(30), "Bills", "S");
  rig.deliver(rig.mail.hams(5), "Drafts", "S");
  expect((await rig.train()).summary).toMatchObject({ ham: 100, spam: 50, ready: true });

  await rig.createFolders("Travel");
  const later = ["Archive", "Bills", "Travel", "Drafts"].flatMap((to) =>
    rig.deliver(rig.mail.hams(1), to, "S"),
  );
  rig.deliver(rig.spamOfStrangers(3));
  expect(await rig.sweep()).toMatchObject({ scanned: 3, moved: 3 });
  expect(labels(rig, later)).toEqual(["ham", "ham", "ham", undefined]);
  expect(rig.proxy.commands.filter((command) => /^(SELECT|EXAMINE).*Drafts/.test(command))).toEqual([]);
});

test("counts a message in two folders once, as an example and for its sender", async () => {
  const rig = await empty();
  const raw = rig.mail.ham({ from: "ann@once.example" });
  for (const folder of ["INBOX", "Archive", "Bills"]) rig.deliver([raw], folder, "S");
  expect((await rig.train()).summary.ham).toBe(1);
  expect(await rig.familiarity("ann@once.example")).toBe("acquainted");
});

test("forgets what a folder alone taught once it is left out, and learns it again when it is let in", async () => {
  const rig = await empty();
  const from = "bank@money.example";
  const alone = rig.deliver(
    [1, 2, 3].map(() => rig.mail.ham({ from })),
    "Bills",
    "S",
  );
  const [shared] = rig.deliver(rig.deliver(rig.mail.hams(1), "Bills", "S"), "Archive", "S");
  const [rescued] = rig.deliver(rig.mail.hams(1), "Junk");
  await rig.train();
  await rig.box.move(rescued, "Junk", "Bills");
  await rig.sweep();
  expect(await rig.familiarity(from)).toBe("regular");

  rig.reopen(withFolders({ ignore: ["Bills"] }));
  rig.deliver(rig.mail.hams(1), "Bills", "S");
  expect((await rig.commandsOf(() => rig.sweep())).join()).not.toContain("Bills");
  expect(labels(rig, [...alone, shared, rescued])).toEqual([undefined, undefined, undefined, "ham", "ham"]);
  expect(await rig.familiarity(from)).toBe("stranger");

  rig.reopen();
  await rig.sweep();
  expect(labels(rig, alone)).toEqual(["ham", "ham", "ham"]);
});

test("keeps what a renamed folder taught, and withdraws what a deleted one did", async () => {
  const rig = await empty();
  const [raw] = rig.deliver(rig.hamOfStrangers(5), "Bills", "S");
  await rig.train();
  await rig.box.withClient((client) => client.mailboxRename("Bills", "Invoices"));
  expect(await rig.sweep()).toMatchObject({ corrections: 0, hasMoreToRead: false });
  await rig.account.model.rebuild();
  expect([rig.account.model.summary().ham, rig.evidence(raw)]).toEqual([5, "opened"]);

  await rig.box.withClient((client) => client.mailboxDelete("Invoices"));
  expect((await rig.sweep()).notices.join()).not.toContain("Invoices");
  expect([rig.evidence(raw), rig.account.model.needsRebuild]).toEqual(["vanished", true]);
});

test("moves only new mail from a folder that becomes a swept one, and none once it no longer is", async () => {
  const rig = await empty(BLOCKED);
  const spamInBills = () => rig.deliver(rig.mail.spams(1), "Bills");
  const left = spamInBills();
  await rig.train();
  left.push(...spamInBills());
  await rig.sweep();
  for (let turn = 0; turn < 2; turn++) {
    const imported = rig.mail.spams(1);
    rig.box.deliver("Bills", imported, { date: new Date(Date.now() - 30 * DAY_MS) });
    rig.reopen(withFolders({ watch: ["Bills"] }));
    expect(await rig.sweep()).toMatchObject({ scanned: 0 });
    spamInBills();
    expect(await rig.sweep()).toMatchObject({ scanned: 1, moved: 1 });
    rig.reopen(BLOCKED);
    left.push(...imported, ...spamInBills());
    expect(await rig.sweep()).toMatchObject({ scanned: 0, corrections: 0 });
  }
  expect(rig.count("Bills", left)).toBe(left.length);
});

test("learns a folder as spam once the settings call it that, though it had passed for good", async () => {
  const rig = await empty();
  const raws = rig.deliver(rig.spamOfStrangers(3), "Bills", "S");
  await rig.train();
  expect(labels(rig, raws)).toEqual(["ham", "ham", "ham"]);
  rig.reopen(withFolders({ spam: ["Bills"] }));
  expect(await rig.sweep()).toMatchObject({ corrections: 0 });
  expect(labels(rig, raws)).toEqual(["spam", "spam", "spam"]);
});

test("keeps and learns mail that a client archives by copying it and marking it as deleted", async () => {
  const rig = await trained();
  const [fresh] = rig.deliver(rig.hamOfStrangers(1), "INBOX", "S");
  await rig.sweep();
  for (const raw of [rig.oldHam[0], fresh]) await rig.copyAndMarkDeleted(raw, "INBOX", "Archive");
  await rig.sweep();
  expect(labels(rig, [rig.oldHam[0], fresh])).toEqual(["ham", "ham"]);
  expect(rig.account.model.summary().ham).toBe(TRAINED.ham + 1);
});
