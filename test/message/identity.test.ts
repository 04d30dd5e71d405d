import { describe, expect, it } from "vitest";
import { identityOf } from "../../src/message/identity.js";

const RECEIVED =
  "Received: from a.example.org by mx.example.com id 4711;\r\n Mon, 5 Jan 2026 10:00:00 +0000\r\n";
const ID = "Message-ID: <1@example.org>\r\n";
const RECIPIENTS = Array.from({ length: 90 }, (_, index) => `reader${index}@example.com`).join(",\r\n ");
const REST = [
  "From: =?iso-8859-1?q?Gr=FCner_Laden?= <shop@example.org>",
  `To: ${RECIPIENTS}`,
  "Subject: =?utf-8?b?R3LDvMOfZQ==?= from the shop",
  "Date: Mon, 5 Jan 2026 11:00:00 +0100",
  "",
  "Text",
].join("\r\n");

const of = (text) => identityOf(Buffer.from(text));

describe.each([
  ["Received and Message-ID", RECEIVED + ID + REST],
  ["no Message-ID", RECEIVED + REST],
  ["neither", REST],
])("the key of mail with %s", (_, mail) => {
  it.each([
    ["decoded", (text) => text.replace(/=\?iso\S+/, '"Grüner Laden"').replace(/=\?utf\S+/, "Grüße")],
    [
      "decoded with losses",
      (text) => text.replace(/=\?iso\S+/, "Gr?ner Laden").replace(/=\?utf\S+/, "Gr??e"),
    ],
    ["encoded anew", (text) => text.replace(/=\?iso\S+/, "=?UTF-8?Q?Gr=C3=BC?=\r\n =?UTF-8?Q?ner_Laden?=")],
    ["unfolded, with bare line ends", (text) => text.replaceAll("\r\n ", " ").replaceAll("\r", "")],
    [
      "in other letter case",
      (text) => text.replace("Message-ID", "Message-Id").replace("@example.org>", "@Example.ORG>"),
    ],
    [
      "dated in another zone",
      (text) => text.replace("Mon, 5 Jan 2026 11:00:00 +0100", "05 Jan 2026 10:00:00 GMT"),
    ],
    ["cut in a long value", (text) => text.replace(RECIPIENTS, RECIPIENTS.slice(0, 255))],
    ["over 64 KB long", (text) => text.replace("From:", `${"X-Padding: x\r\n".repeat(6000)}From:`)],
  ])("is the same when its headers are %s", (_, respell) => {
    expect(respell(mail)).not.toBe(mail);
    expect(of(respell(mail)).key).toBe(of(mail).key);
  });
});

it("tells apart deliveries that share all that a sender can choose", () => {
  const [first, second] = [RECEIVED, RECEIVED.replace("4711", "4712")].map((received) =>
    of(received + ID + REST),
  );
  expect(second.key).not.toBe(first.key);
  expect(second.sendingKey).toBe(first.sendingKey);
});

it("tells apart deliveries whose long Received differs only in its time", () => {
  const long = RECEIVED.replace("a.example.org", `${"relay.".repeat(60)}example.org`);
  expect(of(long.replace("10:00:00", "10:00:01") + ID + REST).key).not.toBe(of(long + ID + REST).key);
});

it("tells apart mail without a Message-ID by its subject", () => {
  expect(of(REST.replace("the shop", "a friend")).key).not.toBe(of(REST).key);
  expect(of(REST).sendingKey).toBeNull();
});
