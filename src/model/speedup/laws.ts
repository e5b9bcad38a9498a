import { pow } from "../../base/math/pow.js";
import { isBelow } from "../../base/tolerance.js";
import type { Formula } from "./formula.js";

/** How a task's time p(l) depends on its processor count l. */
export type LawJson =
  | {
      /** p(l) = p(1)·l^(−d). */
      type: "power";
      /** The exponent, from 0 to 1. */
      d: number;
    }
  | {
      /** p(l) = p(1)·(s + (1 − s)/l). */
      type: "amdahl";
      /** The sequential share of the task. */
      s: number;
    }
  | {
      /** p(l) = p(1) / min(l, limit). */
      type: "roofline";
      /** The most processors that the task gains from. */
      limit: number;
    }
  | {
      /** p(l) = p(1)·(1/l + c·(l − 1)). */
      type: "communication";
      /** What each further processor costs, as a share of p(1). */
      c: number;
    }
  | {
      /** p(l) = p(1)·((1 − s)/min(l, limit) + s + c·(l − 1)). */
      type: "general";
      /** The sequential share of the task. */
      s: number;
      /** The most processors that the task gains from. */
      limit: number;
      /** What each further processor costs, as a share of p(1). */
      c: number;
    }
  | {
      /** p(l) = p(1)·f(l)/f(1), for your own f. */
      type: "formula";
      /** f, such as "1/sqrt(l)". */
      expression: string;
      /** The values of the other names in the expression. */
      parameters?: Record<string, number>;
    };

export type LawType = LawJson["type"];

/** Times as they were given, in place of a law. */
export type TableJson =
  | { type: "table"; times: readonly number[] }
  | { type: "measured"; sizes: readonly number[]; times: readonly number[]; between: "hold" | "interpolate" };

/** How a task's time depends on its processors, up to the task's scale. Immutable, so tasks can share one. */
export interface Law {
  readonly json: LawJson | TableJson;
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
    return turningPoint(this.c, limit);
  }
}

/** The fewest processors, up to `limit`, that minimise 1/l + c·l. */
function turningPoint(c: number, limit: number): number {
  const near = Math.max(1, Math.min(limit, Math.floor(1 / Math.sqrt(c))));
  return near < limit && isBelow(c * near * (near + 1), 1) ? near + 1 : near;
}

/** Amdahl's law, a roofline and communication in one. */
export class GeneralLaw implements Law {
  constructor(
    readonly s: number,
    readonly limit: number,
    readonly c: number,
  ) {
    Object.freeze(this);
  }
  get json(): LawJson {
    return { type: "general", s: this.s, limit: this.limit, c: this.c };
  }
  at(l: number): number {
    return l === 1 ? 1 : (1 - this.s) / Math.min(l, this.limit) + this.s + this.c * (l - 1);
  }
  fastest(limit: number): number {
    return this.s < 1 ? turningPoint(this.c / (1 - this.s), Math.min(limit, this.limit)) : 1;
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
    for (let l = known.length; l <= last; l++) {
      known.push(isBelow(this.at(l), this.at(known[l - 1])) ? l : known[l - 1]);
    }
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
  readonly #formula: Formula;
  /** l, and then the parameters. */
  readonly #arguments: number[];
  /** By size, as far as they have been asked for. */
  readonly #values = [NaN];
  readonly #unit: number;

  constructor(expression: string, formula: Formula, parameters: Record<string, number>) {
    super();
    const given = Object.keys(parameters).length > 0 && { parameters: Object.freeze(parameters) };
    this.json = Object.freeze({ type: "formula", expression, ...given });
    this.#formula = formula;
    this.#arguments = [1, ...Object.values(parameters)];
    // Dividing by the first value keeps a task's `time` equal to p(1). A bad first value is left for the instance to report.
    this.#unit = Math.abs(formula(this.#arguments));
    Object.freeze(this);
  }
  at(l: number): number {
    const known = this.#values[l];
    if (known !== undefined) return known;
    this.#arguments[0] = l;
    const value = this.#formula(this.#arguments) / this.#unit;
    if (l === this.#values.length) this.#values.push(value);
    return value;
  }
}
