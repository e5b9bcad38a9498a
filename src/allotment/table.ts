// A small solve asks for most vertices of a curve several times, and a power law pays an exp for each answer.
import { DELAY, type WorkCurve } from "./curve.js";

/** The most vertices that a table has. */
export const LONGEST_TABLE = 64;

/** Copying a list of doubles is far quicker than filling one, or than a typed array. */
const BLANKS = Array.from({ length: LONGEST_TABLE + 1 }, (_, length) => Array.from({ length }, () => NaN));

export type Points = Pick<WorkCurve, "last" | "size" | "time">;

/** A curve whose values are all worked out. Whoever makes one fills its lists. */
export class TableCurve implements WorkCurve {
  readonly last: number;
  readonly times: number[];
  /** They must not fall. */
  readonly breakpoints: number[];
  /** The work for each unit of time. */
  readonly rates: number[];

  constructor(private readonly points: Points) {
    const blank = BLANKS[points.last + 1];
    this.last = points.last;
    this.times = blank.slice();
    this.breakpoints = blank.slice();
    this.rates = blank.slice();
  }

  size(vertex: number): number {
    return this.points.size(vertex);
  }
  time(vertex: number): number {
    return this.times[vertex];
  }
  work(vertex: number, time: number): number {
    return this.rates[vertex] * time;
  }
  breakpoint(vertex: number): number {
    return this.breakpoints[vertex];
  }
  /** A walk is quicker here than a bisection, whose branches the processor cannot predict. */
  vertexFor(flow: number, near: number): number {
    const { breakpoints, last } = this;
    let vertex = Math.min(near, last);
    while (vertex > 0 && breakpoints[vertex - 1] > flow) vertex--;
    while (vertex < last && breakpoints[vertex] <= flow) vertex++;
    return vertex;
  }
}

/** The same curve as a table, or else the curve itself. */
export function asTable(curve: WorkCurve): WorkCurve {
  if (curve.last >= LONGEST_TABLE || curve === DELAY || curve instanceof TableCurve) return curve;
  const table = new TableCurve(curve);
  const { last, times, breakpoints, rates } = table;
  for (let vertex = 0; vertex <= last; vertex++) {
    times[vertex] = curve.time(vertex);
    rates[vertex] = curve.work(vertex, 1);
  }
  for (let vertex = 0; vertex < last; vertex++) {
    breakpoints[vertex] = curve.breakpoint(vertex);
    // On a curve that is all but flat, rounding can put them out of order. Only its own search finds the same vertex.
    if (vertex > 0 && breakpoints[vertex] < breakpoints[vertex - 1]) return curve;
  }
  return table;
}
