import { expect, test } from "vitest";
import { familiarityOf, fromDomain, throughList } from "../../src/filter/familiarity.js";

const NONE = { kept: 0, discarded: 0, junked: 0, total: 0 };
const READ = { ...NONE, kept: 10, total: 10 };
const JUNKED = { ...NONE, junked: 2, total: 2 };

test.each([
  ["never heard from", {}, "stranger"],
  ["opened once", { kept: 1, total: 1 }, "acquainted"],
  ["opened once and deleted", { discarded: 1, total: 1 }, "stranger"],
  ["opened twice", { kept: 2, total: 2 }, "regular"],
  ["always read and then deleted", { discarded: 10, total: 10 }, "established"],
  ["never opened and never junked", { total: 10 }, "recurring"],
  ["only ever in Junk", JUNKED, "junked"],
  ["read, and now and then in Junk", { ...READ, junked: 2 }, "established"],
  ["mostly in Junk", { kept: 2, junked: 8, total: 10 }, "occasional"],
  ["rescued once, though mostly in Junk", { junked: 9, total: 10, verdicts: ["ham"] }, "trusted"],
  ["reported after a rescue", { verdicts: ["spam", "ham"] }, "reported"],
  ["rescued after a report", { verdicts: ["ham", "spam"] }, "trusted"],
  ["reported once after two rescues", { verdicts: ["spam", "ham", "ham"] }, "trusted"],
  ["rescued once after two reports", { verdicts: ["ham", "spam", "spam"] }, "reported"],
  ["written to", { isCorrespondent: true }, "trusted"],
  ["written to, and reported once", { isCorrespondent: true, verdicts: ["spam"] }, "trusted"],
  ["written to, and reported twice", { isCorrespondent: true, verdicts: ["spam", "spam"] }, "reported"],
  ["read, and then reported", { ...READ, verdicts: ["spam"] }, "reported"],
])("rates a sender who is %s", (_, record, expected) => {
  expect(familiarityOf({ ...NONE, isCorrespondent: false, verdicts: [], ...record })).toBe(expected);
});

test("lets a list that is read vouch for a stranger, and not for a poster who was reported", () => {
  expect(throughList("stranger", () => READ)).toBe("acquainted");
  expect(throughList("stranger", () => JUNKED)).toBe("stranger");
  expect(throughList("reported", () => READ)).toBe("reported");
  expect(throughList("trusted", () => READ)).toBe("trusted");
});

test("holds a domain against a stranger only if nothing from it was read, and never in their favour", () => {
  expect(fromDomain("stranger", () => JUNKED)).toBe("junked");
  expect(fromDomain("stranger", () => ({ ...JUNKED, kept: 1 }))).toBe("stranger");
  expect(fromDomain("stranger", () => READ)).toBe("stranger");
  expect(fromDomain("acquainted", () => JUNKED)).toBe("acquainted");
});
