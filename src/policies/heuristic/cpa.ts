// Critical Path and Area: Rădulescu and van Gemund (2001).
import { capAt } from "../../allotment/rounding.js";
import { allot, durationsUnder, perTask, type Instance } from "../../model/instance.js";
import { earliestFinishes, largest, sum } from "../../model/paths.js";
import { isAtMost, ROUNDING } from "../../model/tolerance.js";
import { allotThenList } from "../../scheduling/allot-then-list.js";

/** A further limit on which tasks may grow. */
export interface GrowthRule {
  allows(task: number): boolean;
  grew(task: number): void;
}

/** While the critical path exceeds work / m, gives one more processor to the critical task that gains most. */
export function growCriticalTasks(instance: Instance, rule?: GrowthRule): Int32Array {
  const { graph, size, processors } = instance;
  const reversed = graph.reversed();
  const allotment = allot(instance, (task) => instance.instantSize(task) ?? 1);
  const durations = durationsUnder(instance, allotment);
  const gainOf = (task: number): number => {
    const l = allotment[task];
    return l < instance.fastestSize(task) && durations[task] > 0
      ? durations[task] / l - instance.time(task, l + 1) / (l + 1)
      : -Infinity;
  };
  const gains = perTask(instance, gainOf);
  const [finish, remaining] = [new Float64Array(size), new Float64Array(size)];
  for (let work = sum(durations); ;) {
    const path = largest(earliestFinishes(graph, durations, finish));
    if (isAtMost(path, work / processors)) break;
    earliestFinishes(reversed, durations, remaining);
    let best = -1;
    for (let task = 0, most = -Infinity; task < size; task++) {
      const isCritical = isAtMost(path, finish[task] - durations[task] + remaining[task]);
      if (isCritical && gains[task] - ROUNDING * durations[task] > most && (!rule || rule.allows(task)))
        most = gains[(best = task)];
    }
    if (best < 0) break;
    work -= allotment[best] * durations[best];
    durations[best] = instance.time(best, ++allotment[best]);
    work += allotment[best] * durations[best];
    gains[best] = gainOf(best);
    rule?.grew(best);
  }
  return capAt(instance, processors, allotment);
}

export const cpa = allotThenList(
  import.meta.url,
  "grows critical tasks until the critical path meets work / m, then LIST",
  growCriticalTasks,
);
