// No look-ahead: the free processors are shared out among the tasks that are ready.
import { Queue } from "typescript-collections";
import type { Scheduler, Start } from "../../engine/policy.js";
import type { Instance } from "../../model/instance.js";
import type { PolicyType } from "../../scheduling/policy.js";

function plan(instance: Instance): Scheduler {
  const waiting = new Queue<number>();
  return {
    decide({ ready, free }) {
      for (const task of ready) waiting.enqueue(task);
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

export const greedy: PolicyType<object> = {
  summary: "the task that has waited longest takes its fastest size within an equal share of the free processors",
  options: {},
  create: () => ({ plan }),
};
