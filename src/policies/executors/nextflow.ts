// Nextflow's local executor: the waiting tasks in order of arrival, each that fits.
import { largest } from "../../base/arrays.js";
import type { Start } from "../../engine/scheduler.js";
import { readyTasks } from "../../scheduling/ready-tasks.js";
import { executorPolicy, type Executor } from "./threads.js";

export const nextflowExecutor: Executor = (instance, sizes, ranks) => {
  const urgency = new Float64Array(instance.size);
  const waiting = readyTasks(instance, largest(sizes), sizes, urgency, 0);
  let arrivals = 0;
  return {
    decide({ ready, free, freeMemory }) {
      for (const task of ranks && ready.length > 1 ? ready.toSorted((a, b) => ranks[a] - ranks[b]) : ready) {
        urgency[task] = -arrivals++;
        waiting.add(task);
      }
      const starts: Start[] = [];
      for (let task; (task = waiting.take(free, freeMemory)) !== undefined; free -= sizes[task]) {
        starts.push({ task, processors: sizes[task] });
        freeMemory -= instance.memory(task, sizes[task]);
      }
      return starts;
    },
  };
};

export const nextflow = executorPolicy(
  import.meta.url,
  "a model of Nextflow's local executor: fixed threads for each kind, in order of arrival",
  nextflowExecutor,
);
