import { printable } from "../../printable.js";
import type { Counts, Outcome } from "../../sweep/review/put-right.js";
import type { Question } from "../../sweep/review/questions.js";
import { clockTime } from "../sweeping/history-table.js";

export function describeQuestion(question: Question): string[] {
  const { sender, senderName, subject, receivedAt, folder, text, alike, senders } = question;
  // The name is cut by itself, so that a long one cannot push the address out of sight.
  const from = [printable(senderName, 30), sender && `<${printable(sender, 80)}>`].filter(Boolean).join(" ");
  const place = folder === "INBOX" ? "Inbox" : (folder ?? "filed away or deleted");
  return [
    `From:    ${from || "(no sender)"}`,
    `Subject: ${printable(subject, 120) || "(no subject)"}`,
    `Date:    ${clockTime(receivedAt)}`,
    `Folder:  ${printable(place, 60)}`,
    `Text:    ${printable(text, 64) || "(no text)"}`,
    ...(alike > 0 ? [`and ${alike} like it${senders > 1 ? `, from ${senders} senders in all` : ""}`] : []),
  ];
}

/** Such as "3 spam to Junk and 1 good message to the Inbox". */
export function describeMoves(counts: Counts): string {
  return both(counts, " to Junk", " to the Inbox");
}

export function describeOutcome({ learned, moved, misplaced, pending }: Outcome, move: boolean): string[] {
  if (!isAny(learned)) return ["Nothing was learned: those messages are no longer stored."];
  const lines = [`Learned ${both(learned)}.`];
  if (isAny(moved)) {
    lines.push(`Moved ${describeMoves(moved)}. If that was a mistake, drag the mail back.`);
  } else if (move && !pending && !isAny(misplaced)) lines.push("Nothing was left to move.");
  if (pending) lines.push("The mail server was busy or out of reach. The next sweep does the rest.");
  if (isAny(misplaced) && !(move && pending)) {
    const left = both(misplaced, " in the Inbox", " in Junk");
    lines.push(move ? `Could not move ${left}. "spambroom doctor" looks for the cause.` : `Left ${left}.`);
  }
  return lines;
}

export function isAny({ ham, spam }: Counts): boolean {
  return ham + spam > 0;
}

function both({ ham, spam }: Counts, afterSpam = "", afterHam = ""): string {
  return [
    ...(spam > 0 ? [`${spam} spam${afterSpam}`] : []),
    ...(ham > 0 ? [`${ham} good ${ham === 1 ? "message" : "messages"}${afterHam}`] : []),
  ].join(" and ");
}
