// The stages that need no server, each on its own.
import { describe, expect, test } from "vitest";
import { outcomeOf } from "../../src/sweep/actions/outcome.js";
import { recheck } from "../../src/sweep/actions/recheck.js";
import { changesIn } from "../../src/sweep/scan/changes.js";
import { gapsIn } from "../../src/sweep/scan/junk-gaps.js";
import { weightier } from "../../src/sweep/verdict/stay.js";
import { UnseenRescues } from "../../src/sweep/verdict/unseen-rescues.js";

describe("the changes in a folder whose UIDs 1 to 3 are known", () => {
  function compare({
    listed,
    messages = listed.length,
    uidNext = 4,
    known = [1, 2, 3],
    unreadable = [],
    mayLackMail,
  }) {
    const asked = [];
    const folder = {
      ...{ uidNext, messages, uidNextIsGuess: false },
      uids: async ({ from }) => (asked.push("new"), listed.filter((uid) => uid >= from)),
      list: async () => (asked.push("all"), { uids: listed, isComplete: listed.length >= messages }),
    };
    const uidsAbove = (last) => known.filter((uid) => uid > last);
    const changes = changesIn(folder, {
      lastUid: 3,
      mayLackMail,
      count: known.length,
      uidsAbove,
      unreadable: new Map(unreadable),
    });
    return changes.then((found) => ({ ...found, asked }));
  }

  test.each([
    ["nothing", { listed: [1, 2, 3] }, { uids: [], asked: [] }],
    ["new mail", { listed: [1, 2, 3, 4, 5], uidNext: 6 }, { uids: [4, 5], gaps: 0, asked: ["new"] }],
    ["a departure", { listed: [1, 3] }, { left: [2], gaps: 0 }],
    [
      "one that came and went",
      { listed: [1, 2, 3, 5], uidNext: 6 },
      { uids: [5], gaps: 1, endsInGap: false },
    ],
    ["a short listing", { listed: [1, 3], messages: 4, uidNext: 5 }, { left: [], isComplete: false }],
    [
      "one that was left out, and a departure",
      { listed: [2, 3], known: [1, 3], mayLackMail: true },
      { uids: [2], left: [1] },
    ],
    ["one that shows late", { listed: [1, 2, 3], known: [1, 3] }, { uids: [2], gaps: 0 }],
    ["a UIDNEXT that is too low", { listed: [1, 2, 3, 4] }, { uids: [4] }],
    ["one that came after the opening", { listed: [1, 3, 4], messages: 2 }, { uids: [], left: [2] }],
    [
      "a retry that is due",
      { listed: [1, 2, 3], known: [1, 3], unreadable: [[2, true]] },
      { uids: [2], asked: [] },
    ],
    [
      "one that is not",
      { listed: [1, 2, 3], known: [1, 3], unreadable: [[2, false]] },
      { uids: [], asked: [] },
    ],
    [
      "one that left unread",
      { listed: [1, 3], known: [1, 3], unreadable: [[2, true]] },
      { uids: [], leftUnread: 1 },
    ],
  ])("show %s", async (_, folder, expected) => {
    expect(await compare(folder)).toMatchObject(expected);
  });
});

test.each([
  [{ gaps: 2, endsInGap: false }, false, { passed: 2, isUncertain: false }],
  [{ gaps: 2, endsInGap: false }, true, { passed: 0, isUncertain: true }],
  [{ gaps: 9, endsInGap: true }, true, { passed: 1, isUncertain: true }],
  [{ gaps: null }, false, { passed: 0, isUncertain: true }],
])("reads %j in Junk, where the server skips UIDs: %s", (changes, skipsUids, expected) => {
  expect(gapsIn({ leftUnread: 0, ...changes }, skipsUids)).toEqual(expected);
});

test.each([
  [{ passed: 0, isUncertain: false }, 1, ["\\Seen"], false],
  [{ passed: 1, isUncertain: false }, 1, [], true],
  [{ passed: 1, isUncertain: false }, 2, [], false],
  [{ passed: 1, isUncertain: false }, 2, ["\\Seen"], true],
  [{ passed: 0, isUncertain: true }, 1, [], false],
  [{ passed: 0, isUncertain: true }, 1, ["$NotJunk"], true],
])(
  "with the gaps %j and %i arrivals, one flagged %j may be a rescue: %s",
  (gaps, arrivals, flags, expected) => {
    expect(new UnseenRescues(gaps, 0, arrivals).mayInclude({ flags, receivedAt: 1 })).toBe(expected);
  },
);

test.each([
  ["sent", { copyIsThere: true }, "arrived"],
  ["sent", { originalIsThere: null }, "unknown"],
  ["sent", { originalIsThere: null, copyIsThere: true }, "arrived"],
  ["accepted", { originalIsThere: null, copyIsThere: true, byCopy: true }, "unknown"],
  ["sent", {}, "abandoned"],
  ["accepted", {}, "arrived-unseen"],
  ["accepted", { byCopy: true }, "abandoned"],
  ["sent", { originalIsThere: true, copyIsThere: true }, "copied"],
  ["sent", { originalIsThere: true }, "unsent"],
  ["sent", { originalIsThere: true, copyMayYetShow: true }, "unknown"],
  ["accepted", { originalIsThere: true, byCopy: true }, "copy-lost"],
  ["copied", { originalIsThere: true }, "copy-lost"],
  ["copied", { originalIsThere: true, copyMayYetShow: true }, "unknown"],
])("a move that is %s, with %j, is %s", (state, findings, outcome) => {
  expect(outcomeOf({ state, originalIsThere: false, ...findings })).toBe(outcome);
});

test.each([
  ["moved", {}, null],
  ["moved", { said: { label: "ham" } }, { marks: "rescued", cause: "user" }],
  ["moved", { said: { stay: "returned" } }, { marks: "undone", cause: "held" }],
  ["moved", { said: { stay: "answered" } }, { marks: "unsure-again", cause: "answered" }],
  ["moved", { mode: "flag" }, { marks: "spam", cause: "mode" }],
  ["moved", { hasJunk: false }, { marks: "spam", cause: "no-junk-folder" }],
  ["junked", { said: { stay: "rescued" } }, null],
])("a waiting task with the marks %s, given %j, becomes %j", (marks, now, expected) => {
  expect(recheck({ entry: 1, marks }, { mode: "move", hasJunk: true, ...now })).toEqual(expected);
});

test("keeps the reason to stay that says most", () => {
  const pairs = [
    [null, "answered"],
    ["answered", "maybe-rescued"],
    ["maybe-rescued", "undone"],
    ["rescued", "undone"],
  ];
  expect(pairs.map((pair) => weightier(...pair))).toEqual(["answered", "answered", "undone", "rescued"]);
});
