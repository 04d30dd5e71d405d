import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Dovecot } from "../../scripts/support/dovecot.js";
import { ConnectionError, FolderMissingError, QuotaError, RefusedError } from "../../src/imap/errors.js";
import { AS_JUNK, AS_NOT_JUNK } from "../../src/imap/keywords.js";
import { answering, inboxWith, mail, sent } from "./fixtures.js";

let server;
beforeAll(async () => void (server = await Dovecot.start()));
afterAll(() => server?.stop());

const flagsIn = async (box) => (await box.messages("INBOX")).map(({ flags }) => flags.sort());

describe("moving", () => {
  test("tells where the server says each message went", async () => {
    const { box, inbox } = await inboxWith(server, 4);
    expect(Object.fromEntries(await inbox.move([4, 2, 77], "Junk"))).toEqual({ 2: 1, 4: 2 });
    expect((await box.messages("Junk")).map(({ subject }) => subject)).toEqual(["number 2", "number 4"]);
  });

  test("without MOVE, spares what the user marked as deleted, also when it leaves", async () => {
    const { box, connection, inbox, proxy } = await inboxWith(server, 3, { without: ["MOVE"] });
    await box.addFlags("INBOX", mail("number 1"), ["\\Deleted"]);
    expect(connection.moveMethod).toBe("copy");
    await inbox.expunge([...(await inbox.copy([2], "Junk")).keys()]);
    await inbox.expunge([]);
    await connection.open("Junk");
    await connection.close();
    expect([box.count("INBOX"), box.count("Junk")]).toEqual([2, 1]);
    expect(sent(proxy, /EXPUNGE|CLOSE/)).toEqual(["UID EXPUNGE 2"]);
  });

  test("with neither MOVE nor UIDPLUS, refuses to move or expunge", async () => {
    const { connection, inbox, proxy } = await inboxWith(server, 1, { without: ["MOVE", "UIDPLUS"] });
    expect(connection.canMove).toBe(false);
    await expect(inbox.move([1], "Junk")).rejects.toThrow(/lacks MOVE/);
    await expect(inbox.expunge([1])).rejects.toThrow(/lacks UIDPLUS/);
    expect(sent(proxy, /^UID/)).toEqual([]);
  });

  test("leaves the original whole when UID EXPUNGE is refused, as Proton Bridge has done", async () => {
    const { box, connection, inbox, proxy } = await inboxWith(server, 1, { without: ["MOVE"] });
    proxy.onCommand = answering(/EXPUNGE/, { reply: "NO operation not allowed" });
    await expect(inbox.expunge([1])).rejects.toThrow(RefusedError);
    expect(await flagsIn(box)).toEqual([[]]);
    expect(connection.canMove).toBe(false);
  });

  test.each(["move", "copy"])("can %s the rest when the user has just taken one away", async (verb) => {
    const { box, inbox } = await inboxWith(server, 3);
    await box.move(mail("number 2"), "INBOX", "Trash");
    expect([...(await inbox[verb]([1, 2, 3], "Junk")).keys()]).toEqual([1, 3]);
    expect(box.count("Junk")).toBe(2);
  });

  test("tells a refusal from an unknown outcome", async () => {
    const { box, connection, inbox, proxy } = await inboxWith(server, 1);
    await expect(inbox.move([1], "Nowhere")).rejects.toThrow(FolderMissingError);
    proxy.onCommand = answering(/MOVE/, { reply: "NO [OVERQUOTA] Quota exceeded" });
    await expect(inbox.move([1], "Junk")).rejects.toThrow(QuotaError);
    expect([connection.usable, box.count("Junk")]).toEqual([true, 0]);
    proxy.onCommand = answering(/MOVE/, "cut-after");
    await expect(inbox.move([1], "Junk")).rejects.toThrow(ConnectionError);
    expect([connection.usable, box.count("Junk")]).toEqual([false, 1]);
  });

  test.each([
    { limit: 1000, without: ["CONDSTORE", "QRESYNC"] },
    { limit: 8192, without: [] },
  ])("keeps every command under $limit bytes, however scattered the UIDs", async ({ limit, without }) => {
    const { inbox, proxy, box } = await inboxWith(server, 3, { without });
    const scattered = Array.from({ length: 2000 }, (_, index) => index * 2 + 1);
    await inbox.setFlags(scattered, AS_JUNK);
    await inbox.move(scattered, "Junk");
    expect(box.count("Junk")).toBe(2);
    expect(Math.max(...proxy.commands.map((command) => command.length))).toBeLessThan(limit);
  });

  test("lets no folder name or keyword become a command", async () => {
    const { box, connection, inbox } = await inboxWith(server, 1);
    await expect(inbox.move([1], 'Junk"\r\nX EXPUNGE')).rejects.toThrow(RefusedError);
    await inbox.setFlags([1], { add: ["a) \\Deleted (b"] });
    expect(await flagsIn(box)).toEqual([[]]);
    const odd = await connection.createFolder('Odd "name" & (more)');
    expect((await inbox.move([1], odd)).size).toBe(1);
  });
});

describe("keywords", () => {
  test("setting one side clears both spellings of the other", async () => {
    const { box, inbox } = await inboxWith(server, 1);
    await box.addFlags("INBOX", mail("number 1"), ["$notjunk", "NonJunk", "\\Answered"]);
    expect(await inbox.setFlags([1], AS_JUNK)).toEqual({ kept: true });
    expect(await flagsIn(box)).toEqual([["$Junk", "Junk", "\\Answered"]]);
    await inbox.setFlags([1], AS_NOT_JUNK);
    expect((await flagsIn(box))[0].map((flag) => flag.toLowerCase())).toEqual([
      "$notjunk",
      "nonjunk",
      "\\answered",
    ]);
  });

  const change = { add: ["Junk", "\\Flagged"] };

  test("says so when the folder allows none, and still sets the system flag", async () => {
    const { box, inbox } = await inboxWith(server, 1, { rewrite: (chunk) => chunk.replace(" \\*)", ")") });
    expect(inbox.keepsKeywords).toBe(false);
    expect(await inbox.setFlags([1], change)).toEqual({ kept: false });
    expect(await flagsIn(box)).toEqual([["\\Flagged"]]);
  });

  test.each([
    ["refuses them, as Outlook does", "BAD Command Argument Error"],
    ["accepts and drops them, as iCloud does", "OK STORE completed"],
  ])("says so when the server %s", async (_, reply) => {
    const { box, inbox, proxy } = await inboxWith(server, 1);
    proxy.onCommand = answering(/STORE.*Junk/, { reply });
    expect(await inbox.setFlags([1], change)).toEqual({ kept: false });
    expect(inbox.keepsKeywords).toBe(false);
    expect(await flagsIn(box)).toEqual([["\\Flagged"]]);
  });

  test("does not count on them at a provider known to drop them", async () => {
    const { inbox } = await inboxWith(server, 1, { settings: { provider: "icloud" } });
    expect(await inbox.setFlags([1], AS_JUNK)).toEqual({ kept: false });
  });
});

describe("folders", () => {
  test("finds folders by their flag on a server that does not advertise SPECIAL-USE", async () => {
    const rewrite = (chunk) => chunk.replace(/(\\Junk\) "\.") Junk/, "$1 Unwanted");
    const { connection } = await inboxWith(server, 0, { without: ["SPECIAL-USE"], rewrite });
    await connection.createFolder("Spam");
    expect(await connection.findFolders()).toMatchObject({ junk: "Unwanted", sent: "Sent", trash: "Trash" });
  });

  test("finds and uses folders with German and Russian names", async () => {
    const { box, connection, inbox } = await inboxWith(server, 1);
    await box.withClient(async (client) => {
      await client.mailboxRename("Junk", "Спам");
      await client.mailboxRename("Trash", "Gelöschte Elemente");
    });
    expect(await connection.findFolders()).toMatchObject({ junk: "Спам", trash: "Gelöschte Elemente" });
    await inbox.move([1], "Спам");
    expect(await box.messages("Спам")).toHaveLength(1);
  });

  test("creates a folder under the server's prefix, subscribed, and twice without complaint", async () => {
    const rewrite = (chunk) => chunk.replace('NAMESPACE (("" ', 'NAMESPACE (("INBOX." ');
    const { connection, proxy } = await inboxWith(server, 0, { rewrite });
    expect(await connection.createFolder("spam")).toBe("INBOX.spam");
    expect(await connection.createFolder("INBOX.spam")).toBe("INBOX.spam");
    expect(proxy.commands).toContain('SUBSCRIBE "INBOX.spam"');
  });
});
