import { expect, it } from "vitest";
import { withoutCommands } from "../../src/daemon/api/wording.js";
import { SignInNeededError } from "../../src/providers/errors.js";
import { withJunkNamed } from "../../src/sweep/junk-name.js";
import { SignInHeldError } from "../../src/sweep/session/sign-in.js";
import { REVIEW_ADVICE } from "../../src/sweep/status/advice.js";
import { BRAKE_NOTICES } from "../../src/sweep/verdict/brake.js";

const refusal = "The password was refused.\nTo sign in again, run: spambroom account login main";

it.each([
  ["Review", REVIEW_ADVICE],
  ["Review", BRAKE_NOTICES["stale-examples"]],
  ["Review", BRAKE_NOTICES["many-rescues"]],
  ["Accounts", new SignInNeededError("main", "the sign-in has expired").message],
  ["Accounts", new SignInHeldError("main", refusal, new Date(0)).message],
])("names %s on the page in place of a command (%#)", (place, sentences) => {
  expect(sentences).toContain("spambroom ");
  expect(withoutCommands(sentences)).toContain(`under ${place} on Spambroom's page`);
  expect(withoutCommands(sentences)).not.toMatch(/spambroom |\brun\b/);
});

it.each([
  [null, "Junk"],
  ["[Gmail]/Spam", "Spam"],
  ["INBOX.Unerwünscht", "Unerwünscht"],
  ["$& Bulk", "$& Bulk"],
])("calls the junk folder %s by its name", (path, name) => {
  expect(withJunkNamed("Drag it to Junk.", path)).toBe(`Drag it to ${name}.`);
});
