// Critical Path Reduction: Rădulescu, Nicolescu, van Gemund and Jonker, IPDPS 2001.
// A reconstruction, with LIST in place of the authors' list scheduler.
import { NONE, TaskHeap } from "../../base/task-heap.js";
import { isBelow } from "../../base/tolerance.js";
import { durationsUnder, leastAllotment, workUnder, type Instance } from "../../model/instance.js";
import { earliestFinishes, remainingPaths } from "../../model/paths.js";
import { ListTrial } from "../../scheduling/list-trial.js";
import { listSchedule } from "../../scheduling/list.js";
import type { PlanningTools, PolicyType } from "../../scheduling/policy.js";

function reduce(instance: Instance, tools: PlanningTools): Int32Array {
  const { graph, size } = instance;
  const sizes = leastAllotment(instance);
  const durations = durationsUnder(instance, sizes);
  const trial = new ListTrial(instance);
  const first = trial.makespan(sizes, durations);
  let makespan = first;

  const tryOneMore = (task: number): boolean => {
    const [size, next, before] = [sizes[task], instance.sizeAbove(task, sizes[task]), durations[task]];
    const time = next < Infinity ? instance.time(task, next) : before;
    if (!isBelow(time, before)) return false;
    [sizes[task], durations[task]] = [next, time];
    const tried = trial.makespan(sizes, durations, makespan);
    if (isBelow(tried, makespan)) makespan = tried;
    else [sizes[task], durations[task]] = [size, before];
    return durations[task] === time;
  };

  for (let hasChanged = true; hasChanged;) {
    const [finish, remaining] = [earliestFinishes(graph, durations), remainingPaths(graph, durations)];
    const byPath = new TaskHeap();
    for (let task = 0; task < size; task++) byPath.add(finish[task] - durations[task] + remaining[task], task);
    const floor = workUnder(sizes, durations) / instance.processors;
    for (hasChanged = false; !hasChanged && byPath.first !== NONE;) {
      tools.progress?.(first - makespan, first - floor || 1);
      hasChanged = tryOneMore(byPath.removeFirst());
    }
  }
  return sizes;
}

export const cpr: PolicyType<object> = {
  source: import.meta.url,
  summary: "gives a task one more processor whenever that shortens the LIST schedule, longest paths first",
  options: {},
  create: () => ({ plan: (instance, tools) => listSchedule(instance, reduce(instance, tools)) }),
};
