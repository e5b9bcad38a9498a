import type { Network } from "./network.js";
import type { Segments } from "./segments.js";
import { Tour } from "./tour.js";
import { NONE } from "./tree.js";

/** Chooses the arc that enters the tree: the worst offender in the next block that has one. */
export class Pricing {
  /** An arc is content while the time between its ends lies from `shortest` to `longest`. */
  readonly shortest: Float64Array;
  readonly longest: Float64Array;
  private readonly blockSize: number;
  private next = 0;

  constructor(
    private readonly network: Network,
    private readonly segments: Segments,
    private readonly tour: Tour,
  ) {
    const count = network.arcs + 1;
    this.shortest = network.arena.floats(count);
    this.longest = network.arena.floats(count);
    this.blockSize = Math.max(8, Math.round(Math.sqrt(count)));
  }

  /** For an arc outside the tree, whose flow is at a breakpoint or, after the warm start, between two. */
  watch(arc: number): void {
    const { flow, low, high, length, slower, faster } = this.segments;
    this.shortest[arc] = flow[arc] >= high[arc] ? faster[arc] : length[arc];
    this.longest[arc] = flow[arc] <= low[arc] ? slower[arc] : length[arc];
  }

  /** For an arc of the tree. */
  ignore(arc: number): void {
    this.shortest[arc] = -Infinity;
    this.longest[arc] = Infinity;
  }

  /** NONE when no arc is off by more than `tolerance`. */
  entering(tolerance: number): number {
    const { shortest, longest, tour, blockSize } = this;
    const { tail, head } = this.network;
    const count = shortest.length;
    let best = NONE;
    let worst = tolerance;
    let arc = this.next;
    for (let left = count; left > 0 && best === NONE;) {
      const end = Math.min(count, arc + blockSize);
      left -= end - arc;
      for (; arc < end; arc++) {
        const span = tour.potential(head[arc]) - tour.potential(tail[arc]);
        const tooShort = shortest[arc] - span;
        const tooLong = span - longest[arc];
        if (tooShort > worst || tooLong > worst) {
          worst = tooShort > tooLong ? tooShort : tooLong;
          best = arc;
        }
      }
      if (arc === count) arc = 0;
    }
    this.next = arc;
    return best;
  }
}
