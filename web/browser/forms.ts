import { messageOf } from "../client.js";
import { element, setText } from "../dom.js";

type Control = HTMLInputElement | HTMLSelectElement;
type Part = Node | false | null;

/** An input for names and addresses, which a phone must not correct. */
export function input(attributes: Record<string, string> = {}): HTMLInputElement {
  return element("input", { autocapitalize: "none", spellcheck: "false", required: "", ...attributes });
}

export function select(options: [value: string, label: string][], chosen = ""): HTMLSelectElement {
  const created = element(
    "select",
    {},
    ...options.map(([value, label]) => element("option", { value }, label)),
  );
  created.selectedIndex = Math.max(
    0,
    options.findIndex(([value]) => value === chosen),
  );
  return created;
}

export function field(label: string, control: Control): HTMLElement {
  return element("label", { class: "field" }, element("span", {}, label), control);
}

export function buttons(...parts: Part[]): HTMLElement {
  return element("div", { class: "buttons" }, ...parts);
}

export function folded(summary: string, ...parts: Part[]): HTMLDetailsElement {
  return element(
    "details",
    {},
    element("summary", {}, summary),
    element("div", { class: "stack" }, ...parts),
  );
}

export function outsideLink(href: string, label = href, attributes = {}): Node {
  if (!/^https?:\/\//.test(href)) return new Text(label);
  return element("a", { href, target: "_blank", rel: "noreferrer", ...attributes }, label);
}

/** Spambroom's own advice, with its addresses as links. Never for what a mail server or a message says. */
export function advice(text: string | null): HTMLElement | null {
  if (!text) return null;
  const parts = text
    .split(/(https:\/\/[^\s,]*[^\s,.])/)
    .map((part, at) => (at % 2 ? outsideLink(part) : part));
  return element("p", { class: "notice mail" }, ...parts);
}

export function warning(text: string | null): HTMLElement | null {
  return text ? element("p", { class: "notice unsure mail lines" }, text) : null;
}

interface FormOptions {
  submit: string;
  /** Shown while `onSubmit` runs. */
  working?: string;
  onSubmit(): Promise<unknown>;
  /** Further buttons. */
  others?: Part[];
  error?: string;
}

/** A form that shows its own failure, and cannot be sent twice at once. */
export function form(options: FormOptions, ...parts: Part[]): HTMLFormElement {
  const error = element("p", { class: "notice spam mail lines", role: "alert" }, options.error ?? "");
  const working = element("span", { class: "muted", role: "status" });
  const submit = element("button", { class: "primary" }, options.submit);
  const row = buttons(submit, ...(options.others ?? []), working);
  const created = element("form", { class: "stack" }, ...parts, error, row);
  created.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (submit.ariaDisabled) return;
    submit.ariaDisabled = "true";
    setText(error, "");
    setText(working, options.working ?? "");
    await options.onSubmit().catch((failure: unknown) => setText(error, messageOf(failure)));
    submit.ariaDisabled = null;
    setText(working, "");
  });
  return created;
}
