// The small parts that the page's panels share.
import { element, type Child } from "../../report/viewer/browser/dom.js";

export function button(label: string, onclick: () => void, className = ""): HTMLButtonElement {
  return element("button", { type: "button", className, onclick }, label);
}

/** The label wraps the control, so no ids are needed. */
export function field(label: Child, control: HTMLElement, className = ""): HTMLLabelElement {
  return element("label", { className: `field ${className}` }, element("span", {}, label), control);
}

export function swatch(colour: string): HTMLElement {
  const mark = element("span", { className: "swatch" });
  mark.style.backgroundColor = colour;
  return mark;
}

export function textList(className: string, items: readonly string[]): HTMLUListElement {
  return element("ul", { className }, ...items.map((item) => element("li", {}, item)));
}

/** Our messages begin in lower case, to follow a place. A symbol such as p, or a file's name, stays as it is. */
export function asSentence(message: string): string {
  const capital = message.replace(/^(a(?= )|[a-z](?=[a-z]+[ ,]))/, (letter) => letter.toUpperCase());
  return /[.?!]$/.test(capital) ? capital : `${capital}.`;
}

export function download(name: string, content: string | Uint8Array<ArrayBuffer>): void {
  // A browser saves bytes of an unknown type under the name as it is, and never opens them.
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** A modal dialog, which leaves the document when it is closed. */
export function openDialog(title: string, ...content: Child[]): HTMLDialogElement {
  const dialog = element("dialog", { ariaLabel: title, onclose: () => dialog.remove() });
  const close = button("Close", () => dialog.close(), "quiet");
  dialog.append(element("div", {}, element("header", {}, element("h2", {}, title), close), ...content));
  // Only a press on the backdrop has the dialog itself as its target.
  dialog.onmousedown = ({ target }) => {
    if (target === dialog) dialog.close();
  };
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}
