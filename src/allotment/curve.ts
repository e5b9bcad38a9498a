import { firstWhere } from "../base/arrays.js";
import { ROUNDING } from "../base/tolerance.js";

/**
 * Work as a convex, piecewise linear function of time, up to a task's scale.
 * Vertex 0 is the cheapest, and vertex `last` the fastest.
 */
export interface WorkCurve {
  readonly last: number;
  /** The processors at a vertex. */
  size(vertex: number): number;
  time(vertex: number): number;
  /** `time` is this vertex's, which callers have at hand. Scaling it scales the work. */
  work(vertex: number, time: number): number;
  /** The work paid for each unit of time saved between this vertex and the next. It rises with the vertex. */
  breakpoint(vertex: number): number;
  /** The first vertex whose breakpoint exceeds `flow`, which minimises work + flow·time. `near` is a hint. */
  vertexFor(flow: number, near: number): number;
}

/** A release time: a task of fixed length and no work. */
export const DELAY: WorkCurve = {
  last: 0,
  size: () => 0,
  time: () => 1,
  work: () => 0,
  breakpoint: () => Infinity,
  vertexFor: () => 0,
};

/** Another curve from its vertex `first` on, on which a task pays for `perSize`·l + `fixed` processors instead of l. */
export class PartCurve implements WorkCurve {
  readonly last: number;

  constructor(
    private readonly whole: WorkCurve,
    private readonly first: number,
    private readonly perSize = 1,
    private readonly fixed = 0,
  ) {
    this.last = whole.last - first;
  }

  size(vertex: number): number {
    return this.whole.size(vertex + this.first);
  }

  time(vertex: number): number {
    return this.whole.time(vertex + this.first);
  }

  work(vertex: number, time: number): number {
    return this.perSize * this.whole.work(vertex + this.first, time) + this.fixed * time;
  }

  breakpoint(vertex: number): number {
    return Math.max(0, this.perSize * this.whole.breakpoint(vertex + this.first) - this.fixed);
  }

  vertexFor(flow: number, near: number): number {
    const { first, last } = this;
    let vertex = Math.max(
      0,
      this.whole.vertexFor((flow + this.fixed) / this.perSize, Math.min(near, last) + first) - first,
    );
    while (vertex > 0 && this.breakpoint(vertex - 1) > flow) vertex--;
    while (vertex < last && this.breakpoint(vertex) <= flow) vertex++;
    return vertex;
  }
}

/** Whether a task can be faster than at its cheapest vertex, for no more work. */
export function beginsFlat(curve: WorkCurve): boolean {
  return curve.last > 0 && curve.breakpoint(0) < ROUNDING;
}

/** The first vertex that takes no longer than `time`, or the fastest. */
export function vertexWithin(curve: WorkCurve, time: number, near: number): number {
  return firstWhere(curve.last, near, (vertex) => curve.time(vertex) <= time);
}

function scaledVertexWithin(curve: WorkCurve, scale: number, time: number, near: number): number {
  return firstWhere(curve.last, near, (vertex) => scale * curve.time(vertex) <= time);
}

/**
 * The work of a task of this scale that takes `time`. The curve is scaled and the time is not divided, because on a
 * nearly flat curve a change in the time's last digit is worth a great deal of work.
 */
export function workAt(curve: WorkCurve, scale: number, time: number, near: number): number {
  // The hint is nearly always right, and a search would cost more than all the rest.
  const isNear = scale * curve.time(near) <= time && (near === 0 || scale * curve.time(near - 1) > time);
  const vertex = isNear ? near : scaledVertexWithin(curve, scale, time, near);
  const fast = curve.time(vertex);
  const fastWork = scale * curve.work(vertex, fast);
  if (vertex === 0 || time <= scale * fast) return fastWork;
  const slow = curve.time(vertex - 1);
  const share = (time - scale * fast) / (scale * slow - scale * fast);
  return fastWork + share * (scale * curve.work(vertex - 1, slow) - fastWork);
}

/** The least work + flow·time at any vertex. It trusts convexity, but no breakpoint. */
export function leastCost(curve: WorkCurve, flow: number, near: number): number {
  let least = costAt(curve, near, flow);
  for (let step = -1; step <= 1; step += 2) {
    for (let vertex = near + step; vertex >= 0 && vertex <= curve.last; vertex += step) {
      const cost = costAt(curve, vertex, flow);
      if (cost >= least) break;
      least = cost;
    }
  }
  return least;
}

function costAt(curve: WorkCurve, vertex: number, flow: number): number {
  const time = curve.time(vertex);
  return curve.work(vertex, time) + flow * time;
}
