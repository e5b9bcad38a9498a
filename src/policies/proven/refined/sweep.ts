import type { Graph } from "../../../model/graph.js";
import { allot, grantedTimes, type Instance } from "../../../model/instance.js";
import { cacheBits } from "../../../model/time-cache.js";
import type { Sequence, TimedSequence } from "../../../scheduling/sequence.js";
import { Front, Placement } from "./placer.js";

/** A change may delay so many tasks after it before it is judged. */
const GRACE = 3;
/** Saved work seldom shortens the schedule at once, but makes room for a later change that does. */
const WORK_WEIGHT = 0.13;

/**
 * An order of starts with a wanted size for each task, and the schedule that they give, as changes sweep through it
 * from first to last. Then time is turned round and the schedule packed from its other end, which moves every idle
 * gap, and tells how late each task may finish. A change is followed only until some task is well past that, or until
 * the schedule is again as it was.
 */
export class Sweep {
  readonly order: Int32Array;
  readonly position: Int32Array;
  /** 0 for a task of zero time. */
  readonly wanted: Int32Array;
  readonly current: Placement;
  /** The machine before the position that the sweep has reached. */
  readonly base: Front;
  /** In the present direction of time. */
  graph: Graph;
  /** Its order has all tasks, and runs forwards. */
  best!: TimedSequence;
  private other: Graph;
  /** What follows each task in the schedule that was packed from the other end. */
  private readonly after: Float64Array;
  private readonly trial: Placement;
  private readonly front: Front;
  private readonly hasInstants: boolean;

  /** `margin` is how late a task may be before a change is given up. */
  constructor(
    private readonly instance: Instance,
    first: Sequence,
    private readonly margin: number,
  ) {
    const { size, graph } = instance;
    const times = grantedTimes(instance, cacheBits(instance));
    this.order = Int32Array.from(first.order);
    this.wanted = allot(instance, (task) => (instance.instantSize(task) === undefined ? first.allotment[task] : 0));
    this.hasInstants = this.wanted.includes(0);
    this.position = new Int32Array(size);
    this.after = new Float64Array(size);
    this.current = new Placement(size);
    this.trial = new Placement(size);
    this.base = new Front(instance, times, this.current);
    this.front = new Front(instance, times, this.trial);
    this.graph = graph;
    this.other = graph.reversed();
    this.pack();
  }

  /** Begins a sweep in the other direction. */
  turn(): void {
    const { order, current } = this;
    const { finish } = current;
    this.settleInstants();
    // The order of starts is nearly that of finishes, which suits an insertion sort. It is stable, so ties respect the edges.
    order.reverse();
    for (let i = 1; i < order.length; i++) {
      const task = order[i];
      let at = i;
      for (; at > 0 && finish[order[at - 1]] < finish[task]; at--) order[at] = order[at - 1];
      order[at] = task;
    }
    this.wanted.set(current.size);
    this.after.set(current.start);
    [this.graph, this.other] = [this.other, this.graph];
    this.pack();
  }

  pass(at: number): void {
    this.base.pass(this.order[at]);
  }

  /** Keeps what was changed between two positions if it costs at most `allowance`. Otherwise the caller undoes it. */
  attempt(from: number, to: number, allowance: number): boolean {
    const { order, wanted, after, current, trial, front } = this;
    const { incoming } = this.graph;
    const limit = current.makespan + allowance;
    const tooLate = limit + this.margin;
    front.copy(this.base);
    let at = from;
    let extraWork = 0;
    let unsettledUntil = 0;
    let makespan = -1;
    while (at < order.length && makespan < 0) {
      const task = order[at++];
      front.place(task, wanted[task], incoming);
      const end = trial.finish[task];
      const oldEnd = current.finish[task];
      if (end !== oldEnd || trial.size[task] !== current.size[task]) {
        extraWork += trial.size[task] * (end - trial.start[task]) - current.size[task] * (oldEnd - current.start[task]);
        unsettledUntil = Math.max(unsettledUntil, end, oldEnd);
        if (end > tooLate || (at > to + GRACE && end > oldEnd && end + after[task] > tooLate)) makespan = Infinity;
      } else if (at > to && wanted[task] > 0) {
        // A long task's end does not show a small move of its start.
        if (Math.min(trial.start[task], current.start[task]) >= unsettledUntil) makespan = current.makespan;
      }
    }
    trial.makespan = makespan < 0 ? front.makespan : makespan;
    const isKept = trial.makespan + (WORK_WEIGHT * extraWork) / this.instance.processors <= limit;
    if (isKept) this.keep(from, at);
    else trial.copy(current, order, from, at);
    return isKept;
  }

  /** A change is not followed to the tasks of zero time that it moves, but a sort by finish needs them right. */
  private settleInstants(): void {
    if (!this.hasInstants) return;
    for (const task of this.order) {
      if (this.wanted[task] > 0) continue;
      this.front.place(task, 0, this.graph.incoming);
      this.current.start[task] = this.trial.start[task];
      this.current.finish[task] = this.trial.finish[task];
    }
  }

  private pack(): void {
    const { order, front, trial } = this;
    const { releases, graph } = this.instance;
    for (const each of [front, this.base]) {
      [each.heads, each.tails] = this.graph === graph ? [releases, undefined] : [undefined, releases];
    }
    front.clear();
    for (let at = 0; at < order.length; at++) {
      this.position[order[at]] = at;
      front.place(order[at], this.wanted[order[at]], this.graph.incoming);
    }
    trial.makespan = front.makespan;
    this.keep(0, order.length);
    this.base.clear();
  }

  private keep(from: number, to: number): void {
    this.current.copy(this.trial, this.order, from, to);
    const { makespan, size, finish } = this.current;
    if (makespan >= this.best?.makespan) return;
    this.settleInstants();
    const order = Array.from(this.order);
    if (this.graph !== this.instance.graph) order.reverse().sort((a, b) => finish[b] - finish[a]);
    this.best = { order, allotment: size.slice(), makespan };
  }
}
