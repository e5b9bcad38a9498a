import { isBelow, isSame } from "../base/tolerance.js";
import { Graph } from "../model/graph.js";
import { spansOf, type Schedule } from "../model/schedule.js";

/**
 * The tasks that set the makespan, first to last. Each is a predecessor that the next one waited for or, where that
 * one waited for processors, the task that freed them. The first may have waited for its release.
 */
export function criticalChain(graph: Graph, schedule: Schedule, releases?: Float64Array): number[] {
  const { start, finish } = spansOf(schedule);
  const byFinish = [...finish.keys()]
    .filter((task) => finish[task] > start[task])
    .sort((a, b) => finish[a] - finish[b]);
  const chain: number[] = [];
  for (let task: number | undefined = finish.indexOf(schedule.makespan); task !== undefined;) {
    chain.push(task);
    const begin: number = start[task];
    const isOver = (other: number): boolean => start[other] < begin && !isBelow(begin, finish[other]);
    while (byFinish.length > 0 && !isOver(byFinish.at(-1)!)) byFinish.pop();
    task =
      begin > (releases?.[task] ?? 0)
        ? (graph.predecessors(task).find((before) => isSame(finish[before], begin)) ?? byFinish.at(-1))
        : undefined;
  }
  return chain.reverse();
}
