import { element } from "./dom.js";

/** The details follow the pointer, so no more than this is built unasked. */
const MOST_AT_ONCE = 200;

/** Fills `holder` with the items. Of very many it takes the first, and returns a button that adds the rest. */
export function fillWith<Item>(
  holder: HTMLElement,
  items: readonly Item[],
  make: (item: Item) => HTMLElement,
): HTMLElement | undefined {
  holder.append(...items.slice(0, MOST_AT_ONCE).map(make));
  if (items.length <= MOST_AT_ONCE) return undefined;
  const onclick = (): void => {
    for (const item of items.slice(MOST_AT_ONCE)) holder.append(make(item));
    const firstNew = holder.children[MOST_AT_ONCE] as HTMLElement;
    if (firstNew.tabIndex < 0) firstNew.tabIndex = -1;
    firstNew.focus();
    button.remove();
  };
  const button = element("button", { type: "button", className: "viewer-more", onclick }, `Show all ${items.length}`);
  return button;
}
