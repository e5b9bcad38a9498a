import { within } from "./errors.js";
import { asChoice, asNumber, asObject, asText, child, type Range } from "./fields.js";
import { compileFormula } from "./formula.js";
import { pow } from "./math/pow.js";
import { isBelow } from "./tolerance.js";

export type LawJson =
  | { type: "power"; d: number }
  | { type: "amdahl"; s: number }
  | { type: "roofline"; limit: number }
  | { type: "communication"; c: number }
  | { type: "formula"; expression: string };

export type LawType = LawJson["type"];

/** How a task's time depends on its processors, up to the task's scale. Immutable, so tasks can share one. */
export interface Law {
  readonly json: LawJson | { type: "table"; times: readonly number[] };
  /** p(l) / p(1); a table gives p(l) itself. */
  at(l: number): number;
  /** The fewest processors, up to `limit`, that give the least time. */
  fastest(limit: number): number;
  /** Only for a table, which holds times and not proportions. */
  mapTimes?(convert: (time: number) => number): Law;
}

export class PowerLaw implements Law {
  constructor(readonly d: number) {
    Object.freeze(this);
  }
  get json(): LawJson {
    return { type: "power", d: this.d };
  }
  at(l: number): number {
    return l === 1 ? 1 : pow(l, -this.d);
  }
  fastest(limit: number): number {
    return this.d > 0 ? limit : 1;
  }
}

export class AmdahlLaw implements Law {
  constructor(readonly s: number) {
    Object.freeze(this);
  }
  get json(): LawJson {
    return { type: "amdahl", s: this.s };
  }
  at(l: number): number {
    return l === 1 ? 1 : this.s + (1 - this.s) / l;
  }
  fastest(limit: number): number {
    return this.s < 1 ? limit : 1;
  }
}

export class RooflineLaw implements Law {
  constructor(readonly limit: number) {
    Object.freeze(this);
  }
  get json(): LawJson {
    return { type: "roofline", limit: this.limit };
  }
  at(l: number): number {
    return 1 / Math.min(l, this.limit);
  }
  fastest(limit: number): number {
    return Math.min(limit, this.limit);
  }
}

export class CommunicationLaw implements Law {
  constructor(readonly c: number) {
    Object.freeze(this);
  }
  get json(): LawJson {
    return { type: "communication", c: this.c };
  }
  at(l: number): number {
    return 1 / l + this.c * (l - 1);
  }
  fastest(limit: number): number {
    const near = Math.max(1, Math.min(limit, Math.floor(1 / Math.sqrt(this.c))));
    return near < limit && isBelow(this.c * near * (near + 1), 1) ? near + 1 : near;
  }
}

/** A law of no known shape, whose fastest size has to be looked for. */
export abstract class ScannedLaw implements Law {
  abstract readonly json: Law["json"];
  /** From this size on the time stays the same. */
  abstract readonly lastSize: number;
  readonly #fastestUpTo: number[] = [1, 1];

  abstract at(l: number): number;

  fastest(limit: number): number {
    const known = this.#fastestUpTo;
    const last = Math.min(limit, this.lastSize);
    for (let l = known.length; l <= last; l++)
      known.push(isBelow(this.at(l), this.at(known[l - 1])) ? l : known[l - 1]);
    return known[last];
  }
}

export class TableLaw extends ScannedLaw {
  readonly json: Law["json"];
  readonly lastSize: number;
  readonly #times: readonly number[];

  constructor(times: readonly number[]) {
    super();
    this.#times = times;
    this.lastSize = times.length;
    this.json = Object.freeze({ type: "table", times: Object.freeze([...times]) });
    Object.freeze(this);
  }
  at(l: number): number {
    return this.#times[Math.min(l, this.lastSize) - 1];
  }
  mapTimes(convert: (time: number) => number): Law {
    return new TableLaw(this.#times.map(convert));
  }
}

export class FormulaLaw extends ScannedLaw {
  readonly json: LawJson;
  readonly lastSize = Infinity;
  readonly #evaluate: (l: number) => number;
  readonly #values = new Map<number, number>();
  readonly #unit: number;

  constructor(expression: string) {
    super();
    this.json = Object.freeze({ type: "formula", expression });
    const formula = compileFormula(expression);
    this.#evaluate = (l) => formula([l]);
    // Dividing by the first value keeps a task's `time` equal to p(1). A bad first value is left for the instance to report.
    this.#unit = Math.abs(this.#evaluate(1));
    Object.freeze(this);
  }
  at(l: number): number {
    let value = this.#values.get(l);
    if (value === undefined) this.#values.set(l, (value = this.#evaluate(l) / this.#unit));
    return value;
  }
}

interface NumericLaw {
  readonly parameter: string;
  readonly range: Range;
  create(value: number): Law;
}

export const NUMERIC_LAWS: Record<Exclude<LawType, "formula">, NumericLaw> = {
  power: { parameter: "d", range: { min: 0, max: 1 }, create: (d) => new PowerLaw(d) },
  amdahl: { parameter: "s", range: { min: 0, max: 1 }, create: (s) => new AmdahlLaw(s) },
  roofline: { parameter: "limit", range: { min: 1, integer: true }, create: (limit) => new RooflineLaw(limit) },
  communication: { parameter: "c", range: { min: 0, max: 1e6 }, create: (c) => new CommunicationLaw(c) },
};

export const LAW_TYPES = [...Object.keys(NUMERIC_LAWS), "formula"] as LawType[];

/** For tasks that are given no law. */
export const DEFAULT_LAW = { type: "power", d: 0.5 } as const;

export function lawParameter(type: LawType): string {
  return type === "formula" ? "expression" : NUMERIC_LAWS[type].parameter;
}

/** Checks the shape `{ type, <its one parameter> }`, and leaves the parameter's value to the caller. */
export function splitLaw(json: unknown, place: string): { type: LawType; value: unknown; valuePlace: string } {
  const fields = asObject(json, place);
  if (fields.type === undefined) asObject(json, place, ["type", ...LAW_TYPES.map(lawParameter)]);
  const type = asChoice(fields.type, child(place, "type"), "law", LAW_TYPES);
  const parameter = lawParameter(type);
  asObject(json, place, ["type", parameter]);
  return { type, value: fields[parameter], valuePlace: child(place, parameter) };
}

const formulas = new Map<string, Law>();

export function parseLaw(json: unknown, place: string): Law {
  const { type, value, valuePlace } = splitLaw(json, place);
  if (type !== "formula") return NUMERIC_LAWS[type].create(asNumber(value, valuePlace, NUMERIC_LAWS[type].range));
  const expression = asText(value, valuePlace);
  const law = formulas.get(expression) ?? within(valuePlace, () => new FormulaLaw(expression));
  formulas.set(expression, law);
  return law;
}
