// Skutella's relaxation: ŵ(x) = W(1) + Σ (W(l+1) − W(l))·max(0, 1 − x/p(l)), over a task's efficient sizes.
import { ScannedLaw, type Law } from "../model/laws.js";
import { efficientSizes } from "../model/sizes.js";
import { firstWhere, type WorkCurve } from "./curve.js";
import { hullCurve } from "./hull.js";

export function relaxedCurve(law: Law, limit: number): WorkCurve {
  if (law instanceof ScannedLaw) {
    const sizes = efficientSizes(law, limit);
    return new RelaxedCurve(law, sizes.length - 1, sizes);
  }
  const hull = hullCurve(law, limit);
  // A flat curve has nothing to relax.
  return hull.last === 0 || hull.breakpoint(hull.last - 1) === 0 ? hull : new RelaxedCurve(law, hull.last);
}

/** Breakpoints are running sums, so they are kept as far as they have been asked for. */
class RelaxedCurve implements WorkCurve {
  private readonly sums: number[] = [];

  constructor(
    private readonly law: Law,
    readonly last: number,
    private readonly sizes?: readonly number[],
  ) {}

  size(vertex: number): number {
    return this.sizes ? this.sizes[vertex] : vertex + 1;
  }
  time(vertex: number): number {
    return this.law.at(this.size(vertex));
  }
  work(vertex: number, time: number): number {
    return (this.size(vertex) - (vertex > 0 ? this.breakpoint(vertex - 1) : 0)) * time;
  }
  breakpoint(vertex: number): number {
    if (vertex >= this.sums.length) this.extend(vertex);
    return this.sums[vertex];
  }
  vertexFor(flow: number, near: number): number {
    return firstWhere(this.last, near, (vertex) => this.breakpoint(vertex) > flow);
  }

  private extend(through: number): void {
    const { sums } = this;
    let total = sums.length > 0 ? sums[sums.length - 1] : 0;
    for (let vertex = sums.length, time = this.time(vertex); vertex <= through; vertex++) {
      const next = this.time(vertex + 1);
      total += Math.max(0, (this.size(vertex + 1) * next) / time - this.size(vertex));
      sums.push(total);
      time = next;
    }
  }
}
