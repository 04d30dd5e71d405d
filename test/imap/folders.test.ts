import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { Dovecot } from "../../scripts/support/dovecot.js";
import { assignRoles } from "../../src/imap/folder-roles.js";
import { describeFolders, folderUseOf } from "../../src/imap/folder-use.js";
import { answering, connectTo, inboxWith, mails, proxyTo, sent } from "./fixtures.js";

/** Each of `listed` is a path, with its flags after it. */
function roles(
  listed,
  settings = {},
  { delimiter = "/", own = [""], foreign = undefined, junkInUse = undefined } = {},
) {
  const entries = ["INBOX", ...listed]
    .map((line) => line.split(/ (?=\\)/))
    .map(([path, ...flags]) => ({ path, delimiter, flags }));
  const all = { watch: [], ham: [], spam: [], ignore: [], ...settings };
  return assignRoles(entries, all, { own, foreign }, junkInUse);
}

describe("filed folders", () => {
  test("are Archive with its subfolders, then the user's own", () => {
    const listed = [
      "Work",
      "Junk",
      "Archives/2020",
      "Bills",
      "Old \\Archive",
      "Old/A",
      "INBOX/Family",
      "Thesis/Notes",
    ];
    expect(roles(listed).filed).toEqual([
      "Archives/2020",
      "Old",
      "Old/A",
      "Bills",
      "INBOX/Family",
      "Thesis/Notes",
      "Work",
    ]);
  });

  test.each([
    [
      "Drafts",
      "Drafts/Old",
      "Entwürfe",
      "X \\Drafts",
      "X/Y",
      "INBOX/Templates",
      "Boîte d’envoi",
      "Scheduled",
    ],
    ["Notes", "Calendar", "Calendar/Birthdays", "Kontakte", "Tasks", "Journal", "Sync Issues/Conflicts"],
    ["A \\Flagged", "B \\Important", "C \\Starred", "D \\All", "E \\AllMail", "F \\Noselect", "G \\Inbox"],
    [
      "T \\Trash",
      "T/Project",
      "J \\Junk",
      "J/Old",
      "S \\Sent",
      "S/2019",
      "Deleted Items",
      "Deleted Items/Old",
    ],
    [
      "Junk",
      "Bulk",
      "Archive/Junk",
      "Work/Old spam",
      "Work/Old spam/2020",
      "Quarantäne",
      "A/B/Phishing",
      "Archive/Sent",
    ],
    ["#shared/team", "Other Users/bob/INBOX", "user/bob", "Public Folders/News"],
  ])("are never %s and its like", (...listed) => {
    expect(roles([...listed, "Mine"]).filed).toEqual(["Mine"]);
  });

  test("on Gmail are the labels, beside All Mail", () => {
    const system = ["All Mail \\All", "Spam \\Junk", "Starred \\Flagged", "Bin \\Trash", "Chats"];
    const listed = ["[Gmail] \\Noselect", ...system.map((name) => `[Gmail]/${name}`), "Receipts"];
    expect(roles(listed)).toMatchObject({ all: "[Gmail]/All Mail", filed: ["Receipts"] });
  });

  test("follow the settings", () => {
    const listed = ["Junk", "Spam", "Bulk", "Sent", "Lists", "Lists/A", "Bad", "Bad/Old", "Notes"];
    const folders = roles(listed, {
      watch: ["Lists"],
      spam: ["Bad"],
      ham: ["Bulk", "Notes", "Sent", "Bad", "Spam"],
    });
    expect(folders.filed).toEqual(["Lists/A", "Bulk", "Notes", "Spam"]);
    expect(folderUseOf(folders).spam).toEqual(["Junk", "Bad"]);
  });

  test("leave out second Sent and Trash folders, which are listed apart", () => {
    expect(roles(["Sent \\Sent", "Sent Messages", "Trash \\Trash", "Deleted Items"])).toMatchObject({
      otherSent: ["Sent Messages"],
      otherTrash: ["Deleted Items"],
      filed: [],
    });
  });

  test("go by the server's namespaces where it has any, even an empty prefix for shared folders", () => {
    const cyrus = { delimiter: ".", own: ["INBOX."], foreign: ["user.", ""] };
    const listed = ["INBOX.Work", "user.bob", "user.bob.Spam \\Junk", "announcements"];
    expect(roles(listed, {}, cyrus)).toMatchObject({ filed: ["INBOX.Work"], junk: undefined });
    const named = ["Shared", "Team", "Team/A", "Teams"];
    expect(roles(named, {}, { foreign: ["Team/"] }).filed).toEqual(["Shared", "Teams"]);
  });
});

describe("folders.ignore", () => {
  test("takes subfolders along, except one that the settings name", () => {
    const listed = ["INBOX.Work.A", "INBOX.Work.B", "INBOX.Work.C", "INBOX.Workshop"];
    const settings = { ignore: ["work", "Gone"], watch: ["Work/A"], ham: ["Work/B"] };
    expect(roles(listed, settings, { delimiter: ".", own: ["INBOX."] })).toMatchObject({
      watch: ["INBOX", "INBOX.Work.A"],
      filed: ["INBOX.Work.B", "INBOX.Workshop"],
      ignored: ["INBOX.Work.C"],
      missing: ["Gone"],
    });
  });

  test("beats another setting that names the same folder", () => {
    expect(roles(["A"], { ignore: ["A"], watch: ["A"], ham: ["A"] })).toMatchObject({
      watch: ["INBOX"],
      ham: [],
      filed: [],
    });
  });

  test("takes a folder's role without giving it to another", () => {
    const ignore = ["Sent", "Trash", "Everything", "Junk"];
    const listed = ["Sent \\Sent", "Sent Items", "Trash", "Everything \\All", "Junk \\Junk", "Spam"];
    expect(roles(listed, { ignore }, { junkInUse: "Spam" })).toMatchObject({
      sent: undefined,
      otherSent: ["Sent Items"],
      trash: undefined,
      all: undefined,
      junk: "Spam",
      rivalJunk: undefined,
      otherJunk: [],
      filed: [],
      ignored: ignore,
    });
  });

  test("cannot leave out the Inbox or Junk", () => {
    const server = { delimiter: ".", own: ["INBOX."] };
    expect(
      roles(["INBOX.Junk", "INBOX.Junk.Old", "INBOX.Work"], { ignore: ["inbox", "junk"] }, server),
    ).toMatchObject({
      watch: ["INBOX"],
      junk: "INBOX.Junk",
      filed: ["INBOX.Work"],
      ignored: ["INBOX.Junk.Old"],
      cannotIgnore: ["INBOX", "INBOX.Junk"],
    });
  });
});

test("describes the folders in short lines that cannot steer a terminal", () => {
  const listed = ["Junk", "Trash", "Archive", "B\u001b[2J", "C", "D", "E", "Private"];
  expect(describeFolders(folderUseOf(roles(listed, { ignore: ["Private"] })))).toEqual([
    "Swept for spam  Inbox",
    "Good mail       Inbox, Archive, B [2J, C and 2 more",
    "Spam            Junk",
    "Correspondents  no folder",
    "Deleted mail    Trash",
    "Left out        Private",
  ]);
});

describe("on Dovecot", () => {
  let server;
  beforeAll(async () => {
    const extra = `namespace team {
      type = public
      prefix = Team.
      separator = .
      location = maildir:%h/../team
      list = children
    }`;
    const folders = { Junk: "\\Junk", Kept: "\\Archive", Unsent: "\\Drafts", Bills: "", Büro: "" };
    server = await Dovecot.start({ folders, extra });
  });
  afterAll(() => server?.stop());

  test("passes over a public namespace, and asks for it only at sign-in", async () => {
    const box = await server.newUser();
    await box.withClient((client) => client.mailboxCreate("Team.Sales"));
    const proxy = await proxyTo(box);
    const connection = await connectTo(box, { port: proxy.port, folders: { ignore: ["büro"] } });
    expect((await connection.listFolders()).map(({ path }) => path)).toContain("Team.Sales");
    expect(await connection.findFolders()).toMatchObject({ filed: ["Kept", "Bills"], ignored: ["Büro"] });
    expect(sent(proxy, /^NAMESPACE/)).toHaveLength(1);
  });

  const paths = ["INBOX", "Junk", "Kept", "Bills", "Büro", "Nowhere"];
  test.each([
    ["in one LIST", [], undefined, { lists: 2, statuses: 0 }],
    ["one by one without LIST-STATUS", ["LIST-STATUS"], undefined, { lists: 0, statuses: 10 }],
    ["one by one once LIST-STATUS is refused", [], { reply: "BAD what?" }, { lists: 1, statuses: 10 }],
  ])("counts folders without opening them, %s", async (_, without, fault, expected) => {
    const { box, connection, proxy } = await inboxWith(server, 1, { without });
    box.deliver("Kept", mails(2), { flags: "S" });
    box.deliver("Kept", mails(1));
    proxy.onCommand = answering(/RETURN \(STATUS/, fault);
    proxy.commands.length = 0;
    const before = await connection.statuses(paths);
    expect([...before.keys()]).toEqual(["Junk", "Kept", "Bills", "Büro"]);
    expect(before.get("Kept")).toMatchObject({ messages: 3, uidNext: 4, unseen: 1 });
    await box.withClient((client) => client.messageFlagsAdd("1", ["\\Answered"]), "Kept");
    const after = await connection.statuses(paths);
    expect(Number(after.get("Kept")!.highestModseq)).toBeGreaterThan(
      Number(before.get("Kept")!.highestModseq),
    );
    expect(after.get("Bills")).toEqual(before.get("Bills"));
    expect({ lists: sent(proxy, /^LIST/).length, statuses: sent(proxy, /^STATUS/).length }).toEqual(expected);
    expect(sent(proxy, /^(SELECT|EXAMINE)/)).toEqual([]);
  });

  test("asks about a few folders directly, and leaves out one whose counters are incomplete", async () => {
    const rewrite = (chunk) => chunk.replace(/(STATUS Bills .*)UIDNEXT \d+ /, "$1");
    const { connection, proxy } = await inboxWith(server, 1, { rewrite });
    expect([...(await connection.statuses(["Junk", "Bills"])).keys()]).toEqual(["Junk"]);
    expect(sent(proxy, /RETURN \(STATUS/)).toEqual([]);
  });
});
