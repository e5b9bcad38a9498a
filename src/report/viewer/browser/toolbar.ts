// The search field, the buttons, and the words for what is in view.
import { element } from "./dom.js";
import { actionOf } from "./keys.js";
import { printerFor } from "./numbers.js";
import type { State } from "./state.js";
import type { View } from "./view.js";

interface Listeners {
  onLeaveSearch(): void;
  /** Returns whether the help is now shown. */
  onHelp(): boolean;
}

export class Toolbar {
  readonly root: HTMLElement;
  private readonly field = element("input", {
    id: "search",
    type: "search",
    placeholder: "Search",
    ariaLabel: "Search for a task, by its name or its kind",
    autocomplete: "off",
    autocapitalize: "off",
    spellcheck: false,
    oninput: () => this.view.change((state) => this.find(state)),
    onkeydown: (event) => this.onKey(event),
  });
  private readonly count = element("span", { id: "matches", role: "status" });
  private readonly range = element("span", { id: "range" });
  private readonly chain: HTMLButtonElement;

  constructor(
    private readonly view: View,
    private readonly listeners: Listeners,
  ) {
    this.chain = this.button("c", "Chain", "Critical chain");
    this.chain.id = "chain";
    const help: HTMLButtonElement = element(
      "button",
      {
        type: "button",
        className: "viewer-ask",
        title: "Marks and keys",
        ariaLabel: "Marks and keys",
        ariaExpanded: "false",
        onclick: () => (help.ariaExpanded = String(listeners.onHelp())),
      },
      "?",
    );
    this.root = element(
      "div",
      { className: "viewer-bar" },
      this.field,
      this.count,
      this.range,
      this.button("-", "−", "Zoom out"),
      this.button("+", "+", "Zoom in"),
      this.button("0", "All", "Show all"),
      this.chain,
      view.isCompact && help,
    );
  }

  show(state: State): void {
    if (this.field.value !== state.query) this.field.value = state.query;
    // A screen reader repeats a status whenever it is written.
    const count = countText(state);
    if (this.count.textContent !== count) this.count.textContent = count;
    this.range.textContent = rangeText(state);
    this.chain.ariaPressed = String(state.showsChain);
  }

  focusSearch(): void {
    this.field.focus();
    this.field.select();
  }

  private button(key: string, text: string, name: string): HTMLButtonElement {
    const onclick = (): void => this.view.change(actionOf(key)!);
    return element("button", { type: "button", title: `${name} (${key})`, ariaLabel: name, onclick }, text);
  }

  /** While many tasks match, the view stays wide enough to show them. */
  private find(state: State): void {
    state.search(this.field.value);
    const first = state.matches.at(0);
    const isNamed = first !== undefined && state.data.ids[first] === state.query.trim();
    state.selectTask(first, isNamed || state.matches.length === 1);
  }

  private onKey(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === "Enter") this.view.change((state) => nextMatch(state, event.shiftKey ? -1 : 1));
    if (event.key !== "Escape") return;
    event.preventDefault();
    this.view.change((state) => state.search(""));
    this.listeners.onLeaveSearch();
  }
}

function nextMatch(state: State, by: number): void {
  const { matches, pickedTask } = state;
  if (matches.length === 0) return;
  const place = matches.indexOf(pickedTask ?? -1);
  state.selectTask(matches.at(place < 0 ? 0 : (place + by) % matches.length), true);
}

function countText({ query, matches, pickedTask }: State): string {
  if (query.trim() === "") return "";
  if (matches.length === 0) return "no such task";
  const place = matches.indexOf(pickedTask ?? -1);
  return place < 0 ? `${matches.length} found` : `${place + 1} of ${matches.length}`;
}

function rangeText({ time, lanes, data }: State): string {
  const ends = [time.from, time.to].map((end) => data.tickAtOrigin + end);
  const [from, to] = ends.map(printerFor(ends, 6));
  return `time ${from} to ${to}, processors ${Math.floor(lanes.from) + 1} to ${Math.min(lanes.end, Math.ceil(lanes.to))}`;
}
