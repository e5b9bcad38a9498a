// No look-ahead: the free processors are shared out among the tasks that are ready.
import { NONE } from "../../base/task-heap.js";
import type { Capacity } from "../../model/capacity.js";
import { allot, type Instance } from "../../model/instance.js";
import { FirstCome } from "../../scheduling/first-come.js";
import { TIE_OPTIONS, tieOrder, type TieOptions } from "../../scheduling/list-options.js";
import type { PolicyType } from "../../scheduling/policy.js";
import { ranksOf, type TieOrder } from "../../scheduling/ready/queue.js";

/** A task waits until its smallest size fits, and is sized as it starts. */
class Greedy extends FirstCome {
  private started = 0;

  constructor(instance: Instance, ties: TieOrder) {
    const smallest = allot(instance, (task) => instance.smallestSize(task));
    super(instance, smallest, ranksOf(ties));
  }

  protected override next(free: Capacity): number {
    const task = super.next(free);
    if (task === NONE) return NONE;
    const share = Math.ceil(free.processors / (this.arrivals - this.started));
    this.sizes[task] = this.instance.fastestSize(task, free.largestSize(task, share));
    this.started++;
    return task;
  }
}

export const greedy: PolicyType<TieOptions> = {
  source: import.meta.url,
  summary: "the task that has waited longest takes its fastest size within an equal share of the free processors",
  options: TIE_OPTIONS,
  create: (options) => ({ plan: (instance, tools) => new Greedy(instance, tieOrder(instance, tools, options)) }),
};
