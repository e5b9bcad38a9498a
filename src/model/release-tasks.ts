import { EdgeList, Graph } from "./graph.js";
import type { Instance } from "./instance.js";

/** The graph in which each release time is a predecessor of that length. Those come after the tasks. */
export interface ReleaseTasks {
  readonly graph: Graph;
  readonly lengths: readonly number[];
}

export function withReleaseTasks({ graph, releases }: Instance): ReleaseTasks {
  if (!releases) return { graph, lengths: [] };
  const edges = new EdgeList();
  const lengths: number[] = [];
  const { start, tasks } = graph.incoming;
  for (let task = 0; task < graph.size; task++) {
    let implied = 0;
    for (let edge = start[task]; edge < start[task + 1]; edge++) {
      edges.add(tasks[edge], task);
      implied = Math.max(implied, releases[tasks[edge]]);
    }
    if (releases[task] <= implied) continue;
    edges.add(graph.size + lengths.length, task);
    lengths.push(releases[task]);
  }
  return { graph: Graph.from(graph.size + lengths.length, edges), lengths };
}
