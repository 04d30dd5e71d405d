import { expect, test } from "vitest";
import { trainAccount } from "../../src/sweep/train.js";
import { undo } from "../../src/sweep/corrections/undo.js";
import { TRAINED, useDovecot } from "./rig.js";

const { empty, trained } = useDovecot();

test("learns the newest mail up to the cap, marks nothing read, and fetches nothing twice", async () => {
  const rig = await empty({ train: { maxPerFolder: 60 } });
  rig.fill();
  expect((await rig.train()).learned).toEqual({ ham: 60, spam: 50 });
  expect([rig.learned(rig.oldHam[39]), rig.learned(rig.oldHam[40])]).toEqual([
    undefined,
    { label: "ham", source: "folder" },
  ]);
  expect((await rig.box.messages("Junk")).flatMap((message) => message.flags)).toEqual([]);
  expect((await rig.commandsOf(() => rig.train())).filter((command) => command.includes("FETCH"))).toEqual(
    [],
  );
  rig.reopen();
  expect((await rig.train()).learned).toEqual({ ham: 40, spam: 0 });
});

test("resumes a training that was stopped", async () => {
  const rig = await empty();
  rig.fill({ ham: 300, spam: 30 });
  const stop = new AbortController();
  const onProgress = ({ step, done }) => step === "Reading INBOX" && done > 0 && stop.abort();
  await expect(trainAccount(rig.account, { signal: stop.signal, onProgress })).rejects.toThrow();
  const totals = new Map();
  const { summary } = await trainAccount(rig.account, {
    onProgress: ({ step, total }) => totals.set(step, total),
  });
  expect([totals.get("Reading INBOX"), totals.has("Reading Junk")]).toEqual([50, false]);
  expect(summary).toMatchObject({ ham: 300, spam: 30 });
});

test("learns from further folders, and leaves unswept spam to the sweep", async () => {
  const rig = await trained({ own: { folders: { ham: ["Archive"], spam: ["Phish"] } } });
  for (const name of ["Archive", "Phish"]) await rig.box.withClient((client) => client.mailboxCreate(name));
  rig.deliver(rig.mail.hams(2), "Archive");
  rig.deliver(rig.mail.spams(3), "Phish");
  rig.deliver(rig.mail.hams(4), "INBOX", "S");
  rig.newSpam(5);
  expect((await rig.train()).learned).toEqual({ ham: 6, spam: 3 });
  expect(await rig.sweep()).toMatchObject({ scanned: 9, moved: 5 });
});

test("learns what the provider put in Junk, and keeps it when Junk is emptied", async () => {
  const rig = await trained();
  const [caught] = rig.deliver(rig.mail.spams(1), "Junk");
  expect(await rig.sweep()).toMatchObject({ corrections: 0 });
  await rig.box.move(caught, "Junk", "Trash");
  await rig.box.withClient((client) => client.messageDelete("1:*"), "Junk");
  await rig.sweep();
  await rig.train();
  expect(rig.learned(caught)).toEqual({ label: "spam", source: "folder" });
  expect(rig.account.model.summary()).toMatchObject({ ham: TRAINED.ham, spam: TRAINED.spam + 1 });
});

test("learns later mail as ham once it is answered, or has been kept for a while", async () => {
  const rig = await trained();
  const [answered, read, unread] = rig.deliver(rig.mail.hams(3));
  await rig.sweep();
  await rig.box.addFlags("INBOX", answered, ["\\Answered"]);
  await rig.box.addFlags("INBOX", read, ["\\Seen"]);
  await rig.sweep();
  const sources = () => [answered, read, unread].map((raw) => rig.learned(raw)?.source);
  expect(sources()).toEqual(["kept", undefined, undefined]);
  rig.reopen({ sweep: { keptDays: 0 } });
  await rig.sweep();
  expect(sources()).toEqual(["kept", "kept", "kept"]);
});

test("takes another program's junk keyword as never ham, and no more", async () => {
  const rig = await empty({ sweep: { keptDays: 0 } });
  rig.fill();
  const [before, after] = rig.oldHam;
  await rig.box.addFlags("INBOX", before, ["Junk"]);
  await rig.train();
  await rig.box.addFlags("INBOX", after, ["$junk"]);
  const later = rig.mail.ham();
  await rig.box.append("INBOX", later, ["\\Seen", "Junk"]);
  expect(await rig.sweep()).toMatchObject({ scanned: 1, entries: [] });
  expect([before, after, later].map((raw) => rig.learned(raw))).toEqual([undefined, undefined, undefined]);
});

test("takes each drag into or out of Junk as the user's latest verdict", async () => {
  const rig = await trained();
  const [raw] = rig.oldHam;
  for (const [from, to, label] of [
    ["INBOX", "Junk", "spam"],
    ["Junk", "INBOX", "ham"],
    ["INBOX", "Junk", "spam"],
  ]) {
    await rig.box.move(raw, from, to);
    expect(await rig.sweep()).toMatchObject({ corrections: 1, moved: 0 });
    expect(rig.learned(raw)).toEqual({ label, source: "user" });
  }
});

test("keeps rescued mail in the Inbox after UIDVALIDITY changes, and trusts its sender at once", async () => {
  const rig = await trained();
  const [rescued] = rig.deliver([rig.mail.spam({ from: "shop@deals.test" })]);
  await rig.sweep();
  const next = rig.deliver([rig.mail.spam({ from: "shop@deals.test" })]);
  rig.deliver(rig.mail.hams(260));
  await rig.box.move(rescued, "Junk", "INBOX");
  expect(await rig.sweep()).toMatchObject({ corrections: 1, moved: 0 });
  expect(await rig.flags("INBOX", rescued)).toEqual(["$NotJunk", "NonJunk", "spambroom-rescued"]);
  rig.box.resetUidValidity("INBOX");
  rig.box.resetUidValidity("Junk");
  await rig.sweep({ existing: true });
  expect(rig.count("INBOX", [rescued, ...next])).toBe(2);
  expect(rig.learned(rescued)).toEqual({ label: "ham", source: "user" });
});

test("sees a rescue by a client that copies and only marks the original deleted", async () => {
  const rig = await trained();
  const [raw] = rig.oldSpam;
  await rig.box.withClient((client) => client.messageCopy("1", "INBOX"), "Junk");
  await rig.box.addFlags("Junk", raw, ["\\Deleted"]);
  expect(await rig.sweep()).toMatchObject({ corrections: 1, moved: 0 });
  expect(rig.learned(raw)).toEqual({ label: "ham", source: "user" });
});

test("does not move what may have been rescued out of its sight", async () => {
  const rig = await trained();
  const [unseen] = rig.deliver(rig.mail.spams(1), "Junk");
  await rig.box.move(unseen, "Junk", "INBOX");
  expect((await rig.sweep()).entries).toMatchObject([{ action: "unsure", reason: "maybe-rescued" }]);
  rig.deliver(rig.mail.spams(1), "Junk");
  await rig.box.withClient((client) => client.messageCopy("*", "INBOX"), "Junk");
  expect((await rig.sweep()).entries).toMatchObject([{ action: "unsure", reason: "maybe-rescued" }]);
  rig.newSpam(1);
  expect(await rig.sweep()).toMatchObject({ moved: 1 });
  expect(rig.count("INBOX", [unseen])).toBe(1);
});

test("undoes a sweep for good and learns nothing from it", async () => {
  const rig = await trained({ sweep: { keptDays: 0 } });
  const first = rig.newSpam(2);
  await rig.sweep();
  const [trashed, ...second] = rig.deliver(rig.mail.spams(3), "INBOX", "S");
  await rig.sweep();
  await rig.sweep();
  await rig.box.move(trashed, "Junk", "Trash");
  const before = rig.everything();
  const { restored, missing } = await undo(rig.account);
  expect([restored.length, missing.length, rig.count("Junk", first)]).toEqual([2, 1, 2]);
  expect(await rig.flags("INBOX", second[0])).toEqual(["\\Seen", "spambroom-undone"]);
  expect((await undo(rig.account)).restored).toEqual([]);
  expect((await undo(rig.account, { since: new Date(0) })).restored).toHaveLength(2);
  await rig.sweep({ existing: true });
  await rig.train();
  expect(rig.count("INBOX", [...first, ...second])).toBe(4);
  expect(rig.account.model.summary()).toMatchObject(TRAINED);
  expect(rig.everything()).toEqual(before);

  await rig.box.move(first[0], "INBOX", "Junk");
  await rig.sweep();
  expect(rig.learned(first[0])).toEqual({ label: "spam", source: "user" });
  await rig.box.move(first[0], "Junk", "INBOX");
  await rig.sweep();
  expect(rig.learned(first[0])).toEqual({ label: "ham", source: "user" });
});

test("learns a message that is undone by its id as ham, also with no excerpt stored", async () => {
  const rig = await trained();
  const [raw] = rig.newSpam(1);
  const { entries } = await rig.sweep();
  rig.account.ledger.excerpts.prune(Infinity);
  await expect(undo(rig.account, { ids: [999] })).rejects.toThrow(/no entry 999/);
  await undo(rig.account, { ids: [entries[0].id] });
  expect(await rig.sweep()).toMatchObject({ entries: [] });
  expect([rig.learned(raw), rig.count("INBOX", [raw])]).toEqual([{ label: "ham", source: "user" }, 1]);
});

test("reads the folders again when the examples are lost, and keeps the user's verdicts", async () => {
  const rig = await trained();
  await rig.box.move(rig.oldSpam[0], "Junk", "INBOX");
  await rig.sweep();
  rig.account.model.erase();
  rig.deliver(["a", "b"].map((name) => rig.mail.spam({ from: `${name}@prizes.test` })));
  expect(await rig.sweep()).toMatchObject({ trained: true, scanned: 2 });
  expect(rig.account.model.summary()).toMatchObject({ ham: TRAINED.ham + 1, spam: TRAINED.spam - 1 });
  expect(rig.learned(rig.oldSpam[0])).toEqual({ label: "ham", source: "user" });
});

test("learns nothing from another machine's moves and undos, and respects its rescues", async () => {
  const rig = await trained();
  const other = rig.open("other", { mode: "watch" });
  await trainAccount(other);
  const [rescued, rescuedUnseen, ...rest] = rig.newSpam(4);
  await rig.sweep({}, other);
  await rig.sweep();
  await rig.box.move(rescuedUnseen, "Junk", "INBOX");
  const mover = rig.open("other");
  await rig.sweep({}, mover);
  expect([rescued, ...rest].map((raw) => rig.learned(raw, mover))).toEqual([undefined, undefined, undefined]);
  await rig.box.move(rescued, "Junk", "INBOX");
  await rig.sweep();
  await undo(rig.account);
  await rig.sweep({ existing: true }, mover);
  expect(rig.count("INBOX", [rescued, rescuedUnseen, ...rest])).toBe(4);
  expect([rescued, rescuedUnseen, ...rest].map((raw) => rig.learned(raw, mover)?.label)).toEqual([
    "ham",
    "ham",
    undefined,
    undefined,
  ]);
});
