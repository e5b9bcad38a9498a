import { criticalPath, remainingPaths } from "../model/paths.js";
import type { Program } from "./program.js";

/**
 * Lengthens, in place, the tasks whose work is the same on fewer processors, as far as the deadline allows.
 * Least work alone leaves their times open, and running them faster than needed would only crowd the machine.
 * Returns whether there were any.
 */
export function relaxFreeTasks(program: Program, durations: Float64Array, deadline: number): boolean {
  const { graph, curves, slowest } = program;
  const isFree = (task: number): boolean =>
    durations[task] < slowest[task] && curves[task].last > 0 && curves[task].breakpoint(0) < 1e-12;
  if (!durations.some((_, task) => isFree(task))) return false;

  const end = Math.max(deadline, criticalPath(graph, durations));
  const remaining = remainingPaths(graph, durations);
  const finish = new Float64Array(graph.size);
  for (const task of graph.order) {
    const ready = graph.predecessors(task).reduce((latest, before) => Math.max(latest, finish[before]), 0);
    const slack = end - ready - remaining[task];
    if (slack > 1e-12 * end && isFree(task)) durations[task] = Math.min(slowest[task], durations[task] + slack);
    finish[task] = ready + durations[task];
  }
  return true;
}
