import type { Label, Status } from "../../src/daemon/api/types.js";
import { arrange, button, element, setText } from "../dom.js";
import type { Context } from "../host.js";
import { type Item, judged } from "./item.js";
import { isPointerNear } from "./pointer.js";
import { Row, type RowOwner } from "./row.js";
import { Verdicts } from "./verdicts.js";

/** The status is polled fast during a training, and the daemon scores every row that it lists. */
const REST_MS = 1500;

interface Options {
  /** Where the rows of each kind go. */
  holderOf(item: Item): HTMLElement;
  holders: HTMLElement[];
  /** Makes the rows selectable, and is called whenever rows or their selection change. */
  onSelection?(): void;
  /** An item has taken the user's verdict, or has lost it again. */
  onVerdict?(item: Item): void;
}

/**
 * Rows that follow the daemon without getting in the user's way. What a row says is always updated in place. Rows
 * come and go only while nobody is working in the list, and otherwise `updater` offers that.
 */
export class MessageList {
  rows: Row[] = [];
  readonly verdicts: Verdicts;
  readonly updater = button("", () => this.rearrange(), { class: "link updater", hidden: "" });
  /** Called after rows have come or gone. */
  onArranged?: () => void;
  private readonly owner: RowOwner;
  private latest: Item[] = [];
  private anchor: Row | undefined;
  private mustRearrange = true;
  /** Goes up with each change, so that an answer that was asked for before it is known as stale. */
  private generation = 0;
  private loaded = { generation: -1, at: 0 };

  constructor(
    context: Context,
    status: Status,
    private readonly options: Options,
  ) {
    this.owner = {
      context,
      status,
      judge: (row, label) => this.judge(row, label),
      select: options.onSelection && ((row, isRange) => this.ticked(row, isRange)),
    };
    this.verdicts = new Verdicts(context, {
      given: (items, label) => this.change(items.map((item) => judged(item, label))),
      undone: (items) => {
        this.change(items);
        if (items.some(({ key }) => !this.rowOf(key))) this.startAfresh();
      },
    });
  }

  get selected(): Row[] {
    return this.rows.filter(({ checkbox }) => checkbox.checked);
  }

  get focused(): Row | undefined {
    return this.rows.find(({ root }) => root.contains(document.activeElement));
  }

  /** `fetch` gives the items, with a function that shows whatever else came with them. */
  async load(status: Status, fetch: () => Promise<{ items: Item[]; show?(): void }>): Promise<void> {
    this.owner.status = status;
    const generation = this.generation;
    if (generation === this.loaded.generation && performance.now() - this.loaded.at < REST_MS) return;
    const { items, show } = await fetch();
    if (generation !== this.generation) return;
    // An answer that this one has overtaken is stale too.
    this.loaded = { generation: ++this.generation, at: performance.now() };
    this.latest = items;
    show?.();
    for (const item of items) this.rowOf(item.key)?.show(item);
    if (this.mustRearrange || !this.isInUse()) return this.rearrange();
    const fresh = items.filter(({ key }) => !this.rowOf(key)).length;
    setText(this.updater, fresh > 0 ? `Show ${fresh} new` : "Update the list");
    this.updater.hidden = fresh === 0 && items.length === this.rows.length;
  }

  /** The user has asked for other rows, so the next ones that are loaded are shown at once. */
  startAfresh(): void {
    this.generation++;
    this.mustRearrange = true;
  }

  judge(row: Row, label: Label): void {
    const before = row.item;
    if (before.said === label || row.root.ariaBusy) return;
    row.root.ariaBusy = "true";
    void this.verdicts.give([before], label, () => (row.root.ariaBusy = null));
  }

  select(rows: Row[], isSelected: boolean): void {
    for (const { checkbox } of rows) checkbox.checked = isSelected;
    this.options.onSelection?.();
  }

  private ticked(row: Row, isRange: boolean): void {
    const from = isRange && this.anchor ? this.rows.indexOf(this.anchor) : -1;
    const to = this.rows.indexOf(row);
    const range = from < 0 ? [row] : this.rows.slice(Math.min(from, to), Math.max(from, to) + 1);
    this.anchor = row;
    this.select(range, row.checkbox.checked);
  }

  private rowOf(key: string): Row | undefined {
    return this.rows.find(({ item }) => item.key === key);
  }

  private change(items: Item[]): void {
    this.generation++;
    for (const item of items) {
      this.rowOf(item.key)?.show(item);
      this.options.onVerdict?.(item);
    }
  }

  private isInUse(): boolean {
    const { holders } = this.options;
    const isScrolledInto = holders.some((holder) => holder.getBoundingClientRect().top < 0);
    const isBusy = ({ isOpen, checkbox }: Row): boolean => isOpen || checkbox.checked;
    if (this.rows.length === 0) return false;
    return isScrolledInto || isPointerNear(holders) || this.focused !== undefined || this.rows.some(isBusy);
  }

  private rearrange(): void {
    const { holders, holderOf, onSelection } = this.options;
    const hadFocus = this.focused !== undefined || document.activeElement === this.updater;
    this.mustRearrange = false;
    this.updater.hidden = true;
    this.rows = this.latest.map((item) => this.rowOf(item.key) ?? new Row(this.owner, item));
    for (const holder of holders) {
      const rows = this.rows.filter(({ item }) => holderOf(item) === holder);
      arrange(
        holder,
        rows.map(({ root }) => root),
      );
    }
    this.onArranged?.();
    onSelection?.();
    if (hadFocus && !this.focused) this.rows[0]?.opener.focus({ preventScroll: true });
  }
}

export function rowHolder(label: string, kind = ""): HTMLElement {
  return element("ul", { class: `messages ${kind}`, "aria-label": label });
}
