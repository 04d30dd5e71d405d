import type { Label } from "../../src/daemon/api/types.js";
import { element } from "../dom.js";
import { COMMANDS } from "../words.js";
import type { MessageList } from "./list.js";
import type { Selection } from "./selection.js";

const LEGEND: [string[], string][] = [
  [["j", "k"], "Next, previous"],
  [["x"], "Select"],
  [["Enter"], "Open"],
  [["s"], COMMANDS.spam],
  [["n"], COMMANDS.ham],
  [["u"], "Undo"],
  [["/"], "Search"],
];

export function keyLegend(): HTMLElement {
  const entries = LEGEND.map(([keys, meaning]) =>
    element("span", {}, ...keys.flatMap((key) => [element("kbd", {}, key), " "]), meaning),
  );
  return element("p", { class: "keys muted" }, ...entries);
}

/** Gives the function that ends it. Enter needs no code, since the focus is on the button that opens the row. */
export function listenToKeys(list: MessageList, selection: Selection, search: HTMLInputElement): () => void {
  function step(by: number): void {
    const { rows, focused } = list;
    const row = focused ? rows[rows.indexOf(focused) + by] : rows[0];
    row?.opener.focus({ preventScroll: true });
    row?.opener.scrollIntoView({ block: "nearest" });
  }
  function judge(label: Label): void {
    if (list.selected.length > 0) return void selection.judge(label);
    if (!list.focused) return;
    list.judge(list.focused, label);
    step(1);
  }
  const arrows: Record<string, () => unknown> = { ArrowDown: () => step(1), ArrowUp: () => step(-1) };
  const steps: typeof arrows = { j: () => step(1), k: () => step(-1) };
  const commands: typeof arrows = {
    x: () => list.focused?.checkbox.click(),
    s: () => judge("spam"),
    n: () => judge("ham"),
    u: () => list.verdicts.undo(),
    "/": () => (search.focus(), search.select()),
    Escape: () => list.select(list.rows, false),
  };

  function actionFor({ key, target, repeat }: KeyboardEvent): (() => unknown) | undefined {
    if (!(target instanceof Element) || target.closest("dialog")) return undefined;
    if (target === search) return key === "ArrowDown" || key === "Enter" ? () => step(1) : undefined;
    if (target.matches("select, textarea, input:not([type=checkbox])")) return undefined;
    // The arrows scroll a long text, and a key that is held down must not judge row after row.
    const arrow = target.matches(".preview") ? undefined : arrows[key];
    return arrow ?? steps[key] ?? (repeat ? undefined : commands[key]);
  }
  function onKey(event: KeyboardEvent): void {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    const action = search.offsetParent ? actionFor(event) : undefined;
    if (!action) return;
    event.preventDefault();
    action();
  }
  document.addEventListener("keydown", onKey);
  return () => document.removeEventListener("keydown", onKey);
}
