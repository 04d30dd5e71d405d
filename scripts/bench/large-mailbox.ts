import { type LabelledFile, readMail } from "../support/corpus.js";
import type { MailUser } from "../support/mail-user.js";
import { index, type Rig } from "./rig.js";

export const FOLDER_COUNT = 50;

const DAY_MS = 86_400_000;
const YEARS_IN_DAYS = 6 * 365;
const ME = "me@example.org";

interface Shape {
  folder: string;
  /** Of all messages. */
  share: number;
  /** How far back its mail goes. */
  days: number;
}

const USUAL: Shape[] = [
  { folder: "INBOX", share: 0.12, days: YEARS_IN_DAYS },
  { folder: "Junk", share: 0.03, days: 90 },
  { folder: "Sent", share: 0.1, days: YEARS_IN_DAYS },
  { folder: "Trash", share: 0.03, days: 90 },
  { folder: "Archive", share: 0.3, days: YEARS_IN_DAYS },
];

/** The user's own folders share the rest, the nth holding an nth of what the first does. */
function shapes(): Shape[] {
  const rest = 1 - USUAL.reduce((sum, { share }) => sum + share, 0);
  const weights = Array.from({ length: FOLDER_COUNT - USUAL.length }, (_, rank) => 1 / (rank + 1));
  const total = weights.reduce((sum, weight) => sum + weight);
  const own = weights.map((weight, rank) => ({
    folder: `${rank % 3 === 0 ? "Projects." : ""}Topic${rank + 1}`,
    share: (rest * weight) / total,
    days: YEARS_IN_DAYS,
  }));
  return [...USUAL, ...own];
}

/** A corpus message with a Message-ID and a date of its own. One that is `sent` goes to its author instead. */
function variant(file: LabelledFile, id: string, date: Date, sent = false): Buffer {
  const text = readMail(file).toString("latin1");
  const end = text.search(/\n\r?\n|$/) + 1;
  const replaced = sent
    ? /^(message-id|date|to|cc|received|return-path|delivered-to):/i
    : /^(message-id|date):/i;
  const kept = text
    .slice(0, end)
    .split(/(?<=\n)(?![ \t])/)
    .filter((field) => !replaced.test(field))
    .map((field) => (sent ? field.replace(/^from:/i, "To:") : field));
  const top = sent ? `From: ${ME}` : `Received: by mx.example.org id ${id}; ${date.toUTCString()}`;
  const added = `${top}\nMessage-ID: <${id}@bench.example.org>\nDate: ${date.toUTCString()}\n`;
  return Buffer.from(added + kept.join("") + text.slice(end), "latin1");
}

/** Endless spam that arrives now. */
function* arrivals(spam: LabelledFile[]): Generator<Buffer, never> {
  for (let number = 0; ; number++) yield variant(spam[number % spam.length]!, `new${number}`, new Date());
}

/** Years of mail in folders of uneven size, and spam that the mailbox does not hold. */
export async function fillMailbox(
  rig: Rig,
  size: number,
): Promise<{ box: MailUser; newSpam: Iterator<Buffer, never> }> {
  const box = await rig.emptyMailbox();
  const [ham, allSpam] = [
    rig.corpus.filter(({ label }) => label === "ham"),
    rig.corpus.filter(({ label }) => label === "spam"),
  ];
  const isHeldBack = (position: number): boolean => position % 10 === 0;
  const spam = allSpam.filter((_, position) => !isHeldBack(position));
  let [filled, sharesSoFar] = [0, 0];
  for (const { folder, share, days } of shapes()) {
    await box.withClient((client) => client.mailboxCreate(folder));
    sharesSoFar += share;
    const count = Math.round(size * sharesSoFar) - filled;
    for (let position = 0; position < count; position++, filled++) {
      const isSpam = folder === "Junk" || (folder === "Trash" && position % 5 === 0);
      const files = isSpam ? spam : ham;
      // A prime stride, so that a small folder too draws on the whole corpus.
      const file = files[(filled * 7919) % files.length]!;
      const date = new Date(Date.now() - (1 - position / count) * days * DAY_MS);
      const isRead = folder === "Sent" || (!isSpam && position % 10 !== 0);
      box.deliver(folder, [variant(file, `old${filled}`, date, folder === "Sent")], {
        flags: isRead ? "S" : "",
        date,
      });
    }
    if (count > 0) await index(box, folder);
  }
  return { box, newSpam: arrivals(allSpam.filter((_, position) => isHeldBack(position))) };
}
