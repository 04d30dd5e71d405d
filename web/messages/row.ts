import type { Label, MessageDetail, Status } from "../../src/daemon/api/types.js";
import { messageOf } from "../client.js";
import { button, draw, element, newId, setText } from "../dom.js";
import type { Context } from "../host.js";
import { timeOrDate } from "../time.js";
import { accountLabel, COMMANDS, VERDICT_NAMES, WARNING_SIGNS } from "../words.js";
import { detailView } from "./detail.js";
import type { Item } from "./item.js";

/** What a row needs from its list. */
export interface RowOwner {
  context: Context;
  status: Status;
  judge(row: Row, label: Label): void;
  /** Left out where rows cannot be selected. */
  select?(row: Row, isRange: boolean): void;
}

/** One message in a list. Its elements last as long as it does, so that an update takes nothing from the user. */
export class Row {
  readonly root: HTMLElement;
  readonly opener: HTMLElement;
  readonly checkbox = element("input", { type: "checkbox" });
  private readonly verdict = element("span");
  private readonly state = element("span", { class: "mail clipped" });
  private readonly time = element("time");
  private readonly detail = element("div", { class: "detail stack", hidden: "" });
  private readonly commands: HTMLButtonElement[];

  constructor(
    private readonly owner: RowOwner,
    public item: Item,
  ) {
    const { senderName, sender, beginning, account } = item;
    const subject = item.subject.trim() || "(no subject)";
    const subjectId = newId();
    this.checkbox.ariaLabel = `Select: ${subject}`;
    this.checkbox.addEventListener("click", ({ shiftKey }) => owner.select?.(this, shiftKey));
    this.opener = element(
      "button",
      { type: "button", class: "opener", "aria-expanded": "false" },
      element("span", { id: subjectId, class: "subject mail clipped", dir: "auto" }, subject),
      // The address comes first, since a long name could push it out of sight, and a name can claim anything.
      element(
        "span",
        { class: "sender muted clipped" },
        element("bdi", {}, sender || "(no sender)"),
        senderName !== "" &&
          senderName !== sender &&
          element("span", {}, " · ", element("bdi", {}, senderName)),
      ),
      beginning !== "" && element("span", { class: "beginning muted mail clipped", dir: "auto" }, beginning),
      element(
        "span",
        { class: "facts muted" },
        this.verdict,
        this.state,
        owner.status.accounts.length > 1 &&
          element("span", { class: "clipped" }, accountLabel(owner.status.accounts, account)),
        this.time,
      ),
    );
    this.opener.addEventListener("click", () => this.toggle());
    this.commands = (["spam", "ham"] as const).map((label) =>
      button(COMMANDS[label], () => owner.judge(this, label), { name: label, "aria-describedby": subjectId }),
    );
    this.root = element(
      "li",
      { class: "message" },
      owner.select ? element("label", { class: "selector" }, this.checkbox) : null,
      this.opener,
      element("div", { class: "commands row" }, ...this.commands),
      this.detail,
    );
    this.show(item);
  }

  get isOpen(): boolean {
    return !this.detail.hidden;
  }

  show(item: Item): void {
    const hasChanged = item.said !== this.item.said;
    this.item = item;
    this.verdict.className = `verdict ${item.hasWarning ? "unsure" : (item.verdict ?? "")}`;
    setText(this.verdict, item.hasWarning ? WARNING_SIGNS : item.verdict ? VERDICT_NAMES[item.verdict] : "");
    setText(this.state, item.state);
    this.time.dateTime = item.at;
    setText(this.time, timeOrDate(item.at));
    this.root.classList.toggle("judged", item.said !== null);
    for (const command of this.commands) command.ariaDisabled = String(command.name === item.said);
    if (hasChanged && this.isOpen) void this.load();
  }

  toggle(): void {
    this.detail.hidden = this.isOpen;
    this.opener.ariaExpanded = String(this.isOpen);
    if (!this.isOpen) return;
    if (!this.detail.hasChildNodes()) this.say("Loading…");
    void this.load();
  }

  private say(sentence: string): void {
    draw(this.detail, sentence, () => [element("p", { class: "muted mail" }, sentence)]);
  }

  private async load(): Promise<void> {
    const { context, status } = this.owner;
    const { item } = this;
    try {
      const detail: MessageDetail = await (item.kind === "message"
        ? context.host.call("GET /messages/detail", { account: item.account, id: item.id })
        : context.host.call("GET /questions/detail", { account: item.account, id: item.id }));
      const wasUnfolded = this.detail.querySelector("details[open]") !== null;
      draw(this.detail, detail, () => detailView(context, status, item, detail));
      this.detail.querySelector("details")?.toggleAttribute("open", wasUnfolded);
    } catch (error) {
      this.say(messageOf(error));
    }
  }
}
