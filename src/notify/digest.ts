import type { Settings } from "../config/settings.js";
import { WEEKDAYS } from "../config/schema/notify.js";
import { UserError } from "../errors.js";
import { printable } from "../printable.js";
import type { Action, HistoryEntry } from "../store/ledger/history.js";
import type { Account } from "../sweep/account.js";
import { withJunkNamed } from "../sweep/junk-name.js";
import { signIn } from "../sweep/session/sign-in.js";
import { compose, type Letter, moment } from "./letter.js";
import { sendBySmtp } from "./smtp.js";

const DAY_MS = 86_400_000;
const MAX_LISTED = 100;

const SECTIONS: { heading: string; counted: string; actions: Action[] }[] = [
  { heading: "Moved to Junk", counted: "moved", actions: ["moved"] },
  { heading: "Flagged as spam, and left where it was", counted: "flagged", actions: ["flagged"] },
  { heading: "Unsure, and left where it was", counted: "unsure", actions: ["unsure"] },
  { heading: "Suspected, and only recorded", counted: "suspected", actions: ["watched"] },
];

export function digestPeriodMs({ every }: Settings["digest"]): number {
  return every === "week" ? 7 * DAY_MS : DAY_MS;
}

/** The latest time, up to `now`, at which a digest was due. */
export function lastDue({ every, at, weekday }: Settings["digest"], now: Date): Date {
  const [hour, minute] = at.split(":").map(Number);
  for (let back = 0; ; back++) {
    const due = new Date(now.getFullYear(), now.getMonth(), now.getDate() - back, hour, minute);
    if (due <= now && (every !== "week" || WEEKDAYS[due.getDay()] === weekday)) return due;
  }
}

/** Undefined if nothing was moved, flagged or unsure. What the user has taken back is left out. */
export function writeDigest({ name, ledger }: Account, since: Date, until: Date): Letter | undefined {
  const isNotRetagged = ({ id, fingerprint, action }: HistoryEntry): boolean =>
    action === "moved" ||
    !ledger.history.list({ fingerprint, afterId: id }).some(({ reason }) => reason === "rejudged");
  const entries = ledger.history
    .list({ since, actions: SECTIONS.flatMap(({ actions }) => actions) })
    .filter(({ at, undone, verdict }) => at < until.toISOString() && !undone && verdict !== "ham")
    .filter(isNotRetagged)
    .sort((a, b) => certainty(a) - certainty(b));
  const sections = SECTIONS.map((section) => ({
    ...section,
    heading: withJunkNamed(section.heading, ledger.facts.get("junkPath")),
    entries: entries.filter(({ action }) => section.actions.includes(action)),
  })).filter((section) => section.entries.length > 0);
  if (sections.length === 0) return undefined;
  const counts = sections.map((section) => `${section.entries.length} ${section.counted}`).join(", ");
  return {
    subject: `Spambroom digest for ${name}: ${counts}`,
    lines: [
      `From ${moment(since.getTime())} to ${moment(until.getTime())}, the least certain first.`,
      `To bring a message back, move it to the Inbox, or run: spambroom undo ID --account ${name}`,
      ...sections.flatMap((section) => ["", section.heading, "", ...listed(section.entries)]),
    ],
  };
}

export async function deliverDigest(
  account: Account,
  { digest, smtp }: Settings,
  letter: Letter,
  signal?: AbortSignal,
): Promise<void> {
  const { address, user } = account.settings;
  const own = address ?? (user.includes("@") ? user : undefined);
  if (digest.via === "smtp") {
    const to = digest.to.length > 0 ? digest.to : own ? [own] : undefined;
    if (!to) throw new UserError(`The address of "${account.name}" is not known.\nSet digest.to.`);
    return sendBySmtp(smtp, to, letter, signal);
  }
  const raw = await compose(letter, own ?? "spambroom@localhost", own ? [own] : []);
  const connection = await signIn(account, { signal });
  const abandon = (): void => connection.destroy();
  signal?.addEventListener("abort", abandon);
  try {
    await connection.append("INBOX", raw);
  } finally {
    signal?.removeEventListener("abort", abandon);
    await connection.close();
  }
}

/** What the user blocked or ruled on is certain, whatever it scored. */
function certainty({ reason, score }: HistoryEntry): number {
  return reason === "block" || reason === "user" || score === null ? 101 : score;
}

function listed(entries: HistoryEntry[]): string[] {
  const lines = entries
    .slice(0, MAX_LISTED)
    .flatMap(({ id, score, sender, subject }) => [
      `ID ${id}, score ${score === null ? "-" : Math.round(score)}, from ${harmless(sender) || "(no sender)"}`,
      `    ${harmless(subject) || "(no subject)"}`,
    ]);
  const more = entries.length - MAX_LISTED;
  return more > 0 ? [...lines, `${more} more, all surer than these, are in "spambroom history".`] : lines;
}

/** Mail clients turn web addresses into links, and spam's should not be one click away in a trusted message. */
function harmless(text: string): string {
  return printable(text, 100).replace(/:\/\/|(?<=\bwww)\./gi, "[$&]");
}
