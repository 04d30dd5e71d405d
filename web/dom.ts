// Pages are built only from elements and text nodes, so that nothing from a message is ever read as markup.

type Child = Node | string | false | null;

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const created = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) created.setAttribute(name, value);
  created.append(...children.filter((child) => child !== false && child !== null));
  return created;
}

export function button(label: string, onClick: () => unknown, attributes = {}): HTMLButtonElement {
  const created = element("button", { type: "button", ...attributes }, label);
  created.addEventListener("click", onClick);
  return created;
}

export function byId<Found extends HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

/** Leaves equal text alone, since a screen reader announces every change in a live region. */
export function setText(target: HTMLElement, content: string): void {
  if (target.textContent !== content) target.textContent = content;
}

const drawn = new WeakMap<HTMLElement, string>();

/** Redraws only when the data differs, so that polling does not take the keyboard's focus away. */
export function draw<Data>(target: HTMLElement, data: Data, content: (data: Data) => Node[]): void {
  const key = JSON.stringify(data);
  if (drawn.get(target) === key) return;
  drawn.set(target, key);
  const hadFocus = target.contains(document.activeElement);
  target.replaceChildren(...content(data));
  if (!hadFocus) return;
  target.tabIndex = -1;
  target.focus({ preventScroll: true });
}

let ids = 0;

/** For an element that another one refers to. */
export function newId(): string {
  return `part-${++ids}`;
}

/** `options` gives each value its label. */
export function dropDown(attributes: Record<string, string>, options: [string, string][]): HTMLSelectElement {
  return element(
    "select",
    attributes,
    ...options.map(([value, label]) => element("option", { value }, label)),
  );
}

/** Makes `children` the children of `parent`. Those that stay are not taken out, which would cost them the focus. */
export function arrange(parent: HTMLElement, children: HTMLElement[]): void {
  const wanted = new Set<Element>(children);
  for (const child of [...parent.children]) if (!wanted.has(child)) child.remove();
  for (const [at, child] of children.entries()) {
    if (parent.children[at] !== child) parent.insertBefore(child, parent.children[at] ?? null);
  }
}
