// The serial schedule generation scheme (Kelley, 1963): each task in turn takes the earliest gap that holds it.
import { sum } from "../../../base/arrays.js";
import type { Adjacency } from "../../../model/graph.js";
import type { Instance } from "../../../model/instance.js";
import { Resource } from "../../../model/resources.js";

/** The span that begins at time 0. */
const FIRST = 0;
/** The span that begins at infinity, and so ends the list. */
const LAST = 1;

/** The processors, as one more resource. */
function processorsOf({ ids, processors }: Instance): Resource {
  const demands = ids.map(() => ({ base: 0, perProcessor: 1 }));
  return new Resource("processors", "processors", processors, demands);
}

/** What is free of a machine over time, as a linked list of spans in which nothing changes. */
export class Timeline {
  /** By task, once it is placed. */
  readonly start: Float64Array;
  readonly finish: Float64Array;
  /** All that can make a task wait. */
  readonly resources: readonly Resource[];
  /** By span. */
  private readonly begin: Float64Array;
  private readonly next: Int32Array;
  private readonly places: Int32Array;
  /** By span and resource. */
  private readonly free: Float64Array;
  private spans = 0;
  /** By task: the span that begins at its finish. */
  private readonly spanAfter: Int32Array;
  /** By resource: what the task that is being placed needs. */
  private readonly needs: Float64Array;

  /** Instants that are within `blur` of each other are one, or rounding would keep a task out of a gap of its own length. */
  constructor(
    instance: Instance,
    private readonly blur: number,
  ) {
    const { size, ids, processors, scarce } = instance;
    const widest = sum(ids.map((_, task) => instance.allowed?.[task]?.largest ?? processors));
    this.resources = widest > processors ? [processorsOf(instance), ...scarce] : scarce;
    // A task adds at most a span at its release and one at its finish.
    const mostSpans = 2 * size + 2;
    this.start = new Float64Array(size);
    this.finish = new Float64Array(size);
    this.begin = new Float64Array(mostSpans);
    this.next = new Int32Array(mostSpans);
    this.places = new Int32Array(mostSpans);
    this.free = new Float64Array(mostSpans * this.resources.length);
    this.spanAfter = new Int32Array(size);
    this.needs = new Float64Array(this.resources.length);
  }

  clear(): void {
    this.spans = 2;
    this.begin[LAST] = Infinity;
    this.next[FIRST] = LAST;
    for (const [index, { capacity, slack }] of this.resources.entries()) this.free[index] = capacity + slack;
  }

  /** The tasks that `before` lists for it must be placed already. */
  place(task: number, size: number, time: number, release: number, before: Adjacency): void {
    const { begin, resources, needs } = this;
    let first = this.spanWhenReady(task, release, before);
    let after = first;
    if (time > 0) {
      for (let index = 0; index < needs.length; index++) needs[index] = resources[index].demand(task, size);
      // Even the shortest task must hold a span.
      const length = Math.max(time, 2 * this.blur);
      first = this.firstGap(first, length);
      after = this.spanAt(begin[first] + length, first);
      this.take(first, after);
    }
    this.start[task] = begin[first];
    this.finish[task] = begin[after];
    this.spanAfter[task] = after;
  }

  /** The tasks, which were placed in `order`, from the last finish to the first. Ties are reversed too. */
  byFinish(order: Int32Array): Int32Array {
    const { next, spanAfter, places } = this;
    places.fill(0, 0, this.spans);
    for (let at = 0; at < order.length; at++) places[spanAfter[order[at]]]++;
    let later = order.length;
    for (let span = FIRST; span !== LAST; span = next[span]) {
      const finishing = places[span];
      places[span] = later;
      later -= finishing;
    }
    const sorted = new Int32Array(order.length);
    for (let at = 0; at < order.length; at++) sorted[--places[spanAfter[order[at]]]] = order[at];
    return sorted;
  }

  private spanWhenReady(task: number, release: number, { start: firstEdge, tasks }: Adjacency): number {
    const { begin, spanAfter } = this;
    let ready = FIRST;
    for (let edge = firstEdge[task]; edge < firstEdge[task + 1]; edge++) {
      const span = spanAfter[tasks[edge]];
      if (begin[span] > begin[ready]) ready = span;
    }
    return release > begin[ready] ? this.spanAt(release, ready) : ready;
  }

  /** The first span, not before `from`, from which the needs are met for so long. */
  private firstGap(from: number, length: number): number {
    const { begin, next, free, needs } = this;
    const count = needs.length;
    const least = length - this.blur;
    let first = from;
    let end = begin[first] + least;
    for (let span = from; begin[span] < end; span = next[span]) {
      let index = 0;
      while (index < count && needs[index] <= free[span * count + index]) index++;
      if (index === count) continue;
      first = next[span];
      end = begin[first] + least;
    }
    return first;
  }

  /** The span that begins at `time`, which is not before `from`. One is split if there is none. */
  private spanAt(time: number, from: number): number {
    const { begin, next, free, blur } = this;
    const count = this.needs.length;
    let span = from;
    while (begin[span] < time - blur && begin[next[span]] <= time + blur) span = next[span];
    if (begin[span] >= time - blur) return span;
    const added = this.spans++;
    begin[added] = time;
    next[added] = next[span];
    next[span] = added;
    for (let index = 0; index < count; index++) free[added * count + index] = free[span * count + index];
    return added;
  }

  private take(from: number, to: number): void {
    const { next, free, needs } = this;
    const count = needs.length;
    for (let span = from; span !== to; span = next[span]) {
      for (let index = 0; index < count; index++) free[span * count + index] -= needs[index];
    }
  }
}
