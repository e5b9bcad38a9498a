import { NONE } from "../../base/task-heap.js";
import type { Network } from "./network.js";
import { Segments } from "./segments.js";
import { Tour } from "./tour.js";

// Tuned like the warm start's constants, and as harmless to the answer.
/** An arc is a suspect if it is within so many mean offences of offending. */
const REACH = 2;
/** Suspects are listed afresh after looking at so many of them for each arc of the network. */
const LOOKS = 2;

/**
 * Chooses the arc that enters the tree: the worst offender in the next block that has one. Late pivots move times
 * very little, so between looks at all arcs only those that were close to offending are searched.
 */
export class Pricing {
  /** An arc is content while the time between its ends lies from `shortest` to `longest`. */
  readonly shortest: Float64Array;
  readonly longest: Float64Array;
  private readonly suspects: Int32Array;
  private readonly isSuspect: Int32Array;
  private count = 0;
  private next = 0;
  private looksLeft = 0;
  private meanOffence = 0;

  constructor(
    private readonly network: Network,
    private readonly segments: Segments,
    private readonly tour: Tour,
  ) {
    const { arena, arcs } = network;
    this.shortest = arena.floats(arcs + 1);
    this.longest = arena.floats(arcs + 1);
    this.suspects = arena.ints(arcs + 1);
    this.isSuspect = arena.ints(arcs + 1);
  }

  /** For an arc outside the tree, whose flow is at a breakpoint or, after the warm start, between two. */
  watch(arc: number): void {
    const { flow, low, high, length, slower, faster } = this.segments;
    this.shortest[arc] = flow[arc] >= high[arc] ? faster[arc] : length[arc];
    this.longest[arc] = flow[arc] <= low[arc] ? slower[arc] : length[arc];
    if (this.isSuspect[arc] === 0) this.isSuspect[(this.suspects[this.count++] = arc)] = 1;
  }

  /** For an arc of the tree. */
  ignore(arc: number): void {
    this.shortest[arc] = -Infinity;
    this.longest[arc] = Infinity;
  }

  /** NONE when no arc is off by more than `tolerance`. */
  entering(tolerance: number): number {
    const arc = this.looksLeft > 0 ? this.search(tolerance) : NONE;
    if (arc !== NONE) return arc;
    this.listSuspects(tolerance);
    return this.search(tolerance);
  }

  private search(tolerance: number): number {
    const { shortest, longest, suspects, tour, count } = this;
    const { tail, head } = this.network;
    const blockSize = Math.max(8, Math.round(0.6 * Math.sqrt(count)));
    let best = NONE;
    let worst = tolerance;
    let place = this.next;
    let left = count;
    while (left > 0 && best === NONE) {
      if (place === count) place = 0;
      const end = Math.min(count, place + blockSize);
      left -= end - place;
      for (; place < end; place++) {
        const arc = suspects[place];
        const span = tour.potential(head[arc]) - tour.potential(tail[arc]);
        const tooShort = shortest[arc] - span;
        const tooLong = span - longest[arc];
        if (tooShort > worst || tooLong > worst) {
          worst = tooShort > tooLong ? tooShort : tooLong;
          best = arc;
        }
      }
    }
    this.next = place;
    this.looksLeft -= count - left;
    return best;
  }

  private listSuspects(tolerance: number): void {
    const { shortest, longest, suspects, isSuspect, tour } = this;
    const { arcs, tail, head } = this.network;
    const least = -REACH * this.meanOffence;
    let count = 0;
    let offenders = 0;
    let offences = 0;
    for (let arc = 0; arc <= arcs; arc++) {
      const span = tour.potential(head[arc]) - tour.potential(tail[arc]);
      const tooShort = shortest[arc] - span;
      const tooLong = span - longest[arc];
      suspects[count] = arc;
      count += isSuspect[arc] = +(tooShort > least) | +(tooLong > least);
      if (tooShort > tolerance || tooLong > tolerance) {
        offenders++;
        offences += Math.max(tooShort, tooLong);
      }
    }
    this.count = count;
    this.next = 0;
    this.looksLeft = LOOKS * arcs;
    this.meanOffence = offences / (offenders + 1);
  }
}
