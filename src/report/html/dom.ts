/// <reference lib="dom" />
/// <reference lib="dom.iterable" />

export type Child = Node | string;

/** Strings become text nodes, so nothing from a user's project is ever read as markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string = "",
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  for (const child of children) made.append(child);
  return made;
}

export function button(label: string, onClick: () => void): HTMLButtonElement {
  return Object.assign(element("button", "", label), { type: "button", onclick: onClick });
}

export function byId<Element extends HTMLElement>(id: string): Element {
  return document.getElementById(id) as Element;
}

/** Shows a few items at once, and a button for more. */
export function appendInBatches<Item>(
  parent: HTMLElement,
  items: readonly Item[],
  size: number,
  render: (item: Item) => Node,
): void {
  for (const item of items.slice(0, size)) parent.append(render(item));
  if (items.length <= size) return;
  const more = button(`Show more (${items.length - size} left)`, () => {
    const hadFocus = document.activeElement === more;
    more.remove();
    appendInBatches(parent, items.slice(size), size, render);
    if (hadFocus) parent.querySelector<HTMLElement>(":scope > button")?.focus({ preventScroll: true });
  });
  parent.append(more);
}
