import { describe, expect, test } from "vitest";
import { correct } from "../../src/sweep/corrections/correct.js";
import { sweepAccount } from "../../src/sweep/sweep.js";
import { undo } from "../../src/sweep/corrections/undo.js";
import { BASIC, TRAINED, useDovecot } from "./rig.js";

describe("with UIDPLUS and no MOVE", () => {
  const { trained } = useDovecot({ capabilities: `${BASIC} UIDPLUS` });

  test("moves and undoes by copy, and spares what the user marked deleted", async () => {
    const rig = await trained();
    const deleted = rig.deliver([rig.mail.ham(), rig.mail.spam()], "INBOX", "T");
    const spam = rig.newSpam(4);
    expect(await rig.sweep()).toMatchObject({ moved: 4 });
    expect([rig.count("Junk", spam), rig.count("INBOX", deleted)]).toEqual([4, 2]);
    const before = rig.everything();
    await undo(rig.account);
    expect([rig.count("INBOX", spam), rig.everything()]).toEqual([4, before]);
  });

  test("finds its copy after a break instead of copying again, even under a new UIDVALIDITY", async () => {
    const rig = await trained();
    const twin = rig.mail.spam();
    const spam = rig.deliver([twin, twin, rig.mail.spam()]);
    const before = rig.everything();
    rig.once(/^UID COPY/, () => "cut-after");
    await expect(sweepAccount(rig.account)).rejects.toThrow();
    rig.box.resetUidValidity("Junk");
    rig.box.resetUidValidity("INBOX");
    expect(await sweepAccount(rig.account)).toMatchObject({ moved: 3, corrections: 0 });
    expect([rig.count("Junk", spam), rig.everything()]).toEqual([3, before]);
  });

  test("keeps the original if the user has deleted the copy meanwhile", async () => {
    const rig = await trained();
    const [raw] = rig.newSpam(1);
    rig.once(/^UID EXPUNGE/, () => "cut-before");
    await expect(sweepAccount(rig.account)).rejects.toThrow();
    await rig.box.withClient((client) => client.messageDelete("*"), "Junk");
    await rig.sweep();
    expect(await rig.flags("INBOX", raw)).toContain("spambroom-spam");
    expect(await rig.flags("INBOX", raw)).not.toContain("\\Deleted");
  });

  test("makes one copy at most where UID EXPUNGE is refused, and ends that move when it works", async () => {
    const rig = await trained();
    rig.proxy.onCommand = (command) =>
      command.startsWith("UID EXPUNGE") ? { reply: "NO not supported" } : undefined;
    const spam: string[] = [];
    for (let round = 0; round < 3; round++) {
      spam.push(...rig.newSpam(3));
      expect((await sweepAccount(rig.account)).notices.join()).toMatch(/refuses UID EXPUNGE/);
    }
    expect([rig.count("INBOX", spam), rig.count("Junk", spam)]).toEqual([9, 1]);
    rig.proxy.onCommand = () => undefined;
    await sweepAccount(rig.account);
    expect([rig.count("INBOX", spam), rig.count("Junk", spam)]).toEqual([8, 1]);
    expect(rig.learned(spam[0])).toBeUndefined();
  });
});

describe("with a quota that leaves no room for a copy", () => {
  const limit = TRAINED.ham + TRAINED.spam + 3;
  const { trained } = useDovecot({
    capabilities: `${BASIC} UIDPLUS`,
    extra: `mail_plugins = quota\nplugin {\n quota = count:mail\n quota_vsizes = yes\n quota_rule = *:messages=${limit}\n}`,
  });

  test("flags, and moves once the user has made room", async () => {
    const rig = await trained();
    const spam = rig.newSpam(3);
    expect(await rig.sweep()).toMatchObject({
      flagged: 3,
      notices: [expect.stringMatching(/over its quota/)],
    });
    await rig.box.withClient((client) => client.messageDelete("1:10"));
    expect(await rig.sweep()).toMatchObject({ moved: 3, notices: [] });
    expect([rig.count("INBOX", spam), rig.count("Junk", spam)]).toEqual([0, 3]);
  });
});

describe("with no MOVE, UIDPLUS or CONDSTORE", () => {
  const { trained } = useDovecot({ capabilities: BASIC });

  test("flags, says why, and still learns from drags and answers", async () => {
    const rig = await trained();
    const [spam, ham] = rig.deliver([rig.mail.spam(), rig.mail.ham()]);
    const result = await rig.sweep();
    expect(result).toMatchObject({
      moved: 0,
      flagged: 1,
      notices: [expect.stringMatching(/neither MOVE nor UIDPLUS/)],
    });
    expect(await rig.flags("INBOX", spam)).toEqual(["$Junk", "Junk", "spambroom-spam"]);
    await rig.box.move(spam, "INBOX", "Junk");
    await rig.box.addFlags("INBOX", ham, ["\\Answered"]);
    await rig.sweep();
    expect([rig.learned(spam)?.source, rig.learned(ham)?.source]).toEqual(["user", "kept"]);
    expect(rig.proxy.commands.filter((command) => /COPY|EXPUNGE|CLOSE|CHANGEDSINCE/.test(command))).toEqual(
      [],
    );
  });
});

describe("with MOVE", () => {
  const { trained } = useDovecot();

  test("finds its moves by fingerprint where the server does not say where they went", async () => {
    const rig = await trained();
    rig.proxy.onReply = (chunk) => chunk.replace(/\[COPYUID [^\]]*\]/g, "");
    const spam = rig.newSpam(3);
    expect(await rig.sweep()).toMatchObject({ moved: 3 });
    await undo(rig.account);
    expect(await rig.sweep()).toMatchObject({ entries: [] });
    expect(rig.count("INBOX", spam)).toBe(3);
  });

  test.each([
    ["refused", "NO keywords are not supported"],
    ["dropped", "OK done"],
  ])("stars what stays where keywords are %s, and takes off only its own star", async (_, reply) => {
    const rig = await trained({ mode: "flag" });
    rig.proxy.onCommand = (command) =>
      /^UID STORE .*(Junk|spambroom)/.test(command) ? { reply } : undefined;
    const [plain] = rig.newSpam(1);
    const [starred] = rig.deliver(rig.mail.spams(1), "INBOX", "F");
    expect((await rig.sweep()).notices.join()).toMatch(/gets a star instead/);
    expect(await rig.flags("INBOX", plain)).toEqual(["\\Flagged"]);

    rig.reopen();
    const [moved] = rig.newSpam(1);
    await rig.sweep();
    await rig.sweep();
    expect([await rig.flags("Junk", moved), rig.learned(moved)]).toEqual([[], undefined]);
    await rig.box.move(moved, "Junk", "INBOX");
    expect(await rig.sweep()).toMatchObject({ corrections: 1, moved: 0 });
    for (const raw of [plain, starred])
      await correct(rig.account, { message: Buffer.from(raw), label: "ham" });
    expect([await rig.flags("INBOX", plain), await rig.flags("INBOX", starred)]).toEqual([[], ["\\Flagged"]]);
  });

  test("trusts no UID from one sweep to the next where UIDVALIDITY is 0", async () => {
    const rig = await trained();
    rig.proxy.onReply = (chunk) => chunk.replace(/(UIDVALIDITY|COPYUID) \d+/g, "$1 0");
    const [rescued] = rig.newSpam(2);
    expect(await rig.sweep()).toMatchObject({ scanned: 2, moved: 2 });
    await rig.box.move(rescued, "Junk", "INBOX");
    for (const raw of rig.oldHam.slice(0, 4)) await rig.box.move(raw, "INBOX", "Trash");
    rig.deliver([rig.mail.spam({ from: "new@prizes.test" })]);
    rig.box.resetUidValidity("INBOX");
    expect(await rig.sweep()).toMatchObject({ scanned: 1, corrections: 1 });
    expect(rig.count("INBOX", [rescued])).toBe(1);
  });

  test("follows a renamed Junk folder, and flags while there is none", async () => {
    const rig = await trained();
    const early = rig.newSpam(2);
    await rig.sweep();
    await rig.box.withClient((client) => client.mailboxRename("Junk", "Spam"));
    const later = rig.newSpam(1);
    expect(await rig.sweep()).toMatchObject({ moved: 1, corrections: 0 });
    expect(rig.count("Spam", [...early, ...later])).toBe(3);
    expect((await undo(rig.account, { since: new Date(0) })).restored).toHaveLength(3);

    await rig.box.withClient((client) => client.mailboxDelete("Spam"));
    rig.newSpam(1);
    expect(await rig.sweep()).toMatchObject({
      flagged: 1,
      notices: [expect.stringMatching(/no Junk folder/)],
    });
    await rig.box.withClient((client) => client.mailboxCreate("Junk"));
    rig.newSpam(1);
    expect(await rig.sweep()).toMatchObject({ moved: 1, notices: [] });
  });

  test("loses nothing when Junk is deleted in the middle of a sweep", async () => {
    const rig = await trained();
    const spam = rig.newSpam(2);
    rig.once(/^UID MOVE/, () =>
      rig.box.withClient(async (client) => void (await client.mailboxDelete("Junk"))),
    );
    expect(await sweepAccount(rig.account)).toMatchObject({ moved: 0, flagged: 2 });
    await rig.sweep();
    expect(rig.count("INBOX", spam)).toBe(2);
    expect(rig.account.ledger.history.list()).toMatchObject(
      Array(2).fill({ action: "flagged", pending: false }),
    );
  });

  test("flags while Junk is over quota and moves later, except what the user has since ruled on", async () => {
    const rig = await trained();
    rig.proxy.onCommand = (command) =>
      command.startsWith("UID MOVE") ? { reply: "NO [OVERQUOTA] full" } : undefined;
    const [wanted, ...spam] = rig.newSpam(3);
    expect(await rig.sweep()).toMatchObject({
      moved: 0,
      flagged: 3,
      notices: [expect.stringMatching(/over its quota/)],
    });
    expect(await rig.flags("INBOX", spam[0])).toEqual(["$Junk", "Junk", "spambroom-spam"]);
    await correct(rig.account, { message: Buffer.from(wanted), label: "ham" });
    rig.proxy.onCommand = () => undefined;
    expect(await rig.sweep()).toMatchObject({ moved: 2, notices: [] });
    expect([rig.count("Junk", spam), rig.count("INBOX", [wanted])]).toEqual([2, 1]);
  });
});
