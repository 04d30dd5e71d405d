import { z } from "zod/v3";
import { aliases, section, senders } from "./fields.js";

const score = z.number().min(0).max(100);
const count = z.number().int().min(1);
const patterns = z.array(
  z
    .string()
    .regex(/^[!-9;-~]{1,100}$/, "must be a name without spaces or colons, such as x-spam-* or text/html"),
);

/** Where other filters write their verdicts, and mail clients their notes. */
const VERDICT_HEADERS = [
  ...["*spam*", "*junk*", "*filter*", "*virus*", "*scan*", "x-bogosity", "x-crm114-*", "x-barracuda-*"],
  ...["x-ms-exchange-*", "x-forefront-*", "x-mozilla-*", "status", "x-status", "x-keywords", "x-uid"],
];

export const classifier = z.enum(["mix", "tokens", "unigram"]);
export const strictness = z.enum(["careful", "normal", "eager"]);
export const thresholds = z
  .object({
    unsure: score.describe("Mail that scores this or more is unsure."),
    spam: score.describe("Mail that scores this or more is spam."),
  })
  .partial()
  .strict();

export const filterFields = {
  classifier: classifier.default("mix").describe("Which classifier scores mail."),
  strictness: strictness.default("normal").describe("How much evidence it takes to call a message spam."),
  thresholds: thresholds.default({}).describe("Fixed thresholds, in place of those that training sets."),
  allow: senders.default([]).describe("Addresses, domains and mailing lists whose mail is never spam."),
  allowTo: aliases.default([]).describe("Aliases of your own. Mail that is sent to one is never spam."),
  block: senders.default([]).describe("Addresses, domains and mailing lists whose mail is always spam."),
  maxExamples: z.number().int().min(100).default(20_000).describe("Learned messages kept per account."),
  tokens: section("The `tokens` classifier.", {
    minLength: count.max(200).default(3).describe("Shortest token, in characters."),
    maxLength: count.max(200).default(40).describe("Longest token, in characters."),
    caseSensitive: z.boolean().default(false).describe("Tell upper case from lower case."),
    ignoreHeaders: patterns
      .default(VERDICT_HEADERS)
      .describe("Headers that are not read. `*` stands for anything."),
    readTypes: patterns.default(["text/*"]).describe("Content types whose text is read."),
    skipTypes: patterns.default([]).describe("Content types that are skipped, even if `readTypes` has them."),
    skipHtmlComments: z.boolean().default(true).describe("Leave out the words in HTML comments."),
    mostTelling: count.default(15).describe("How many of a message's most telling tokens rate it."),
    minOccurrences: count
      .default(5)
      .describe("A token seen less often counts as unknown. Occurrences in good mail count double."),
    spamAbove: z.number().gt(0).lt(1).default(0.9).describe("The probability above which a message is spam."),
  }),
};
