// A server that keeps back a message or a whole folder for a while.
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { correct } from "../../src/sweep/corrections/correct.js";
import { undo } from "../../src/sweep/corrections/undo.js";
import { sweepAccount } from "../../src/sweep/sweep.js";
import { imitate, QUIRKS } from "../faults/quirks.js";
import { BASIC, BLOCKED, TRAINED, useDovecot } from "./rig.js";

const NEXT = { inbox: TRAINED.ham + 1, junk: TRAINED.spam + 1 };
const REFUSED = { reply: "NO [UNAVAILABLE] Try again later" };
const ANY_FETCH = /^UID FETCH [\d:,]+ /;
const refusing = (folder) => QUIRKS.busy(new RegExp(`^(SELECT|EXAMINE) "${folder}"`));

describe("with MOVE", () => {
  const { trained } = useDovecot();

  test.each(["Sent", "Spam", "Junk"])("sweeps while %s is refused, and catches up", async (folder) => {
    const rig = await trained(BLOCKED);
    await rig.box.withClient((client) => client.mailboxCreate("Spam"));
    rig.deliver(rig.mail.hams(1), "Sent");
    imitate(rig.proxy, refusing(folder));
    const spam = rig.newSpam(2);
    const { moved, flagged, notices } = await sweepAccount(rig.account);
    expect([moved, flagged]).toEqual(folder === "Junk" ? [0, 2] : [2, 0]);
    expect(notices.join()).toContain(`"${folder}" was left out`);
    imitate(rig.proxy);
    expect(await sweepAccount(rig.account)).toMatchObject({ notices: [] });
    expect(rig.count("Junk", spam)).toBe(2);
  });

  test.each([
    ["refused", refusing("Junk")],
    ["short", QUIRKS.unlisted("Junk", [1])],
  ])("leaves a rescue alone while Junk is %s and cannot confirm it", async (_, quirk) => {
    const rig = await trained(BLOCKED);
    imitate(rig.proxy, QUIRKS.dropsKeywords());
    const [raw] = rig.newSpam(1);
    await rig.sweep();
    await rig.box.move(raw, "Junk", "INBOX");
    imitate(rig.proxy, quirk, QUIRKS.dropsKeywords());
    expect((await rig.sweep()).entries).toMatchObject([{ action: "unsure", reason: "maybe-rescued" }]);
    expect(rig.learned(raw)).toBeUndefined();
  });

  test("learns rescues again once a folder's count has been too high for a day", async () => {
    const rig = await trained(BLOCKED);
    imitate(rig.proxy, QUIRKS.unlisted("Junk", [1]));
    await rig.box.move(rig.oldSpam[1], "Junk", "Trash");
    await rig.sweep();
    vi.useFakeTimers({ toFake: ["Date"], shouldAdvanceTime: true, now: Date.now() + 25 * 3_600_000 });
    onTestFinished(() => void vi.useRealTimers());
    await rig.box.move(rig.oldSpam[2], "Junk", "INBOX");
    expect(await rig.sweep()).toMatchObject({ corrections: 1 });
  });

  test("leaves a copy out of Junk alone where no keyword gives it away", async () => {
    const rig = await trained(BLOCKED);
    imitate(rig.proxy, QUIRKS.dropsKeywords());
    const [raw] = rig.newSpam(1);
    await rig.sweep();
    await rig.box.withClient((client) => client.messageCopy("*", "INBOX"), "Junk");
    await rig.sweep();
    expect([rig.count("INBOX", [raw]), rig.count("Junk", [raw])]).toEqual([1, 1]);
  });

  test.each([
    ["not handed over", QUIRKS.failsAt(/BODY/, NEXT.junk, REFUSED)],
    ["not listed", QUIRKS.unlisted("Junk", [NEXT.junk])],
    ["in a refused folder", refusing("Junk")],
  ])("brings back good mail later that was %s when the user asked for it", async (_, quirk) => {
    const rig = await trained();
    const [raw] = rig.deliver(rig.mail.hams(1), "Junk");
    imitate(rig.proxy, quirk);
    expect(await correct(rig.account, { message: Buffer.from(raw), label: "ham" })).toMatchObject({
      pending: true,
    });
    await rig.sweep();
    imitate(rig.proxy);
    await rig.sweep();
    expect([rig.count("INBOX", [raw]), rig.learned(raw)]).toEqual([1, { label: "ham", source: "user" }]);
  });

  test.each([
    ["does not list it", QUIRKS.unlisted("Junk", [NEXT.junk])],
    ["refuses the move", QUIRKS.busy(/^UID MOVE/)],
  ])("says that an undo failed while the server %s, and does it when asked again", async (_, quirk) => {
    const rig = await trained(BLOCKED);
    const spam = rig.newSpam(1);
    await rig.sweep();
    imitate(rig.proxy, quirk);
    expect(await undo(rig.account)).toMatchObject({ restored: [], missing: [], failed: [{}] });
    imitate(rig.proxy);
    expect(await undo(rig.account)).toMatchObject({ restored: [{}], failed: [] });
    expect(rig.count("INBOX", spam)).toBe(1);
  });

  test("undoes and sweeps although one known message fails every FETCH", async () => {
    const rig = await trained(BLOCKED);
    const spam = rig.newSpam(3);
    await rig.sweep();
    imitate(rig.proxy, QUIRKS.failsAt(ANY_FETCH, NEXT.junk + 1, REFUSED));
    await undo(rig.account);
    expect(rig.count("INBOX", [spam[0], spam[2]])).toBe(2);
    rig.newSpam(1);
    expect(await rig.sweep()).toMatchObject({ moved: 1 });
  });

  test("sweeps although the only messages in Junk make the server hang up", async () => {
    const rig = await trained(BLOCKED);
    await rig.box.empty("Junk");
    await rig.sweep();
    rig.deliver(
      Array.from({ length: 4 }, () => rig.mail.spam({ subject: "the bad one" })),
      "Junk",
    );
    imitate(rig.proxy, QUIRKS.hangsUpAt("Subject: the bad one"));
    const spam = rig.newSpam(1);
    await rig.sweep();
    expect(rig.count("Junk", spam)).toBe(1);
  });
});

describe("with UIDPLUS alone", () => {
  const { trained } = useDovecot({ capabilities: `${BASIC} UIDPLUS` });
  const places = (rig, raws) => [rig.count("INBOX", raws), rig.count("Junk", raws)];

  test("copies no more while UID EXPUNGE is put off, and then ends the moves and an undo", async () => {
    const rig = await trained(BLOCKED);
    const spam = rig.newSpam(5);
    imitate(rig.proxy, QUIRKS.busy(/^UID EXPUNGE/));
    const { notices, entries } = await sweepAccount(rig.account);
    expect([places(rig, spam), notices.join()]).toEqual([[5, 1], expect.stringMatching(/in two folders/)]);
    expect(await undo(rig.account, { ids: [entries[0].id] })).toMatchObject({ restored: [], failed: [{}] });
    imitate(rig.proxy);
    await sweepAccount(rig.account);
    expect([places(rig, spam), rig.count("INBOX", [spam[0]])]).toEqual([[1, 4], 1]);
  });

  test("expunges no original while it cannot see the copy, which the user may have deleted", async () => {
    const rig = await trained(BLOCKED);
    const [raw] = rig.newSpam(1);
    imitate(rig.proxy, QUIRKS.busy(/^UID EXPUNGE/));
    await sweepAccount(rig.account);
    await rig.box.erase("Junk", raw);
    imitate(rig.proxy, QUIRKS.unlisted("Junk", [1]));
    await rig.sweep();
    imitate(rig.proxy);
    await rig.sweep();
    expect(places(rig, [raw])).toEqual([1, 0]);
  });

  test("expunges an original that was left out of the listing just after its COPY", async () => {
    const rig = await trained(BLOCKED);
    const spam = rig.newSpam(1);
    const hiding = QUIRKS.unlisted("INBOX", [NEXT.inbox]);
    const hasCopied = () => rig.proxy.commands.some((command) => command.startsWith("UID COPY"));
    imitate(rig.proxy, { command: (command) => [hiding.command(command)].find(hasCopied) });
    await sweepAccount(rig.account);
    imitate(rig.proxy);
    await sweepAccount(rig.account);
    expect(places(rig, spam)).toEqual([0, 1]);
  });

  test("ends a sweep well although one message fails every FETCH of flags", async () => {
    const rig = await trained(BLOCKED);
    rig.newSpam(1);
    imitate(rig.proxy, QUIRKS.failsAt(ANY_FETCH, 77, REFUSED));
    expect(await rig.sweep()).toMatchObject({ moved: 1 });
  });
});
