// Chooses the built-in policies that the user's runs against.
import { element } from "../../../report/viewer/browser/dom.js";
import type { PolicyOffer } from "../../offers.js";
import { MOST } from "../../setup.js";
import { swatch } from "../ui.js";

export class RivalPicker {
  readonly root: HTMLElement;
  private readonly summary = element("summary", { id: "rivals" });
  private readonly boxes = new Map<string, HTMLInputElement>();
  private chosen: readonly string[] = [];

  constructor(
    policies: readonly PolicyOffer[],
    private readonly onChange: (rivals: string[]) => void,
  ) {
    const limit = element("p", { className: "soft" }, `Choose up to ${MOST.rivals}.`);
    const options = policies.map((policy) => this.option(policy));
    const list = element("div", { className: "menu", role: "group", ariaLabel: "Rivals" }, limit, ...options);
    const dropdown = element("details", { className: "dropdown" }, this.summary, list);
    this.root = element("div", { className: "field rivals" }, element("span", {}, "Rivals"), dropdown);
  }

  show(rivals: readonly string[]): void {
    this.chosen = rivals;
    this.summary.textContent = rivals.join(", ") || "None";
    this.summary.ariaLabel = `Rivals: ${this.summary.textContent}`;
    for (const [name, box] of this.boxes) {
      box.checked = rivals.includes(name);
      box.disabled = !box.checked && rivals.length >= MOST.rivals;
    }
  }

  private option({ name, summary, colour, isSlow }: PolicyOffer): HTMLElement {
    const box = element("input", { type: "checkbox", value: name });
    box.onchange = () => {
      const others = this.chosen.filter((rival) => rival !== name);
      this.onChange(box.checked ? [...others, name] : others);
    };
    this.boxes.set(name, box);
    const title = element("strong", {}, swatch(colour), name, isSlow && element("small", {}, " slow"));
    return element("label", {}, box, element("span", {}, title, element("small", {}, summary)));
  }
}
