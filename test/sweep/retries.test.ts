import { describe, expect, onTestFinished, test, vi } from "vitest";
import { ConnectionError } from "../../src/imap/errors.js";
import { sweepAccount } from "../../src/sweep/sweep.js";
import { imitate, QUIRKS } from "../faults/quirks.js";
import { BASIC, BLOCKED, TRAINED, useDovecot } from "./rig.js";

const FIRST_NEW = TRAINED.ham + 1;
const REFUSED = { reply: "NO [UNAVAILABLE] Try again later" };

/** Sweeps once a day, and gives how many of those sweeps sent such a command. */
async function sweepsSending(rig, pattern, days) {
  vi.useFakeTimers({ toFake: ["Date"], shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  let count = 0;
  for (let day = 0; day < days; day++) {
    const commands = await rig.commandsOf(() => sweepAccount(rig.account).catch(tolerateHangUp));
    count += Number(commands.some((command) => pattern.test(command)));
    vi.setSystemTime(Date.now() + 86_400_001);
  }
  return count;
}

const tolerateHangUp = (error) => expect(error).toBeInstanceOf(ConnectionError);

describe("fetching", () => {
  const { trained } = useDovecot();

  test.each([
    ["refuses it", QUIRKS.failsAt(/BODY/, FIRST_NEW + 1, REFUSED)],
    ["hangs up at it", QUIRKS.hangsUpAt("Subject: the bad one")],
    ["does not list it", QUIRKS.unlisted("INBOX", [FIRST_NEW + 1])],
  ])("sweeps the others while the server %s, and that message later", async (_, quirk) => {
    const rig = await trained(BLOCKED);
    const spam = rig.deliver([rig.mail.spam(), rig.mail.spam({ subject: "the bad one" }), rig.mail.spam()]);
    // A departure must not make the count come out right.
    await rig.box.move(rig.oldHam[0], "INBOX", "Trash");
    imitate(rig.proxy, quirk);
    expect(await rig.sweep()).toMatchObject({ moved: 2 });
    imitate(rig.proxy);
    expect(await rig.sweep()).toMatchObject({ moved: 1, unreadable: 0 });
    expect(rig.count("Junk", spam)).toBe(3);
  });

  test("asks seven times for a message that is never handed over, and reports it once", async () => {
    const rig = await trained();
    rig.newSpam(1);
    imitate(rig.proxy, QUIRKS.failsAt(/BODY/, FIRST_NEW, REFUSED));
    expect(await sweepsSending(rig, new RegExp(`FETCH ${FIRST_NEW} .*BODY`), 9)).toBe(7);
    expect(rig.account.ledger.history.list()).toMatchObject([{ action: "unreadable" }]);
  });

  test("does not use up its tries in a burst of sweeps", async () => {
    const rig = await trained();
    const spam = rig.newSpam(1);
    imitate(rig.proxy, QUIRKS.failsAt(/BODY/, FIRST_NEW, REFUSED));
    for (let sweep = 0; sweep < 9; sweep++) await rig.sweep();
    imitate(rig.proxy);
    await sweepsSending(rig, /BODY/, 2);
    expect(rig.count("Junk", spam)).toBe(1);
  });

  test.each([
    ["refused", QUIRKS.failsAt(/HEADER.FIELDS .*resent-from/, 1, REFUSED)],
    ["not listed", QUIRKS.unlisted("Sent", [1])],
  ])("learns a correspondent from sent mail that was %s at first", async (_, quirk) => {
    const rig = await trained();
    rig.deliver([rig.mail.ham({ to: "kim@deals.test" }), rig.mail.ham()], "Sent");
    imitate(rig.proxy, quirk);
    expect(await rig.sweep()).toMatchObject({ entries: [] });
    expect(rig.account.ledger.addresses.kindOf("kim@deals.test")).toBeUndefined();
    imitate(rig.proxy);
    await rig.sweep();
    expect(rig.account.ledger.addresses.kindOf("kim@deals.test")).toBe("correspondent");
  });
});

describe.each([undefined, `${BASIC} UIDPLUS`])("changing mail with the capabilities %s", (capabilities) => {
  const { trained } = useDovecot({ capabilities });

  test.each([
    ["refuses", REFUSED, 1],
    ["hangs up at", "cut-before", 4],
  ])(
    "moves the others when the server %s the move of one, which is flagged in the end",
    async (_, fault, sweeps) => {
      const rig = await trained(BLOCKED);
      const spam = rig.newSpam(8);
      const before = rig.everything();
      imitate(rig.proxy, QUIRKS.failsAt(/^UID (MOVE|COPY)/, FIRST_NEW + 3, fault));
      const tries = await sweepsSending(rig, /^UID (MOVE|COPY)/, sweeps);
      expect(rig.count("Junk", spam)).toBe(7);
      expect(tries + (await sweepsSending(rig, /^UID (MOVE|COPY)/, 8))).toBe(7);
      expect(rig.account.ledger.history.list({ actions: ["flagged"] })).toMatchObject([
        { reason: "refused", pending: false },
      ]);
      expect([await rig.flags("INBOX", spam[3]), rig.everything()]).toEqual([
        ["$Junk", "Junk", "spambroom-spam"],
        before,
      ]);
    },
  );

  test("sets keywords later, and no star, when the server puts them off", async () => {
    const rig = await trained({ mode: "flag" });
    const [raw] = rig.newSpam(1);
    imitate(rig.proxy, QUIRKS.busy(/^UID STORE/));
    expect((await rig.sweep()).notices.join()).toMatch(/refuses to mark/);
    imitate(rig.proxy);
    expect(await rig.sweep()).toMatchObject({ notices: [] });
    expect(await rig.flags("INBOX", raw)).toEqual(["$Junk", "Junk", "spambroom-spam"]);
  });

  test("moves spam where the Inbox can take no further keyword, and sets those that it has", async () => {
    const rig = await trained(BLOCKED);
    await rig.box.addFlags("INBOX", rig.oldHam[0], ["Junk"]);
    imitate(rig.proxy, QUIRKS.keywordLimit());
    const spam = rig.newSpam(2);
    expect(await rig.sweep()).toMatchObject({ moved: 2 });
    expect(await rig.flags("Junk", spam[0])).toEqual(["Junk"]);
  });

  test("moves spam without keywords where Junk can take no further one", async () => {
    const rig = await trained(BLOCKED);
    const [raw] = rig.newSpam(1);
    rig.once(/^UID (MOVE|COPY)/, () => ({ reply: "NO [LIMIT] Too many keywords" }));
    expect(await rig.sweep()).toMatchObject({ moved: 1 });
    expect(await rig.flags("Junk", raw)).toEqual([]);
  });
});
