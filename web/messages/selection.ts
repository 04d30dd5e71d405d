import type { Label } from "../../src/daemon/api/types.js";
import { button, element, setText } from "../dom.js";
import type { Context } from "../host.js";
import { COMMANDS } from "../words.js";
import type { Item } from "./item.js";
import type { MessageList } from "./list.js";

/** The messages on the list's other pages. */
export interface Beyond {
  /** How many there are on all pages. */
  total(): number;
  fetchAll(): Promise<Item[]>;
}

/** "Select all", and the bar that gives one verdict on all that is selected. */
export class Selection {
  readonly selectAll: HTMLElement;
  readonly bar: HTMLElement;
  private readonly checkbox = element("input", { type: "checkbox" });
  private readonly count = element("span", { role: "status" });
  private readonly widener = button("", () => this.widen(), { class: "link" });
  /** Fixed when the user selects all pages, so that mail that comes later gets no verdict unseen. */
  private everything: Item[] | undefined;

  constructor(
    private readonly context: Context,
    private readonly list: MessageList,
    private readonly beyond: Beyond,
  ) {
    this.checkbox.addEventListener("change", () => list.select(list.rows, this.checkbox.checked));
    this.selectAll = element("label", { class: "select-all row" }, this.checkbox, "Select all");
    const commands = (["spam", "ham"] as const).map((label) =>
      button(COMMANDS[label], () => this.judge(label)),
    );
    this.bar = element(
      "div",
      { class: "selection row wrap", role: "group", "aria-label": "Selected messages", hidden: "" },
      element("p", { class: "grow row" }, this.count, this.widener),
      element(
        "div",
        { class: "row" },
        ...commands,
        button("×", () => list.select(list.rows, false), { class: "close", "aria-label": "Select none" }),
      ),
    );
  }

  update(): void {
    const { rows, selected } = this.list;
    const isAll = selected.length > 0 && selected.length === rows.length;
    if (!isAll) this.everything = undefined;
    this.checkbox.checked = isAll;
    this.checkbox.indeterminate = selected.length > 0 && !isAll;
    this.selectAll.hidden = rows.length === 0;
    this.bar.hidden = selected.length === 0;
    setText(this.count, `${(this.everything ?? selected).length.toLocaleString("en")} selected`);
    this.widener.hidden = !isAll || this.everything !== undefined || this.beyond.total() <= rows.length;
    setText(this.widener, `Select all ${this.beyond.total().toLocaleString("en")}`);
  }

  async judge(label: Label): Promise<void> {
    const { list } = this;
    const items = this.everything ?? list.selected.map(({ item }) => item);
    if (!(await list.verdicts.confirm(items, label))) return;
    const first = list.selected[0];
    list.select(list.rows, false);
    first?.opener.focus({ preventScroll: true });
    await list.verdicts.give(items, label, () => list.startAfresh());
  }

  private async widen(): Promise<void> {
    await this.context.act(async () => {
      this.everything = await this.beyond.fetchAll();
      this.update();
    });
  }
}
