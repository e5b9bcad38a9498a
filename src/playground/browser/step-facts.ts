import { element, type Child } from "../../report/viewer/browser/dom.js";
import { needlessPrefix } from "../../report/text/common-prefix.js";
import { shorten } from "../../report/text/escape.js";
import type { Fact, Item, Sentence } from "../step-words.js";

/** Until it is opened, a list is cut after a character for so many pixels of the width. On a desktop that is a line. */
const PIXELS_PER_CHARACTER = 12;
/** An opened list grows by so many items at a time. */
const BATCH = 500;
const NAME_CHARACTERS = 40;

/** What is said of one event. A task's name is a button that picks it. */
export class StepFacts {
  readonly element = element("dl", { className: "stepper-facts", hidden: true });
  private names: readonly string[] = [];
  private prefix = "";

  constructor(private readonly onPick: (task: number) => void) {}

  show(facts: readonly Fact[], names: readonly string[]): void {
    this.names = names;
    this.prefix = needlessPrefix(names);
    this.element.hidden = facts.length === 0;
    this.element.replaceChildren(...facts.flatMap((fact) => this.row(fact)));
  }

  private row({ heading, sentences, isWrong }: Fact): HTMLElement[] {
    const className = isWrong ? "stepper-wrong" : "";
    const said = sentences.flatMap((sentence) => [this.sentence(sentence), " "]);
    return [element("dt", { className }, heading), element("dd", { className }, ...said)];
  }

  private sentence({ lead, items = [], tail }: Sentence): HTMLElement {
    return element("span", {}, lead, this.list(items, 0, this.briefCount(items)), tail);
  }

  private briefCount(items: readonly Item[]): number {
    const room = this.element.clientWidth / PIXELS_PER_CHARACTER;
    let count = 0;
    for (let characters = 0; count < items.length && characters <= room; count++) {
      const { task, text = "" } = items[count];
      characters += `${task === undefined ? "" : this.nameOf(task)}${text}, `.length;
    }
    // One more item takes no more room than the button that would hide it.
    return count + 1 === items.length ? items.length : count;
  }

  /** The items from `first` up to `end`, and a button that gives way to those after them. */
  private list(items: readonly Item[], first: number, end: number): HTMLElement {
    const shown = items
      .slice(first, end)
      .flatMap((item, index): Child[] => [first + index > 0 && ", ", this.item(item)]);
    const list = element("span", { tabIndex: first > 0 ? -1 : undefined }, ...shown);
    if (end >= items.length) return list;
    const more = element("button", { type: "button", className: "stepper-more" }, `${items.length - end} more`);
    const offer = element("span", {}, " and ", more);
    more.onclick = () => {
      const rest = this.list(items, end, end + BATCH);
      offer.replaceWith(rest);
      (rest.querySelector("button") ?? rest).focus();
    };
    list.append(offer);
    return list;
  }

  private item({ task, text }: Item): HTMLElement {
    return element("span", { className: "stepper-item" }, task !== undefined && this.button(task), text);
  }

  private button(task: number): HTMLElement {
    const title = this.names[task];
    const onclick = (): void => this.onPick(task);
    return element("button", { type: "button", className: "stepper-task", title, onclick }, this.nameOf(task));
  }

  private nameOf(task: number): string {
    return shorten(this.names[task].slice(this.prefix.length), NAME_CHARACTERS);
  }
}
