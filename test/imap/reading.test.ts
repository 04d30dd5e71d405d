import { chmodSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Dovecot } from "../../scripts/support/dovecot.js";
import {
  ConnectionError,
  FolderMissingError,
  FolderResetError,
  ThrottleError,
} from "../../src/imap/errors.js";
import { parseUids } from "../../src/imap/uid-set.js";
import { answering, fetchAll, inboxWith, mail, sent } from "./fixtures.js";

let server;
beforeAll(async () => void (server = await Dovecot.start()));
afterAll(() => server?.stop());

const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);

describe("listing", () => {
  test.each([[[]], [["ESEARCH"]]])(
    "does not take the last message for a new one (without %j)",
    async (without) => {
      const { inbox } = await inboxWith(server, 3, { without });
      expect(await inbox.uids()).toEqual([1, 2, 3]);
      expect(await inbox.uids({ from: inbox.uidNext })).toEqual([]);
      expect(await inbox.flags({ from: inbox.uidNext })).toEqual(new Map());
      expect(await inbox.uids({ among: [3, 9, 1] })).toEqual([1, 3]);
    },
  );

  test("searches plainly when ESEARCH is offered but refused", async () => {
    const { inbox, proxy } = await inboxWith(server, 2);
    proxy.onCommand = answering(/SEARCH RETURN/, { reply: "BAD what?" });
    expect(await inbox.uids()).toEqual([1, 2]);
  });

  test("does not ask an empty folder for 1:*, which some servers refuse", async () => {
    const { inbox, proxy } = await inboxWith(server, 0);
    proxy.onCommand = answering(/\*/, { reply: "BAD Invalid messageset" });
    expect([await inbox.uids(), await inbox.flags()]).toEqual([[], new Map()]);
  });

  test("reports only what changed", async () => {
    const { box, connection, inbox, proxy } = await inboxWith(server, 300);
    await box.withClient(async (client) => {
      await client.messageFlagsAdd("2", ["\\Seen"], { uid: true });
      await client.messageMove("299:300", "Trash", { uid: true });
    });
    const reopened = await connection.open("INBOX");
    const before = proxy.bytesFromServer;
    const changes = await reopened.changesSince(inbox.highestModseq);
    expect(changes).toEqual(new Map([[2, ["\\Seen"]]]));
    expect(proxy.bytesFromServer - before).toBeLessThan(500);
  });

  test("needs only CONDSTORE to tell what changed, and says when it cannot", async () => {
    const condstore = await inboxWith(server, 2, { without: ["QRESYNC", "ENABLE"] });
    await condstore.inbox.setFlags([2], { add: ["\\Flagged"] });
    const changes = await condstore.inbox.changesSince(condstore.inbox.highestModseq);
    expect([...changes.keys()]).toEqual([2]);
    expect(await condstore.inbox.changesSince("9007199254740993")).toBeNull();
    const plain = await inboxWith(server, 2, { without: ["QRESYNC", "CONDSTORE"] });
    expect([plain.inbox.highestModseq, await plain.inbox.changesSince("1")]).toEqual([null, null]);
  });

  test("works out a missing UIDNEXT, and gives 0 for a missing UIDVALIDITY", async () => {
    const rewrite = (chunk) => chunk.replace(/\* OK \[UID(NEXT|VALIDITY) .*\r\n/g, "");
    const { inbox } = await inboxWith(server, 3, { rewrite });
    expect(inbox).toMatchObject({ uidNext: 4, uidValidity: 0 });
  });

  test("gives a current status, also of the folder that is open", async () => {
    const { box, connection } = await inboxWith(server, 1);
    await box.append("INBOX", mail("later"));
    await connection.append("Junk", Buffer.from("Subject: bare line ends\n\nText\n"));
    expect(await connection.status("INBOX")).toMatchObject({ messages: 2, uidNext: 3 });
    expect(await connection.status("Junk")).toMatchObject({ messages: 1, uidNext: 2 });
    await expect(connection.status("Nowhere")).rejects.toThrow(FolderMissingError);
  });

  test("goes back to its own folder, also after another failed to open", async () => {
    const { connection, inbox } = await inboxWith(server, 2);
    const junk = await connection.open("Junk");
    expect(await Promise.all([inbox.uids(), junk.uids(), inbox.uids()])).toEqual([[1, 2], [], [1, 2]]);
    await expect(connection.open("Nowhere")).rejects.toThrow(FolderMissingError);
    expect(await inbox.uids()).toEqual([1, 2]);
  });

  test("sends no UID to a folder that was renumbered since it was opened", async () => {
    let renumbered = false;
    const rewrite = (chunk) => (renumbered ? chunk.replace(/UIDVALIDITY \d+/, "UIDVALIDITY 7") : chunk);
    const { connection, inbox, proxy } = await inboxWith(server, 2, { rewrite });
    await connection.open("Junk");
    renumbered = true;
    await expect(inbox.move([1], "Junk")).rejects.toThrow(FolderResetError);
    await expect(inbox.move([1], "Junk")).rejects.toThrow(FolderResetError);
    expect(sent(proxy, /^UID/)).toEqual([]);
  });
});

describe("fetching", () => {
  test("fetches a bounded prefix in the order asked, and leaves the mail unread", async () => {
    const { box, connection } = await inboxWith(server, 1);
    const long = mail("long", "word ".repeat(1000));
    box.deliver("INBOX", [long], { date: new Date("2024-03-05T10:00:00Z") });
    const { messages, uids } = await fetchAll(await connection.open("INBOX"), [2, 1], { bytes: 100 });
    expect(uids).toEqual([2, 1]);
    expect(messages[0]).toMatchObject({ size: long.length, receivedAt: Date.parse("2024-03-05T10:00:00Z") });
    expect(messages[0].raw.toString()).toBe(long.slice(0, 100));
    expect((await box.messages("INBOX")).flatMap(({ flags }) => flags)).toEqual([]);
  });

  test("fetches chosen header fields, and a message of no bytes", async () => {
    const { box, connection } = await inboxWith(server, 1);
    box.deliver("INBOX", [""]);
    const inbox = await connection.open("INBOX");
    const { messages } = await fetchAll(inbox, [1], { headers: ["subject"] });
    expect(messages[0].raw.toString()).toBe("Subject: number 1\r\n\r\n");
    expect(await fetchAll(inbox, [2])).toMatchObject({ uids: [2], unreadable: [] });
  });

  test("needs few commands, allows others inside the loop, and survives leaving it early", async () => {
    const { connection, inbox, proxy } = await inboxWith(server, 600);
    const fetched = [];
    for await (const { messages } of inbox.fetch(upTo(600), { bytes: 1000 })) {
      fetched.push(...messages.map(({ uid }) => uid));
      await connection.open("Junk");
    }
    expect(fetched).toEqual(upTo(600));
    expect(sent(proxy, /FETCH/)).toHaveLength(3);
    const batches = inbox.fetch(upTo(600), { bytes: 1000 });
    await batches.next();
    await batches.return(undefined);
    expect(await inbox.uids({ from: 600 })).toEqual([600]);
  });

  test("does not call a message unreadable because the user removed it", async () => {
    const { box, inbox } = await inboxWith(server, 3);
    await box.move(mail("number 2"), "INBOX", "Trash");
    const { uids, unreadable } = await fetchAll(inbox, [1, 2, 3, 99]);
    expect(unreadable).toEqual([]);
    expect(uids).toEqual([1, 3]);
  });

  test("singles out a message that fails every command it is in, as on Yahoo", async () => {
    const { inbox, proxy } = await inboxWith(server, 40);
    proxy.onCommand = (command) => {
      const [, from, to = from] = /^UID FETCH (\d+)(?::(\d+))? /.exec(command) ?? [];
      return Number(from) <= 17 && Number(to) >= 17 ? { reply: "NO [UNAVAILABLE] Server error" } : undefined;
    };
    const { uids, unreadable } = await fetchAll(inbox, upTo(40));
    expect([uids.length, unreadable]).toEqual([39, [17]]);
    expect(sent(proxy, /FETCH/).length).toBeLessThan(20);
  });

  test("blames the server, not the mail, when nothing at all can be fetched", async () => {
    const { inbox, proxy } = await inboxWith(server, 6);
    proxy.onCommand = answering(/FETCH 6 /, { reply: "NO [UNAVAILABLE] Server error" });
    expect((await fetchAll(inbox, [6])).unreadable).toEqual([6]);
    proxy.onCommand = answering(/FETCH/, { reply: "NO [UNAVAILABLE] Server error" });
    await expect(fetchAll(inbox, [6])).rejects.toThrow(/hands over no mail/);
    await expect(fetchAll(inbox, upTo(6))).rejects.toThrow(/hands over no mail/);
  });

  test("reports a row that comes without its body", async () => {
    const rewrite = (chunk) => chunk.replace(/(\(UID 2 [^\r]*BODY\[\]<0>) \{20\}\r\n[^]{20}/, "$1 NIL");
    const { inbox } = await inboxWith(server, 3, { rewrite });
    expect(await fetchAll(inbox, [1, 2, 3], { bytes: 20 })).toMatchObject({ uids: [1, 3], unreadable: [2] });
  });

  test("gets past a message at which Dovecot hangs up", async () => {
    const { box, inbox, connection } = await inboxWith(server, 5);
    const folder = join(box.path("INBOX"), "cur");
    chmodSync(join(folder, readdirSync(folder).sort()[2]), 0);
    expect(await fetchAll(inbox, upTo(5))).toMatchObject({ uids: [1, 2, 4, 5], unreadable: [3] });
    expect(connection.usable).toBe(true);
  });

  test.each(["go-silent", "cut-after"])("gives up on a server that does %s at every fetch", async (fault) => {
    const { inbox, proxy } = await inboxWith(server, 60, { settings: { timeoutSeconds: 3 } });
    proxy.onCommand = answering(/FETCH/, fault);
    await expect(fetchAll(inbox, upTo(50))).rejects.toThrow(
      fault === "go-silent" ? /silent/ : /hands over no mail/,
    );
    expect(sent(proxy, /FETCH/).length).toBeLessThanOrEqual(fault === "go-silent" ? 3 : 13);
  });

  test.each([
    ["go-silent", [2]],
    ["cut-before", upTo(15)],
  ])("gets past messages at which the server does %s", async (fault, bad) => {
    const { inbox, proxy } = await inboxWith(server, 18, { settings: { timeoutSeconds: 3 } });
    proxy.onCommand = (command) => {
      const asked = parseUids(/^UID FETCH (\S+)/.exec(command)?.[1] ?? "");
      return asked.some((uid) => bad.includes(uid)) ? fault : undefined;
    };
    const { uids, unreadable } = await fetchAll(inbox, [...new Set([...bad, 16])]);
    expect([uids, unreadable]).toEqual([[16], bad]);
  });

  test("does not connect again after it was told to drop the connection", async () => {
    const { connection, inbox, proxy } = await inboxWith(server, 3);
    proxy.onCommand = (command) => void (command.includes("FETCH") && connection.destroy());
    await expect(fetchAll(inbox, [1, 2, 3])).rejects.toThrow(ConnectionError);
    expect([connection.usable, proxy.connections]).toEqual([false, 1]);
  });
});

describe("throttling", () => {
  const throttled = (ms) => ({
    reply: `BAD Request is throttled. Suggested Backoff Time: ${ms} milliseconds`,
  });

  test("backs off and tries again", async () => {
    const { inbox, proxy } = await inboxWith(server, 2);
    proxy.onCommand = () => (sent(proxy, /FETCH/).length <= 2 ? throttled(5) : undefined);
    expect(await fetchAll(inbox, [1, 2])).toMatchObject({ uids: [1, 2], unreadable: [] });
    expect(sent(proxy, /FETCH/)).toHaveLength(3);
  });

  test.each([
    [5, 4],
    [299_000, 1],
  ])("passes on a lasting back-off of %i ms after %i tries, blaming no message", async (ms, tries) => {
    const { inbox, proxy } = await inboxWith(server, 2);
    proxy.onCommand = () => throttled(ms);
    const error = await fetchAll(inbox, [1, 2]).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ThrottleError);
    expect([error.retryAfterMs, sent(proxy, /FETCH/).length]).toEqual([ms, tries]);
  });
});
