// No look-ahead: the free processors are shared out among the tasks that are ready.
import { Queue } from "typescript-collections";
import type { Scheduler, Start } from "../../engine/policy.js";
import type { Instance } from "../../model/instance.js";
import { TIE_OPTIONS, tieOrder, type TieOptions } from "../../scheduling/list-options.js";
import { tieRanks, type TieOrder } from "../../scheduling/list.js";
import type { PolicyType } from "../../scheduling/policy.js";

function plan(instance: Instance, ties: TieOrder): Scheduler {
  const rankOf = tieRanks(ties);
  const waiting = new Queue<number>();
  return {
    decide({ ready, free }) {
      for (const task of ties ? ready.toSorted((a, b) => rankOf(a) - rankOf(b)) : ready) waiting.enqueue(task);
      const starts: Start[] = [];
      while (free > 0 && !waiting.isEmpty()) {
        const share = Math.ceil(free / waiting.size());
        const task = waiting.dequeue()!;
        const processors = instance.fastestSize(task, share);
        starts.push({ task, processors });
        free -= processors;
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
