import type {
  Assessment,
  Label,
  MessageDetail,
  Reason,
  SenderList,
  Status,
} from "../../src/daemon/api/types.js";
import { button, element } from "../dom.js";
import type { Context } from "../host.js";
import type { Item } from "./item.js";

const REASONS_SHOWN = 6;
const QUOTATION = /(?<=“)([^”]+)(?=”)/;

const CAUSES: Record<Assessment["decidedBy"], string | null> = {
  filter: null,
  user: "You gave this verdict yourself.",
  allow: "Your allow list covers it.",
  block: "Your block list covers it.",
  trusted: "It looks like spam, but you know the sender, so it is not moved.",
};

/** Isolates what a sentence quotes, so that words written from right to left cannot reorder the rest. */
function withQuotations(sentence: string): (Node | string)[] {
  return sentence.split(QUOTATION).map((part, at) => (at % 2 ? element("bdi", {}, part) : part));
}

function reasonList(side: Label, reasons: Reason[], strongest: number): HTMLElement {
  const items = reasons.slice(0, REASONS_SHOWN).map(({ kind, text, weight }) => {
    const strength = element("span", { class: "weight" });
    strength.style.width = `${(Math.abs(weight) / strongest) * 100}%`;
    // A sign is a sentence, and is given in full. Any other reason may be a header of any length.
    const words =
      kind === "sign"
        ? element("p", { class: "mail" }, ...withQuotations(text))
        : element("p", { class: "mail clipped", title: `${kind}: ${text}` }, text);
    return element("li", {}, words, strength);
  });
  return element(
    "div",
    { class: side },
    element("h4", {}, side === "spam" ? "For spam" : "Against spam"),
    items.length > 0 ? element("ul", {}, ...items) : element("p", { class: "muted" }, "Nothing"),
  );
}

function reasonsView(assessment: Assessment | null): Node[] {
  if (!assessment) return [element("p", { class: "muted" }, "The reasons are no longer kept.")];
  const { decidedBy, overridden, explanation, reasons, score, ready, signal, verdict } = assessment;
  const sentences = [CAUSES[decidedBy], overridden, ...explanation].filter((each) => each !== null);
  if (sentences.length === 0) sentences.push("Nothing about it stands out.");
  const strongest = Math.max(...[...reasons.for, ...reasons.against].map(({ weight }) => Math.abs(weight)));
  const isWarning = signal === "warning" && verdict === "ham";
  return [
    ...(isWarning ? [element("p", { class: "notice unsure" }, "Be careful: it may imitate someone.")] : []),
    element(
      "ul",
      { class: "sentences" },
      ...sentences.map((sentence) => element("li", { class: "mail" }, ...withQuotations(sentence))),
    ),
    element(
      "details",
      {},
      element("summary", {}, "Details"),
      element(
        "p",
        { class: "muted" },
        `Spam score: ${Math.round(score)} of 100.`,
        !ready && " That is a rough guess, since the filter is still learning.",
      ),
      element(
        "div",
        { class: "weights" },
        reasonList("spam", reasons.for, strongest),
        reasonList("ham", reasons.against, strongest),
      ),
    ),
  ];
}

function previewView(text: string | null): Node {
  if (text === null) return element("p", { class: "muted" }, "The text is no longer kept.");
  if (text.trim() === "") return element("p", { class: "muted" }, "It has no text.");
  const attributes = { class: "preview mail", tabindex: "0", role: "group", "aria-label": "Text" };
  return element("div", attributes, text.trim().replace(/\n\s*\n/g, "\n\n"));
}

function senderButtons({ act, host }: Context, assessment: Assessment | null, address: string): Node[] {
  const outcome = element("span", { class: "muted", role: "status" });
  let current = assessment?.senderList ?? null;
  const names = { allow: "Allow sender", block: "Block sender" };
  const buttons = (["allow", "block"] as const).map((list) =>
    button(names[list], () => toggle(list), { name: list }),
  );
  function show(): void {
    for (const each of buttons) each.ariaPressed = String(each.name === current);
  }
  async function toggle(pressed: SenderList): Promise<void> {
    await act(async () => {
      const { entries } = await host.call("GET /senders", {});
      const hasOwnEntry = entries.some(({ entry }) => entry === address.toLowerCase());
      if (pressed === current && !hasOwnEntry) {
        outcome.textContent = `A wider entry on the ${pressed} list covers this sender. Remove it under Senders.`;
        return;
      }
      const list = pressed === current ? null : pressed;
      await host.call("POST /senders", { address, list });
      current = list;
      show();
      outcome.textContent = list
        ? `New mail from this sender ${list === "allow" ? "stays in the Inbox" : "counts as spam"}.`
        : `The sender is off the ${pressed} list.`;
    });
  }
  show();
  return [...buttons, outcome];
}

/** What a row opens to. */
export function detailView(context: Context, status: Status, item: Item, detail: MessageDetail): Node[] {
  const { host, act } = context;
  const { assessment, text, messageId } = detail;
  const account = status.accounts.find(({ name }) => name === item.account);
  const opener =
    host.openMessage && messageId !== null && account
      ? button("Open message", () => act(async () => host.openMessage?.({ messageId, account })))
      : null;
  return [
    element(
      "div",
      { class: "detail-parts" },
      element("div", { class: "stack" }, element("h4", {}, "Why"), ...reasonsView(assessment)),
      element("div", { class: "stack" }, element("h4", {}, "How it begins"), previewView(text)),
    ),
    element(
      "div",
      { class: "row wrap" },
      opener,
      ...(item.sender.includes("@") ? senderButtons(context, assessment, item.sender) : []),
    ),
  ];
}
