import type { Signal } from "../../src/daemon/api/types.js";
import { messageOf, problemOf } from "../../web/client.js";
import { call, hasNoAccount } from "../shared/api.js";
import { chosenIn, readMessage } from "../shared/messages.js";
import { text } from "../shared/strings.js";
import { summaryOf } from "../shared/summary.js";

/** Dark enough for white text, in either theme. */
const COLORS: Record<Signal, string> = {
  spam: "#DC2626",
  warning: "#B45309",
  good: "#15803D",
  neutral: "#52525B",
};

interface Face {
  label: string;
  title: string;
  badge: string;
  color: string;
}

const BLANK: Face = { label: "Spambroom", title: "Spambroom", badge: "", color: COLORS.neutral };
const UNSWEPT: Face = {
  label: text("unswept"),
  title: text("buttonTitle_unswept"),
  badge: "!",
  color: COLORS.neutral,
};

/** The latest request of each tab, so that a slow answer never lands on another message. */
const latest = new Map<number, { messageId: number }>();

async function faceOf(message: MessageHeader): Promise<Face> {
  if (await hasNoAccount()) return UNSWEPT;
  const content = await readMessage(message);
  const isSwept = content.account !== null;
  const { signal, headline, state, score, mark } = summaryOf(await call("POST /assess", content), isSwept);
  if (!isSwept && signal === "neutral") return UNSWEPT;
  const face = { badge: String(score ?? mark), color: COLORS[signal] };
  if (!isSwept) return { ...UNSWEPT, ...face, label: text("buttonLabelUnswept", headline) };
  const title = score === null ? text("buttonTitleUnscored", headline) : text("buttonTitle", headline, score);
  return { ...face, label: state, title };
}

function faceOfError(error: unknown): Face {
  const problem = problemOf(error);
  const title = problem === "other" ? messageOf(error) : text(`buttonTitle_${problem}`);
  return { label: text(`buttonLabel_${problem}`), title, badge: "!", color: COLORS.neutral };
}

async function paint(tabId: number, { label, title, badge, color }: Face): Promise<void> {
  const button = messenger.messageDisplayAction;
  // These fail only if the tab has been closed.
  await Promise.allSettled([
    button.setBadgeBackgroundColor({ tabId, color }),
    button.setLabel({ tabId, label }),
    button.setTitle({ tabId, title }),
    button.setBadgeText({ tabId, text: badge }),
  ]);
}

async function showScore(tabId: number, message: MessageHeader): Promise<void> {
  const isAnother = latest.get(tabId)?.messageId !== message.id;
  const request = { messageId: message.id };
  latest.set(tabId, request);
  const answer = faceOf(message).catch(faceOfError);
  if (isAnother) void paint(tabId, BLANK);
  const face = await answer;
  if (latest.get(tabId) === request) await paint(tabId, face);
}

function onChosen(tab: Tab, { messages: [message, another] }: MessageList): void {
  if (!message || another) latest.delete(tab.id);
  else if (latest.get(tab.id)?.messageId !== message.id) void showScore(tab.id, message);
}

export async function refreshButtons(): Promise<void> {
  const tabs = await messenger.tabs.query({});
  await Promise.allSettled(
    tabs.map(async (tab) => {
      const [message, another] = await chosenIn(tab);
      if (message && !another) await showScore(tab.id, message);
    }),
  );
}

export function followOpenedMessages(): void {
  // The selection changes well before the message is drawn, so scoring runs alongside the drawing.
  messenger.mailTabs.onSelectedMessagesChanged.addListener(onChosen);
  messenger.messageDisplay.onMessagesDisplayed.addListener(onChosen);
  messenger.tabs.onRemoved.addListener((tabId) => latest.delete(tabId));
}
