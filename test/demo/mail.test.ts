import { expect, it } from "vitest";
import { isFitToShow } from "../../scripts/demo/mail.js";

const mail = ({
  from = "Shop <shop@shop.test>",
  subject = "Toner",
  body = "Half price. ".repeat(10),
}): Buffer =>
  Buffer.from(
    `From: ${from}\r\nSubject: ${subject}\r\nContent-Type: text/html; charset=utf-8\r\n\r\n${body}`,
  );

it.each([
  ["its subject", { subject: "XXX films" }],
  ["an encoded subject", { subject: `=?utf-8?B?${btoa("XXX films")}?=` }],
  ["spaced letters", { subject: "N*U*D*E" }],
  ["its sender", { from: "films@xxx.test" }],
  ["its text", { body: "For adults only" }],
  ["a link", { body: '<a href="http://xxx.test/">Films</a>' }],
  ["a script that the rule cannot read", { body: "Привет" }],
])("leaves mail out for %s", async (_, parts) => {
  expect(await isFitToShow(mail(parts), "ham")).toBe(false);
});

it("keeps ordinary spam, and takes a hint only from spam", async () => {
  const hinting = mail({ subject: "See you tonight" });
  expect(await isFitToShow(mail({}), "spam")).toBe(true);
  expect(await isFitToShow(hinting, "ham")).toBe(true);
  expect(await isFitToShow(hinting, "spam")).toBe(false);
});

it("leaves out spam that is only a picture", async () => {
  expect(await isFitToShow(mail({ body: '<img src="http://shop.test/1.jpg">' }), "spam")).toBe(false);
});
