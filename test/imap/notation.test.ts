import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { assignRoles } from "../../src/imap/folder-roles.js";
import { junkKeyword } from "../../src/imap/keywords.js";
import { parseUids, uidBatches } from "../../src/imap/uid-set.js";

describe("UID sets", () => {
  test("name exactly the UIDs given, in short commands", () => {
    const run = fc
      .tuple(
        fc.oneof(fc.integer({ min: 60, max: 3000 }), fc.integer({ min: 60, max: 2 ** 32 - 60 })),
        fc.nat(5),
        fc.constantFrom(1, -1, 2),
      )
      .map(([start, length, step]) => Array.from({ length: length + 1 }, (_, index) => start + index * step));
    const property = fc.property(fc.array(run, { maxLength: 600, size: "max" }), (runs) => {
      const batches = [...uidBatches(runs.flat())];
      const ascending = (uids) => uids.sort((a, b) => a - b).join();
      expect(ascending(batches.flatMap(({ set }) => parseUids(set)))).toBe(
        ascending([...new Set(runs.flat())]),
      );
      expect(batches.every(({ set }) => set.length < 800)).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  test("refuse what is no UID, and an impossible answer", () => {
    for (const uid of [0, -1, 1.5, NaN, 2 ** 32]) expect(() => [...uidBatches([uid])]).toThrow(/not a UID/);
    expect(() => parseUids("1:4294967295")).toThrow(/impossibly many/);
  });
});

test.each([
  [[], null],
  [["$JUNK"], "junk"],
  [["nonjunk"], "notJunk"],
  [["$NotJunk", "Junk"], "junk"],
  [["$Junk", "NonJunk"], "notJunk"],
])("reads the keywords %j as %s", (flags, meaning) => {
  expect(junkKeyword(flags)).toBe(meaning);
});

describe("folder roles", () => {
  const roles = (listed, settings = {}, { delimiter = "/", prefix = "" } = {}) => {
    const entries = ["INBOX", ...listed]
      .map((line) => line.split(/ (?=\\)/))
      .map(([path, ...flags]) => ({ path, delimiter, flags }));
    return assignRoles(entries, { watch: [], ham: [], spam: [], ignore: [], ...settings }, { own: [prefix] });
  };

  test.each([
    [["Spam", "Other \\Junk"], "Other"],
    [["Archive/Junk", "Bulk"], "Bulk"],
    [["Archive/Junk"], undefined],
    [["Bulk", "Spamverdacht"], "Spamverdacht"],
    [["[Gmail] \\Noselect", "[Gmail]/Spam"], "[Gmail]/Spam"],
    [["INBOX/Junk", "Junk-E-Mail"], "Junk-E-Mail"],
    [["COURRIER INDE\u0301SIRABLE"], "COURRIER INDE\u0301SIRABLE"],
    [["Junk \\Noselect", "迷惑メール"], "迷惑メール"],
    [["Junk \\Trash"], undefined],
    [["Old \\Junk", "Spam \\JUNK"], "Spam"],
  ])("among %j, Junk is %s", (listed, junk) => {
    expect(roles(listed).junk).toBe(junk);
  });

  test("looks under the server's prefix, and lets settings leave it out", () => {
    const listed = ["INBOX.spam", "INBOX.Sent", "INBOX.Lists.News"];
    expect(roles(listed, { watch: ["lists/news"] }, { delimiter: ".", prefix: "INBOX." })).toMatchObject({
      junk: "INBOX.spam",
      sent: "INBOX.Sent",
      watch: ["INBOX", "INBOX.Lists.News"],
    });
  });

  test("prefers the user's choice, and reports one that is gone instead of guessing", () => {
    expect(roles(["Junk \\Junk", "Mine"], { junk: "Mine" }).junk).toBe("Mine");
    expect(roles(["Junk \\Junk"], { junk: "Mine" })).toMatchObject({ junk: undefined, missing: ["Mine"] });
  });

  test("never sweeps Junk or Trash, and never takes the Inbox for spam", () => {
    const settings = { watch: ["Junk", "Trash", "inbox"], ham: ["Junk"], spam: ["INBOX"] };
    expect(roles(["Junk", "Trash"], settings)).toMatchObject({ watch: ["INBOX"], ham: [], spam: [] });
    expect(roles(["Junk"], { junk: "inbox" }).junk).toBeUndefined();
  });
});

test("fills long UID sets up to the 8,192 bytes of RFC 7162, and no further", () => {
  const scattered = Array.from({ length: 3000 }, (_, index) => 100_000 + 2 * index);
  const sets = [...uidBatches(scattered, { long: true })].map(({ set }) => set);
  expect(sets.flatMap(parseUids)).toEqual(scattered);
  expect(sets.length).toBeLessThan(5);
  expect(sets.every((set) => set.length < 8000)).toBe(true);
});
