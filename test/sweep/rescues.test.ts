import { describe, expect, test } from "vitest";
import { correct } from "../../src/sweep/corrections/correct.js";
import { undo } from "../../src/sweep/corrections/undo.js";
import { sweepAccount } from "../../src/sweep/sweep.js";
import { ENCODED_NAME, imitate, QUIRKS } from "../faults/quirks.js";
import { BASIC, BLOCKED, useDovecot } from "./rig.js";

describe.each([undefined, `${BASIC} UIDPLUS`])("with the capabilities %s", (capabilities) => {
  const { trained } = useDovecot({ capabilities });

  test("undoes and rescues the right message where COPYUID pairs them wrongly", async () => {
    const rig = await trained(BLOCKED);
    imitate(rig.proxy, QUIRKS.wrongCopyUid(), QUIRKS.dropsKeywords());
    const spam = rig.newSpam(5);
    const { entries } = await rig.sweep();
    await undo(rig.account, { ids: [entries[1].id] });
    expect(spam.map((raw) => rig.count("INBOX", [raw]))).toEqual([0, 1, 0, 0, 0]);
    await rig.box.move(spam[2], "Junk", "INBOX");
    expect(await rig.sweep()).toMatchObject({ corrections: 1, moved: 0 });
  });

  test("keeps an original that the server only says it has moved or copied", async () => {
    const rig = await trained(BLOCKED);
    const [raw] = rig.newSpam(1);
    rig.once(/^UID (MOVE|COPY)/, (command) => ({ reply: `OK [COPYUID 1 ${command.split(" ")[2]} 51] done` }));
    expect(await rig.sweep()).toMatchObject({ moved: 0 });
    expect(rig.count("INBOX", [raw])).toBe(1);
  });

  test("moves once although the target does not list the copy at first", async () => {
    const rig = await trained(BLOCKED);
    const [raw] = rig.newSpam(1);
    imitate(rig.proxy, QUIRKS.unlisted("Junk", [51]), QUIRKS.dropsKeywords());
    await sweepAccount(rig.account);
    await sweepAccount(rig.account);
    imitate(rig.proxy);
    expect(await sweepAccount(rig.account)).toMatchObject({ corrections: 0 });
    expect([rig.count("INBOX", [raw]), rig.count("Junk", [raw]), rig.learned(raw)]).toEqual([
      0,
      1,
      undefined,
    ]);
  });
});

describe("UIDs", () => {
  const { trained } = useDovecot();
  const passThroughJunk = async (rig, flags) => {
    const [raw] = rig.deliver(rig.mail.spams(1), "Junk", flags);
    await rig.box.move(raw, "Junk", "INBOX");
    return raw;
  };

  test.each([
    ["SELECT", [QUIRKS.noUidNext()], ""],
    ["SELECT or STATUS", [QUIRKS.noUidNext(), QUIRKS.noUidNextInStatus()], "S"],
  ])("keep an unseen rescue safe where %s gives no UIDNEXT", async (_, quirks, flags) => {
    const rig = await trained(BLOCKED);
    imitate(rig.proxy, ...quirks);
    await passThroughJunk(rig, flags);
    expect((await rig.sweep()).entries).toMatchObject([{ action: "unsure", reason: "maybe-rescued" }]);
    rig.newSpam(1);
    expect(await rig.sweep()).toMatchObject({ moved: 1 });
  });

  test("are not taken for renumbered because the newest message left a folder with no UIDNEXT", async () => {
    const rig = await trained();
    imitate(rig.proxy, QUIRKS.noUidNext(), QUIRKS.noUidNextInStatus());
    await rig.box.withClient((client) => client.messageDelete("*"), "INBOX");
    expect((await rig.commandsOf(() => rig.sweep())).filter((command) => /BODY/.test(command))).toEqual([]);
  });

  test("with gaps of the server's own make no rescue of new spam, and a real rescue is still seen", async () => {
    const rig = await trained(BLOCKED);
    imitate(rig.proxy, QUIRKS.skipsUids(rig.box));
    for (let round = 0; round < 3; round++) {
      rig.newSpam(1);
      expect(await rig.sweep()).toMatchObject({ moved: 1 });
    }
    await passThroughJunk(rig, "");
    expect(await rig.sweep()).toMatchObject({ moved: 0, unsure: 1 });
  });

  test("that have come to mean other messages under the same UIDVALIDITY move nothing wrong", async () => {
    const rig = await trained(BLOCKED);
    const spam = rig.newSpam(2);
    const { entries } = await rig.sweep();
    const { uidValidity } = rig.account.ledger.folders.get("Junk");
    await rig.box.move(rig.oldSpam[0], "Junk", "Trash");
    rig.box.resetUidValidity("Junk");
    rig.deliver(rig.mail.spams(3), "Junk");
    const pretend = (chunk) => chunk.replace(/UIDVALIDITY \d+/, `UIDVALIDITY ${uidValidity}`);
    imitate(rig.proxy, { reply: (chunk, command) => (command.includes("Junk") ? pretend(chunk) : chunk) });
    await undo(rig.account, { ids: [entries[0].id] });
    expect([rig.count("INBOX", [spam[0]]), rig.box.count("INBOX")]).toEqual([1, rig.oldHam.length + 1]);
  });

  test.each([
    ["all wrong", (uids) => uids.toReversed()],
    ["wrong only outside the sample", ([first, second, third, ...rest]) => [first, third, second, ...rest]],
  ])("that COPYUID gives for a flood, %s, junk no rescued mail", async (_, shuffle) => {
    const rig = await trained(BLOCKED);
    imitate(rig.proxy, QUIRKS.wrongCopyUid(shuffle), QUIRKS.dropsKeywords());
    const spam = rig.newSpam(200);
    expect(await rig.sweep()).toMatchObject({ moved: 200 });
    await rig.box.move(spam[1], "Junk", "INBOX");
    expect(await rig.sweep()).toMatchObject({ corrections: 1, moved: 0 });
    expect((await undo(rig.account)).restored).toHaveLength(199);
  });

  test("that a listing leaves out make no rescue of a second delivery", async () => {
    const rig = await trained(BLOCKED);
    const [raw] = rig.newSpam(1);
    await rig.sweep();
    await rig.box.move(rig.oldSpam[0], "Junk", "Trash");
    rig.deliver([raw]);
    imitate(rig.proxy, QUIRKS.shortSearch());
    expect(await rig.sweep()).toMatchObject({ moved: 1, corrections: 0 });
  });
});

describe("with Spam in use", () => {
  const { empty } = useDovecot({ folders: { Spam: "", Trash: "\\Trash" } });
  async function withJunkBeside() {
    const rig = await empty(BLOCKED);
    rig.deliver(rig.mail.hams(60), "INBOX", "S");
    await rig.train();
    const early = rig.newSpam(2);
    await rig.sweep();
    await rig.box.withClient((client) => client.mailboxCreate("Junk"));
    return { rig, early };
  }

  test("stays with it when a client creates Junk, says so, and sees rescues from both", async () => {
    const { rig, early } = await withJunkBeside();
    const [caught] = rig.deliver(rig.mail.spams(1), "Junk");
    const later = rig.newSpam(1);
    expect((await rig.sweep()).notices.join()).toMatch(
      /second junk folder, "Junk". Spam still goes to "Spam"/,
    );
    expect(rig.count("Spam", [...early, ...later])).toBe(3);
    await rig.box.move(early[0], "Spam", "INBOX");
    await rig.box.move(caught, "Junk", "INBOX");
    expect(await rig.sweep()).toMatchObject({ corrections: 2, moved: 0 });
    expect((await undo(rig.account, { since: new Date(0) })).restored).toHaveLength(2);
  });

  test("stays with it when one listing leaves it out", async () => {
    const { rig } = await withJunkBeside();
    imitate(rig.proxy, QUIRKS.unlistedFolder("Spam"));
    const spam = rig.newSpam(1);
    await rig.sweep();
    expect(rig.count("Spam", spam)).toBe(1);
  });

  test("goes over to Junk when the user says so, and still undoes out of Spam", async () => {
    const { rig, early } = await withJunkBeside();
    rig.reopen({ ...BLOCKED, own: { folders: { junk: "Junk" } } });
    const later = rig.newSpam(1);
    expect((await rig.sweep()).notices.join()).not.toMatch(/second junk/);
    expect(rig.count("Junk", later)).toBe(1);
    await undo(rig.account, { since: new Date(0) });
    expect(rig.count("INBOX", [...early, ...later])).toBe(3);
  });
});

describe("one message", () => {
  const { empty, trained } = useDovecot();
  const LONG = Array(1000).fill(`X-Padding: ${"x".repeat(70)}`);

  test.each([
    ["encoded", { from: `${ENCODED_NAME} <shop@deals.test>` }],
    ["over 64 KB long", { headers: LONG }],
  ])("whose headers are %s is the same to a sweep, a renumbering and the add-on", async (_, fields) => {
    const rig = await trained(BLOCKED);
    imitate(rig.proxy, QUIRKS.decodedHeaders(), QUIRKS.dropsKeywords());
    const [dragged, clicked] = rig.deliver([rig.mail.spam(fields), rig.mail.spam(fields)]);
    expect(await rig.sweep()).toMatchObject({ moved: 2 });
    rig.box.resetUidValidity("Junk");
    expect(await correct(rig.account, { message: Buffer.from(clicked), label: "ham" })).toMatchObject({
      moved: true,
    });
    await rig.box.move(dragged, "Junk", "INBOX");
    expect(await rig.sweep()).toMatchObject({ corrections: 1, scanned: 0 });
    rig.box.resetUidValidity("INBOX");
    expect(await rig.sweep()).toMatchObject({ scanned: 0 });
    await rig.sweep({ existing: true });
    expect(rig.count("INBOX", [dragged, clicked])).toBe(2);
  });

  test("that was noted from decoded headers is known when it is read", async () => {
    const rig = await empty({ ...BLOCKED, train: { maxPerFolder: 60 } });
    imitate(rig.proxy, QUIRKS.decodedHeaders());
    const [raw] = rig.deliver([rig.mail.ham({ from: `${ENCODED_NAME} <shop@example.org>` })]);
    rig.fill();
    await rig.train();
    await rig.box.move(raw, "INBOX", "Junk");
    expect(await rig.sweep()).toMatchObject({ corrections: 1 });
  });

  test.each([
    [
      "respells",
      (raw) => raw.replace(ENCODED_NAME, '"Grüner Laden"').replace(/^Date: .*/m, "Date: 1 Jan 2026"),
      "corrected",
    ],
    ["adds a Received to", (raw) => `Received: by client.example; now\r\n${raw}`, "unsure"],
  ])("stays when a client %s it on the way out of Junk", async (_, rewrite, action) => {
    const rig = await trained(BLOCKED);
    const [raw] = rig.deliver([rig.mail.spam({ from: `${ENCODED_NAME} <shop@deals.test>` })]);
    await rig.sweep();
    await rig.box.erase("Junk", raw);
    await rig.box.append("INBOX", rewrite(raw));
    expect((await rig.sweep()).entries).toMatchObject([{ action }]);
  });
});
