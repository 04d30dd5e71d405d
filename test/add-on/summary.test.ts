import { beforeEach, describe, expect, test } from "vitest";
import { summaryOf } from "../../plugin/shared/summary.js";
import { fakeMessenger } from "./fake-messenger.js";

const IMITATES = "It says that it is PayPal, but comes from unrelated.example.";
const SIGN = { for: [{ kind: "sign", text: IMITATES, weight: 0.3 }], against: [] };

/** As an older daemon sends it. */
const PLAIN = {
  account: "home",
  score: 3.4,
  verdict: "ham",
  decidedBy: "filter",
  overridden: null,
  ready: true,
  sender: "someone@unrelated.example",
  senderList: null,
  reasons: { for: [], against: [] },
};
const summary = (fields) => summaryOf({ ...PLAIN, ...fields });

beforeEach(() => void fakeMessenger());

test.each([
  ["good", "ham", "Good"],
  ["neutral", "ham", "Good"],
  ["warning", "unsure", "Unsure"],
  ["spam", "spam", "Spam"],
])("heads the signal %s with its verdict, %s, and the score", (signal, verdict, headline) => {
  expect(summary({ signal, verdict })).toMatchObject({
    signal,
    headline,
    state: `Verdict: ${headline}`,
    score: 3,
  });
});

test("shows no mail in green that Spambroom does not sweep", () => {
  expect(summaryOf({ ...PLAIN, signal: "good" }, false).signal).toBe("neutral");
});

test("puts no low score beside a warning", () => {
  expect(summary({ signal: "warning", explanation: [IMITATES], reasons: SIGN })).toMatchObject({
    headline: "Warning signs",
    score: null,
    mark: "!",
    sentences: [IMITATES],
    notes: [expect.stringContaining("do not reply")],
  });
});

test("does not call the sender allowed or blocked where a mailing list is", () => {
  expect(summary({ decidedBy: "allow", senderList: "allow" }).cause).toBe("You always allow this sender.");
  for (const decidedBy of ["allow", "block"]) expect(summary({ decidedBy }).cause).toContain("mailing list");
});

describe("while the filter is still learning", () => {
  const learning = (fields) => summary({ ready: false, explanation: [IMITATES], ...fields });

  test("says so in place of a score, and keeps the sentences", () => {
    expect(learning({ signal: "neutral" })).toMatchObject({
      headline: "Still learning",
      score: null,
      sentences: [IMITATES],
    });
  });

  test("warns with nothing learned", () => {
    expect(learning({ signal: "warning" })).toMatchObject({
      headline: "Warning signs",
      sentences: [IMITATES],
    });
  });

  test("calls a score rough", () => {
    expect(learning({ signal: "neutral", reasons: SIGN }).notes.at(-1)).toContain("rough guess");
  });
});

describe("with a daemon of another version", () => {
  test.each([
    ["ham", "filter", "neutral"],
    ["ham", "allow", "neutral"],
    ["ham", "user", "good"],
    ["unsure", "trusted", "warning"],
    ["spam", "filter", "spam"],
  ])("shows %s decided by %s as %s", (verdict, decidedBy, signal) => {
    expect(summary({ verdict, decidedBy })).toMatchObject({ signal, score: 3, sentences: [] });
  });

  test("goes by the verdict where it does not know the signal", () => {
    expect(summary({ signal: "splendid" }).signal).toBe("neutral");
  });
});
