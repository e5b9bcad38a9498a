// No look-ahead: the free processors are shared out among the tasks that are ready.
import { NONE } from "../../base/task-heap.js";
import type { EngineEvent } from "../../engine/scheduler.js";
import type { Capacity } from "../../model/capacity.js";
import type { Instance } from "../../model/instance.js";
import type { ListOptions } from "../../scheduling/list-options.js";
import { OnlineList, type SizingRule } from "../../scheduling/online-list.js";
import type { PolicyType } from "../../scheduling/policy.js";
import { onlineOptions, onlinePolicy } from "./rule.js";

/** A task waits until its smallest size fits, and gets its real size as it starts. */
class Greedy extends OnlineList {
  private waitingCount = 0;

  protected override admit(event: EngineEvent): void {
    this.waitingCount += event.ready.length;
    super.admit(event);
  }

  protected override next(free: Capacity): number {
    const task = super.next(free);
    if (task === NONE) return NONE;
    const share = Math.ceil(free.processors / this.waitingCount);
    this.sizes[task] = this.instance.fastestSize(task, free.largestSize(task, share));
    this.waitingCount--;
    return task;
  }
}

function smallest(instance: Instance): SizingRule {
  return { size: (task) => instance.smallestSize(task) };
}

export const greedy: PolicyType<ListOptions> = {
  source: import.meta.url,
  summary: "the task that has waited longest takes its fastest size within an equal share of the free processors",
  options: onlineOptions("arrival"),
  create: (options) => onlinePolicy(options, "arrival", smallest, Greedy),
};
