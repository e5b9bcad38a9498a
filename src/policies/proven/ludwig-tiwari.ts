// Turek, Wolf and Yu, SPAA 1992; Ludwig and Tiwari, SODA 1994. A reconstruction, with the ratio derived anew.
import { NotApplicable, plural } from "../../base/errors.js";
import { TaskHeap } from "../../base/task-heap.js";
import { isAtMost, isBelow, ROUNDING } from "../../base/tolerance.js";
import { durationsUnder, leastAllotment, valueOf, workUnder, type Instance } from "../../model/instance.js";
import { isMonotone } from "../../model/speedup/assumptions.js";
import { fewestWithin } from "../../model/speedup/sizes.js";
import { LIST_OPTIONS, listFor, type ListOptions } from "../../scheduling/list-options.js";
import { withLimit, type PolicyType } from "../../scheduling/policy.js";

export function requireIndependent({ graph }: Instance): void {
  if (graph.edgeCount > 0) {
    throw new NotApplicable(`it needs independent tasks, and this graph has ${plural(graph.edgeCount, "edge")}`);
  }
}

/** Speeds up the longest task until work outweighs it. For monotone tasks, the best on the way has the least V of all. */
export function leastValueAllotment(instance: Instance): Int32Array {
  const first = leastAllotment(instance);
  const [sizes, durations] = [first.slice(), durationsUnder(instance, first)];
  const byTime = new TaskHeap();
  durations.forEach((time, task) => byTime.add(time, task));
  const moves: [task: number, size: number][] = [];
  let [work, least, bestMoves] = [workUnder(sizes, durations), Infinity, 0];
  for (;;) {
    const task = byTime.removeFirst();
    const [time, area] = [durations[task], work / instance.processors];
    if (isBelow(Math.max(time, area), least)) [least, bestMoves] = [Math.max(time, area), moves.length];
    const faster = fewestWithin(instance, task, time * (1 - ROUNDING), 0);
    if (isAtMost(time, area) || faster <= sizes[task]) break;
    durations[task] = instance.time(task, faster);
    work += faster * durations[task] - sizes[task] * time;
    moves.push([task, (sizes[task] = faster)]);
    byTime.add(durations[task], task);
  }
  for (const [task, size] of moves.slice(0, bestMoves)) first[task] = size;
  return first;
}

export const ludwigTiwari: PolicyType<ListOptions> = {
  source: import.meta.url,
  summary: "for independent tasks: the allotment of least value V, then LIST",
  guarantee: "2·V, reported over the LP bound",
  options: LIST_OPTIONS,
  create: (options) => ({
    plan(instance, tools) {
      requireIndependent(instance);
      const allotment = leastValueAllotment(instance);
      return withLimit(
        listFor(instance, tools, options)(allotment),
        isMonotone(instance) ? 2 * valueOf(instance, allotment) : undefined,
      );
    },
  }),
};
