// Where every task before some point precedes every task after it, the two parts can be planned apart.
import { EdgeList, Graph } from "../../../model/graph.js";
import type { Instance } from "../../../model/instance.js";
import { gatherLimits, ownLimits } from "../../../model/json/stated-limits.js";

/** The tasks of each part, in topological order. Parts are joined until they have `least` tasks. */
export function stagesOf({ graph, size, releases }: Instance, least: number): number[][] {
  const stages: number[][] = [[]];
  const waiting = graph.inDegrees();
  // The cut is complete when each last task before it has an edge to each first task after it.
  const [isLast, isFirst] = [new Uint8Array(size), Uint8Array.from(waiting, (count) => +(count === 0))];
  let [lasts, firsts, joins, done] = [0, isFirst.reduce((count, is) => count + is, 0), 0, 0];
  const among = (tasks: Int32Array, marks: Uint8Array): number => tasks.reduce((count, task) => count + marks[task], 0);
  for (const task of graph.order) {
    stages.at(-1)!.push(task);
    [isFirst[task], firsts, joins] = [0, firsts - 1, joins - among(graph.predecessors(task), isLast)];
    for (const before of graph.predecessors(task)) {
      if (isLast[before]) {
        [isLast[before], lasts, joins] = [0, lasts - 1, joins - among(graph.successors(before), isFirst)];
      }
    }
    [isLast[task], lasts] = [1, lasts + 1];
    for (const next of graph.successors(task)) {
      if (--waiting[next] === 0) {
        [isFirst[next], firsts, joins] = [1, firsts + 1, joins + among(graph.predecessors(next), isLast)];
      }
    }
    const isLarge = size - ++done >= least && stages.at(-1)!.length >= least;
    if (isLarge && !releases && joins === lasts * firsts) stages.push([]);
  }
  return stages;
}

export function partOf(instance: Instance, tasks: readonly number[]): Instance {
  const [place, edges] = [new Map(tasks.map((task, i) => [task, i])), new EdgeList()];
  tasks.forEach((task, i) => {
    for (const before of instance.graph.predecessors(task)) if (place.has(before)) edges.add(place.get(before)!, i);
  });
  return instance.withTasks({
    ids: tasks.map((task) => instance.ids[task]),
    graph: Graph.from(tasks.length, edges),
    scales: Float64Array.from(tasks, (task) => instance.scales[task]),
    laws: tasks.map((task) => instance.laws[task]),
    limits: instance.limits && gatherLimits(tasks.length, (i) => ownLimits(instance.limits, tasks[i])),
  });
}
