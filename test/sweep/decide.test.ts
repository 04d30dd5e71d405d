import { expect, test } from "vitest";
import { decide } from "../../src/sweep/verdict/decide.js";
import { plan } from "../../src/sweep/verdict/plan.js";
import { isForged, listOf } from "../../src/sweep/verdict/senders.js";

const stranger = { list: null, trusted: false, forged: false };

test.each([
  ["spam", null, {}, "spam", "filter"],
  ["spam", "ham", { list: "block" }, "ham", "user"],
  ["ham", "spam", { list: "allow" }, "spam", "user"],
  ["ham", null, { list: "block", trusted: true }, "spam", "block"],
  ["spam", null, { list: "allow" }, "ham", "allow"],
  ["spam", null, { list: "allow", forged: true }, "spam", "filter"],
  ["spam", null, { trusted: true }, "unsure", "trusted"],
  ["ham", null, { trusted: true }, "ham", "filter"],
  ["spam", null, { trusted: true, forged: true }, "spam", "filter"],
])("filter %s, user %s and sender %j make %s", (filterVerdict, userVerdict, sender, verdict, reason) => {
  expect(decide({ filterVerdict, userVerdict, sender: { ...stranger, ...sender } })).toEqual({
    verdict,
    reason,
  });
});

test.each([
  ["spam", "filter", {}, "moved"],
  ["spam", "filter", { mode: "flag" }, "flagged"],
  ["spam", "filter", { filterReady: false }, "flagged"],
  ["spam", "block", { filterReady: false }, "moved"],
  ["spam", "block", { stay: "rescued" }, "unsure"],
  ["spam", "user", { obstacle: "cannot-move" }, "flagged"],
  ["unsure", "filter", { mode: "flag" }, "unsure"],
  ["ham", "filter", {}, undefined],
  ["ham", "filter", { mode: "watch" }, "watched"],
])("%s by %s with %j is %s", (verdict, reason, circumstances, action) => {
  expect(plan({ verdict, reason }, { mode: "move", filterReady: true, ...circumstances })?.action).toBe(
    action,
  );
});

test("lets the most specific list entry win, and matches whole labels only", () => {
  const lists = {
    allow: ["boss@shop.test", "example.org", "both.test"],
    block: ["shop.test", "ads.example.org", "both.test"],
  };
  const senders = [
    "boss@shop.test",
    "a@x.shop.test",
    "a@ads.example.org",
    "a@example.org",
    "a@both.test",
    "a@myshop.test",
    "example.org",
  ];
  expect(senders.map((sender) => listOf(sender, lists))).toEqual([
    "allow",
    "block",
    "block",
    "allow",
    "allow",
    null,
    null,
  ]);
});

test.each([
  [["mx.example.org; spf=pass; dmarc=fail (p=none)"], true],
  [["mx.example.org; spf=fail; dkim=none"], true],
  [["spf=none (sender IP is 192.0.2.1); compauth=fail reason=001"], true],
  [["mx.example.org; spf=fail", "mx.example.org; dkim=pass"], false],
  [["mx.example.org; spf=softfail"], false],
  [["mx.example.org; arc=pass (i=1; dmarc=fail); dmarc=pass"], false],
  [["mx.example.org; dmarc=pass", "relay.test; dmarc=fail"], false],
  [["mx.example.org; spf=fail", "RECEIVED", "mx.example.org; dkim=pass"], true],
  [[], false],
])("takes the results %j as forged: %s", (values, forged) => {
  const headers = values.map((value) =>
    value === "RECEIVED" ? ["received", "from x"] : ["authentication-results", value],
  );
  expect(isForged({ headers })).toBe(forged);
});
