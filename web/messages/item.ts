import type { Label, MessageRow, Question, Verdict } from "../../src/daemon/api/types.js";
import { counted, folderName } from "../words.js";

/** What a row shows: a message of the history, or one of the filter's questions. */
export type Item = ({ kind: "message"; id: number } | { kind: "question"; id: string }) & {
  /** Outlasts a verdict, which gives a message a new `id`. */
  key: string;
  account: string;
  subject: string;
  sender: string;
  senderName: string;
  at: string;
  /** Null for a question that has no answer yet. */
  verdict: Verdict | null;
  /** It scores as good, and yet may imitate someone. */
  hasWarning?: boolean;
  /** The user's own verdict. */
  said: Label | null;
  /** What happened to it and where it lies, in a few words. */
  state: string;
  /** How its text begins, if that is known without opening it. */
  beginning: string;
  /** How many messages a verdict on it covers. */
  covers: number;
};

const ACTIONS: Record<MessageRow["action"], string> = {
  moved: "Moved",
  flagged: "Flagged",
  unsure: "Tagged",
  watched: "Only recorded",
  restored: "Brought back",
  corrected: "Corrected",
  skipped: "Left alone",
  unreadable: "Could not be read",
};

function stateOf({ action, folder, isInJunk }: MessageRow): string {
  if (folder === null) return ACTIONS[action];
  const link = action !== "moved" ? ", in" : isInJunk ? " to" : ", now in";
  return `${ACTIONS[action]}${link} ${folderName(folder)}`;
}

export function messageItems(messages: MessageRow[]): Item[] {
  const seen = new Map<string, number>();
  return messages.map((message) => {
    const { account, id, subject, sender, senderName, at, verdict, decidedBy, messageId } = message;
    // Spam may well repeat a Message-ID, or have none.
    const likeness = JSON.stringify([account, messageId, sender, subject]);
    seen.set(likeness, (seen.get(likeness) ?? 0) + 1);
    return {
      kind: "message",
      key: `${likeness}${seen.get(likeness)}`,
      ...{ account, id, subject, sender, senderName, at, verdict },
      said: decidedBy === "user" && verdict !== "unsure" ? verdict : null,
      hasWarning: verdict === "ham" && message.signal === "warning",
      state: stateOf(message),
      beginning: "",
      covers: 1,
    };
  });
}

export function questionItem(question: Question): Item {
  const { account, id, subject, sender, senderName, receivedAt, folder, text, alike, senders } = question;
  const from = senders > 1 ? ` from ${counted(senders, "sender")}` : "";
  const state = [folder !== null && `In ${folderName(folder)}`, alike > 0 && `${alike} more like it${from}`];
  return {
    kind: "question",
    key: JSON.stringify([account, id]),
    ...{ account, id, subject, sender, senderName },
    at: receivedAt,
    verdict: null,
    said: null,
    state: state.filter(Boolean).join(" · "),
    beginning: text,
    covers: alike + 1,
  };
}

/** The item just after the user's verdict, until the daemon says more. */
export function judged(item: Item, label: Label): Item {
  const state = item.kind === "question" ? "Answered" : "Corrected";
  return { ...item, verdict: label, hasWarning: false, said: label, state };
}
