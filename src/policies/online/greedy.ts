// No look-ahead: the free processors are shared out among the tasks that are ready.
import { Queue } from "typescript-collections";
import type { Scheduler, Start } from "../../engine/scheduler.js";
import { allot, type Instance } from "../../model/instance.js";
import { TIE_OPTIONS, tieOrder, type TieOptions } from "../../scheduling/list-options.js";
import { tieRanks, widestNeed, type TieOrder } from "../../scheduling/list.js";
import type { PolicyType } from "../../scheduling/policy.js";
import { readyTasks, type ReadyTasks } from "../../scheduling/ready-tasks.js";

function plan(instance: Instance, ties: TieOrder): Scheduler {
  const rankOf = tieRanks(ties);
  const [smallest, urgency] = [allot(instance, (task) => instance.smallestSize(task)), new Float64Array(instance.size)];
  // Where every task fits on any one processor, a plain queue does the same.
  const queue = new Queue<number>();
  const waiting: ReadyTasks = instance.limits
    ? readyTasks(instance, widestNeed(instance), smallest, urgency, 0)
    : { add: (task) => queue.enqueue(task), take: (free) => (free > 0 ? queue.dequeue() : undefined) };
  let [arrivals, count] = [0, 0];
  return {
    decide({ ready, free, freeMemory = Infinity }) {
      for (const task of ties ? ready.toSorted((a, b) => rankOf(a) - rankOf(b)) : ready) {
        urgency[task] = -arrivals++;
        waiting.add(task);
      }
      count += ready.length;
      const starts: Start[] = [];
      for (let task; (task = waiting.take(free, freeMemory)) !== undefined; count--) {
        const share = Math.ceil(free / count);
        const processors = instance.fastestSize(task, Math.min(share, instance.room(task, free, freeMemory)));
        starts.push({ task, processors });
        free -= processors;
        freeMemory -= instance.memory(task, processors);
      }
      return starts;
    },
  };
}

export const greedy: PolicyType<TieOptions> = {
  source: import.meta.url,
  summary: "the task that has waited longest takes its fastest size within an equal share of the free processors",
  options: TIE_OPTIONS,
  create: (options) => ({ plan: (instance, tools) => plan(instance, tieOrder(instance, tools, options)) }),
};
