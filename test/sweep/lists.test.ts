import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { Product } from "../../scripts/support/product.js";
import { readExcerpt } from "../../src/message/read.js";
import { assess } from "../../src/sweep/assess.js";
import { decide } from "../../src/sweep/verdict/decide.js";
import { listOf } from "../../src/sweep/verdict/lists.js";
import { standingByLists } from "../../src/sweep/verdict/senders.js";
import { useDovecot } from "./rig.js";

const TALK = "talk@lists.example.net";
const ALIAS = "orders@example.org";
const POST = `List-Post: <mailto:${TALK}>`;
const checks = (results) => `Authentication-Results: mx.example.org; ${results}`;
const message = (...headers) => `${[...headers, "From: kim@example.com"].join("\r\n")}\r\n\r\nText\r\n`;

/** What becomes of a message with these headers that the filter takes for spam. */
async function outcome(lists, ...headers) {
  const excerpt = await readExcerpt(Buffer.from(message(...headers)));
  const sender = standingByLists(excerpt, { allow: [], block: [], allowTo: [], ...lists });
  const { verdict, reason } = decide({ filterVerdict: "spam", userVerdict: null, sender });
  return `${verdict} by ${reason}`;
}

test("lets the most specific list entry win, and matches whole labels only", () => {
  const lists = {
    allow: ["boss@shop.test", "example.org", "both.test"],
    block: ["shop.test", "ads.example.org", "both.test"],
    allowTo: [],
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
  expect(
    senders.map((sender) => listOf({ from: { address: sender }, to: [], headers: [] }, lists).list),
  ).toEqual(["allow", "block", "block", "allow", "allow", null, null]);
});

test.each([
  ["List-Post: <https://example.net/post>, <mailto:Talk@Lists.Example.net?subject=hi>", true],
  ["List-Id: Talk <talk.lists.example.net>", true],
  [`X-BeenThere: ${TALK}`, true],
  [`Mailing-List: list ${TALK}; contact talk-owner@lists.example.net`, true],
  ['Sender: "Talk" <talk-bounces+anna=example.org@lists.example.net>', true],
  ["Sender: owner-talk@lists.example.net", true],
  [`Sender: ${TALK}\r\nPrecedence: list`, true],
  [`Sender: ${TALK}`, false],
  [`To: ${TALK}\r\nCc: ${TALK}\r\nReply-To: ${TALK}`, false],
  ["List-Post: <mailto:smalltalk@lists.example.net>\r\nList-Id: <smalltalk.lists.example.net>", false],
])("takes %j for a post to the list: %s", async (headers, isPost) => {
  expect(await outcome({ allow: [TALK] }, headers)).toBe(isPost ? "ham by allow" : "spam by filter");
  expect(await outcome({ block: [TALK] }, headers)).toBe(isPost ? "spam by block" : "spam by filter");
});

test.each([
  ["dmarc=fail", "ham"],
  [
    "spf=pass smtp.mailfrom=talk-bounces+a=b.test@lists.example.net; dkim=fail header.d=example.com; dmarc=fail",
    "ham",
  ],
  ["spf=fail smtp.mailfrom=lists.example.net; dkim=pass header.i=@example.net", "ham"],
  ["spf=fail smtp.mailfrom=lists.example.net", "unsure"],
  ["spf=pass smtp.mailfrom=lists.example.net@deals.test; dkim=pass header.d=myexample.net", "unsure"],
])("with the results %s, a post to an allowed list is %s", async (results, verdict) => {
  expect(await outcome({ allow: [TALK] }, checks(results), POST)).toBe(`${verdict} by allow`);
});

test.each([
  [{ allow: [TALK], block: ["kim@example.com"] }, [POST], "spam by block"],
  [{ allow: ["kim@example.com"], block: [TALK] }, [POST], "ham by allow"],
  [{ allow: [TALK], block: ["example.com"] }, [POST], "ham by allow"],
  [{ allow: [TALK], block: ["example.com"] }, [checks("spf=fail"), POST], "spam by block"],
  [{ allow: [TALK, "kim@example.com"] }, [checks("dmarc=fail"), POST], "ham by allow"],
  [{ allow: ["lists.example.net"] }, [POST, "List-Id: <lists.example.net>"], "spam by filter"],
  [{ allow: [TALK] }, [checks("dmarc=fail"), POST, `From: ${TALK}`], "spam by filter"],
  [{ allowTo: [ALIAS] }, [checks("dmarc=fail"), "Cc: Shop <Orders@example.org>"], "ham by allow"],
  [{ allowTo: [ALIAS] }, ["Delivered-To: me@example.org", `X-Original-To: <${ALIAS}>`], "ham by allow"],
  [{ allowTo: [ALIAS] }, [`Envelope-To: a@example.org,${ALIAS}`], "ham by allow"],
  [{ allowTo: [ALIAS] }, [`From: ${ALIAS}`, `Delivered-To: my${ALIAS}`], "spam by filter"],
  [{ allowTo: [ALIAS], block: ["example.com"] }, [`To: ${ALIAS}`], "spam by block"],
])("under %j, mail with %j is %s", async (lists, headers, expected) => {
  expect(await outcome(lists, ...headers)).toBe(expected);
});

describe("a sweep", () => {
  const { trained } = useDovecot();

  test("spares posts to an allowed list and mail to an alias, and says why", async () => {
    const rig = await trained({ allow: [TALK], own: { allowTo: [ALIAS] } });
    const spamWith = (...headers) => `${headers.join("\r\n")}\r\n${rig.mail.spam()}`;
    const [post, toAlias, doubtful, plain] = rig.deliver([
      spamWith(checks("dmarc=fail"), POST),
      spamWith(`Delivered-To: ${ALIAS}`),
      spamWith(checks("spf=fail"), POST),
      rig.mail.spam(),
    ]);
    await rig.sweep();
    expect([rig.count("INBOX", [post, toAlias, doubtful]), rig.count("Junk", [plain])]).toEqual([3, 1]);
    const said = (raw) => assess(rig.account, Buffer.from(raw));
    const why = `the mailing list ${TALK} is on the allow list`;
    expect(await said(post)).toMatchObject({ verdict: "ham", why, overridden: null, senderList: null });
    expect(await said(toAlias)).toMatchObject({
      verdict: "ham",
      why: `mail to your alias ${ALIAS} is allowed`,
    });
    expect(await said(doubtful)).toMatchObject({
      verdict: "unsure",
      overridden: expect.stringMatching(/^The mailing list .* do not show that the message came from there/),
    });
  });
});

test("score and explain obey lists and aliases without an account", async () => {
  const product = new Product();
  onTestFinished(() => product.remove());
  await product.ok(["allow", "--to", ALIAS]);
  await product.ok(["block", TALK]);
  const [toAlias, post] = [`To: ${ALIAS}`, POST].map((header, index) => {
    const file = join(product.home, `${index}.eml`);
    writeFileSync(file, message(header));
    return file;
  });
  expect(await product.ok(["score", toAlias, post])).toMatch(/^ham .*\(allow list\)\nspam .*\(block list\)/);
  expect(await product.ok(["explain", post])).toContain(`the mailing list ${TALK} is on the block list`);
});
