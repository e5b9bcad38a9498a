import { largest } from "../base/arrays.js";
import { slabFloats } from "../base/slab.js";
import type { Graph } from "./graph.js";

/** Each task's finish on a machine with no limit on processors. */
export function earliestFinishes(
  graph: Graph,
  durations: ArrayLike<number>,
  finish: Float64Array = slabFloats(graph.size),
): Float64Array {
  const { start, tasks } = graph.incoming;
  const { order } = graph;
  for (let i = 0; i < order.length; i++) {
    const task = order[i];
    let ready = 0;
    for (let edge = start[task]; edge < start[task + 1]; edge++) {
      if (finish[tasks[edge]] > ready) ready = finish[tasks[edge]];
    }
    finish[task] = ready + durations[task];
  }
  return finish;
}

/** The longest path that begins with each task, the task included. */
export function remainingPaths(
  graph: Graph,
  durations: ArrayLike<number>,
  paths: Float64Array = slabFloats(graph.size),
): Float64Array {
  const { start, tasks } = graph.outgoing;
  const { order } = graph;
  for (let i = order.length - 1; i >= 0; i--) {
    const task = order[i];
    let after = 0;
    for (let edge = start[task]; edge < start[task + 1]; edge++) {
      if (paths[tasks[edge]] > after) after = paths[tasks[edge]];
    }
    paths[task] = after + durations[task];
  }
  return paths;
}

export function criticalPath(graph: Graph, durations: ArrayLike<number>): number {
  return largest(earliestFinishes(graph, durations));
}

/** The tasks of one longest path, first to last. */
export function criticalTasks(graph: Graph, durations: ArrayLike<number>): number[] {
  const finish = earliestFinishes(graph, durations);
  const path = [finish.indexOf(largest(finish))];
  for (
    let before = graph.predecessors(path[0]);
    before.length > 0;
    before = graph.predecessors(path[path.length - 1])
  ) {
    path.push(before.reduce((a, b) => (finish[b] > finish[a] ? b : a)));
  }
  return path.reverse();
}

/** The number of tasks on the longest chain that ends with each task. */
export function depths(graph: Graph): Float64Array {
  return earliestFinishes(graph, slabFloats(graph.size).fill(1));
}
