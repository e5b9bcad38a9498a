// An LP over some instants of a schedule. It keeps linear rules on them, or else breaks those as little as it can.
import { HIGHS_OPTIONS, loadHighs } from "../../allotment/highs.js";
import { largest } from "../../base/arrays.js";
import type { Window } from "../../scheduling/timetable/timetable.js";
import type { Times } from "./exact.js";

/** A time stays below its window's end by this share of itself, since its last digits are corrected afterwards. */
const HEADROOM = 1e-13;
/** Far from the origin that would take away much of a window, so it is at most this share of one. */
const MOST_HEADROOM = 0.02;
/** A wrong amount of progress costs more than an overlap, which another order may cure. */
const PRICE_OF_BREACH = { order: 1, progress: 10 };
/** Early times leave most room for what follows. This must never outweigh a breach. */
const PRICE_OF_LATENESS = 1e-6;
/** A breach below this share of a window is the solver's rounding. */
const NO_BREACH = 1e-7;
/** A rule with a greater dual value has a part in some breach. */
const LEAST_BLAME = 0.01;

/** A rule, and the piece that it is about. */
export interface Rule {
  readonly kind: keyof typeof PRICE_OF_BREACH;
  readonly piece: number;
}

/** The time from one instant to another, times a factor. */
export interface Span {
  readonly from: number;
  readonly to: number;
  readonly factor: number;
}

export interface Outcome {
  readonly broken: Rule[];
  /** The rules that led to those breaches. */
  readonly blamed: Rule[];
}

/** A variable is an instant's place in its window, from 0 to 1. Further variables let a row be broken. */
export class TimingLp {
  private readonly variableOf = new Map<number, number>();
  private readonly costs: number[] = [];
  private readonly upper: number[] = [];
  private readonly matrix = { starts: [0], indices: [] as number[], values: [] as number[] };
  private readonly rows: { rule: Rule; least: number; most: number; slacks: number[] }[] = [];

  /** Only the instants in `free` move. The others keep their `times`. */
  constructor(
    private readonly times: Times,
    private readonly free: ReadonlyMap<number, Window>,
  ) {
    for (const [instant, { earliest, latest }] of free) {
      const headroom = Math.min(MOST_HEADROOM, (HEADROOM * Math.abs(latest)) / (latest - earliest) || 0);
      this.variableOf.set(instant, this.addVariable(PRICE_OF_LATENESS, 1 - headroom));
    }
  }

  /** The sum of the spans must lie from `least` to `most`. */
  require(spans: readonly Span[], least: number, most: number, rule: Rule): void {
    const terms: { variable: number; weight: number }[] = [];
    let atEarliest = 0;
    for (const { from, to, factor } of spans) {
      atEarliest += factor * (this.earliest(to) - this.earliest(from));
      terms.push(...this.termOf(from, -factor), ...this.termOf(to, factor));
    }
    const lowest = terms.reduce((total, { weight }) => total + Math.min(0, weight), atEarliest);
    const highest = terms.reduce((total, { weight }) => total + Math.max(0, weight), atEarliest);
    const scale = largest(terms.map(({ weight }) => Math.abs(weight)));
    if (scale === 0 || (lowest >= least && highest <= most)) return;

    for (const { variable, weight } of terms) this.addToRow(variable, weight / scale);
    const signs = [...(least > -Infinity ? [1] : []), ...(most < Infinity ? [-1] : [])];
    const slacks = signs.map(() => this.addVariable(PRICE_OF_BREACH[rule.kind], Infinity));
    slacks.forEach((slack, index) => this.addToRow(slack, signs[index]));
    this.matrix.starts.push(this.matrix.indices.length);
    this.rows.push({ rule, least: (least - atEarliest) / scale, most: (most - atEarliest) / scale, slacks });
  }

  /** Writes the best times of the free instants into `times`. */
  async solve(): Promise<Outcome> {
    const { values, duals } = await this.minimise();
    for (const [instant, { earliest, latest }] of this.free) {
      const place = Math.max(0, Math.min(1, values[this.variableOf.get(instant)!]));
      this.times[instant] = earliest + place * (latest - earliest);
    }
    const broken = this.rows.filter(({ slacks }) => slacks.some((slack) => values[slack] > NO_BREACH));
    const blamed = this.rows.filter((_, row) => Math.abs(duals[row]) > LEAST_BLAME);
    return { broken: broken.map(({ rule }) => rule), blamed: blamed.map(({ rule }) => rule) };
  }

  private earliest(instant: number): number {
    return this.free.get(instant)?.earliest ?? this.times[instant];
  }

  private termOf(instant: number, factor: number): { variable: number; weight: number }[] {
    const window = this.free.get(instant);
    if (!window) return [];
    return [{ variable: this.variableOf.get(instant)!, weight: factor * (window.latest - window.earliest) }];
  }

  private addVariable(cost: number, most: number): number {
    this.upper.push(most);
    return this.costs.push(cost) - 1;
  }

  private addToRow(variable: number, value: number): void {
    this.matrix.indices.push(variable);
    this.matrix.values.push(value);
  }

  private async minimise(): Promise<{ values: Float64Array; duals: Float64Array }> {
    const shape = { numCols: this.costs.length, numRows: this.rows.length };
    const model = {
      ...shape,
      colCost: this.costs,
      colLower: new Float64Array(shape.numCols),
      colUpper: this.upper,
      rowLower: this.rows.map(({ least }) => least),
      rowUpper: this.rows.map(({ most }) => most),
      matrix: { format: "csr" as const, ...shape, ...this.matrix },
    };
    const highs = await loadHighs(
      "the stated times of this resized schedule are not exact, and fitting them takes an LP",
    );
    return highs.withModel(model, (solver) => {
      solver.options.set({ ...HIGHS_OPTIONS, primal_feasibility_tolerance: 1e-10 });
      // Whatever status it ends with, the validator is the judge.
      solver.raw.run();
      const { colValue, rowDual } = solver.getSolution();
      return { values: colValue.slice(), duals: rowDual.slice() };
    });
  }
}
