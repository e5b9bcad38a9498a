// Skutella's relaxation: ŵ(x) = W(1) + Σ (W(l+1) − W(l))·max(0, 1 − x/p(l)), over a task's efficient sizes.
import { firstWhere } from "../base/arrays.js";
import { SizeSet } from "../model/size-rule.js";
import { ScannedLaw, type Law } from "../model/speedup/laws.js";
import { efficientSizes } from "../model/speedup/sizes.js";
import type { WorkCurve } from "./curve.js";
import { efficientWithin, hullCurve } from "./hull.js";
import { LONGEST_TABLE, TableCurve, type Points } from "./table.js";

/** Only every `stride`-th breakpoint is stored, unless the curve is short and `isTabled`. */
export function relaxedCurve(law: Law, limit: number, stride: number, set?: SizeSet, isTabled = false): WorkCurve {
  if (set?.isRange && set.smallest === 1) {
    return relaxedCurve(law, Math.min(limit, set.largest), stride, undefined, isTabled);
  }
  let points: Points;
  if (set || law instanceof ScannedLaw) {
    points = listedPoints(law, set ? efficientWithin(law, limit, set) : efficientSizes(law, limit));
  } else {
    const hull = hullCurve(law, limit);
    // A flat curve has nothing to relax. Any other of these laws has every useful size on its hull.
    if (hull.last === 0 || hull.breakpoint(hull.last - 1) === 0) return hull;
    points = hull;
  }
  return isTabled && points.last < LONGEST_TABLE ? relaxedTable(points) : new RelaxedCurve(points, stride);
}

function listedPoints(law: Law, sizes: readonly number[]): Points {
  return { last: sizes.length - 1, size: (vertex) => sizes[vertex], time: (vertex) => law.at(sizes[vertex]) };
}

/** How much the breakpoint after a vertex exceeds the one before it. */
function rise(points: Points, vertex: number, time: number, nextTime: number): number {
  return Math.max(0, (points.size(vertex + 1) * nextTime) / time - points.size(vertex));
}

function relaxedTable(points: Points): WorkCurve {
  const table = new TableCurve(points);
  const { last, times, breakpoints, rates } = table;
  for (let vertex = 0; vertex <= last; vertex++) times[vertex] = points.time(vertex);
  let total = 0;
  rates[0] = points.size(0);
  for (let vertex = 0; vertex < last; vertex++) {
    total += rise(points, vertex, times[vertex], times[vertex + 1]);
    breakpoints[vertex] = total;
    rates[vertex + 1] = points.size(vertex + 1) - total;
  }
  return table;
}

/** Breakpoints are running sums, so they are kept as far as they have been asked for. */
class RelaxedCurve implements WorkCurve {
  readonly last: number;
  private readonly sums: number[] = [0];

  constructor(
    private readonly points: Points,
    private readonly stride: number,
  ) {
    this.last = points.last;
  }

  size(vertex: number): number {
    return this.points.size(vertex);
  }
  time(vertex: number): number {
    return this.points.time(vertex);
  }
  work(vertex: number, time: number): number {
    return (this.size(vertex) - (vertex > 0 ? this.breakpoint(vertex - 1) : 0)) * time;
  }
  breakpoint(vertex: number): number {
    const { sums, stride } = this;
    if (stride === 1 && vertex + 1 < sums.length) return sums[vertex + 1];
    const stored = Math.floor((vertex + 1) / stride);
    while (sums.length <= stored) sums.push(this.advance(sums.length - 1, sums.length * stride));
    return stored * stride > vertex ? sums[stored] : this.advance(stored, vertex + 1);
  }
  vertexFor(flow: number, near: number): number {
    return firstWhere(this.last, near, (vertex) => this.breakpoint(vertex) > flow);
  }

  /** Carries a stored sum on over the segments below `end`. */
  private advance(stored: number, end: number): number {
    let total = this.sums[stored];
    for (let vertex = stored * this.stride, time = this.time(vertex); vertex < end; vertex++) {
      const next = this.time(vertex + 1);
      total += rise(this.points, vertex, time, next);
      time = next;
    }
    return total;
  }
}
