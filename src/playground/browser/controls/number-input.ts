import { describeRange, type Range } from "../../../base/fields.js";
import { element } from "../../../report/viewer/browser/dom.js";

export interface NumberEvents {
  onValue(value: number): void;
  /** What is wrong with the text, or "" once it is right again. */
  onComplaint(complaint: string): void;
}

/** A field that passes on only the numbers in its range. */
export class NumberInput {
  readonly input: HTMLInputElement;
  private range: Range = { min: 0 };
  private value = 0;

  constructor(
    id: string,
    private readonly name: string,
    private readonly events: NumberEvents,
  ) {
    this.input = element("input", { id, type: "number", oninput: () => this.read() });
  }

  /** Leaves the text alone while it says the same, as "0.10" does on the way to "0.105". */
  show(value: number, range: Range, step = 1): void {
    const { input } = this;
    this.range = range;
    this.value = value;
    input.min = String(range.min);
    input.max = String(range.max ?? "");
    input.step = String(step);
    input.inputMode = range.integer ? "numeric" : "decimal";
    this.complain("");
    if (input.valueAsNumber !== value) input.value = String(value);
  }

  private read(): void {
    const value = this.input.valueAsNumber;
    const { min, max = Infinity, integer } = this.range;
    const isValid = value >= min && value <= max && (!integer || Number.isInteger(value));
    if (isValid) return this.events.onValue(value);
    // On the way to 5000, the page has taken 5, 50 and 500.
    this.complain(`${this.name} must be ${describeRange(this.range)}. The page still uses ${this.value}.`);
  }

  private complain(complaint: string): void {
    this.input.ariaInvalid = String(complaint !== "");
    this.events.onComplaint(complaint);
  }
}
