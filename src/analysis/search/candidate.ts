import { pow } from "../../base/math/pow.js";
import { EdgeList, Graph } from "../../model/graph.js";
import { Instance } from "../../model/instance.js";
import { PowerLaw, RooflineLaw, TableLaw, type Law } from "../../model/speedup/laws.js";

/** Some identical tasks. Bad cases often need many that act as one, which single changes would never assemble. */
export interface Group {
  /** Stays the same as other groups come and go. */
  readonly key: number;
  readonly copies: number;
  readonly time: number;
  /** p(l) = time·min(l, limit)^(−d), whose speedup is concave. */
  readonly d: number;
  readonly limit: number;
  /** The keys of its predecessors. Only those that stand earlier in the list count, so there is never a cycle. */
  readonly after: readonly number[];
}

export type Candidate = readonly Group[];

export function countTasks(candidate: Candidate): number {
  return candidate.reduce((count, { copies }) => count + copies, 0);
}

function lawOf({ time, d, limit }: Group, processors: number): Law {
  if (limit >= processors) return new PowerLaw(d);
  if (d === 1 || limit === 1) return new RooflineLaw(limit);
  return new TableLaw(Array.from({ length: limit }, (_, index) => time * pow(index + 1, -d)));
}

export function toInstance(candidate: Candidate, processors: number): Instance {
  const tasksOf = new Map<number, number[]>();
  const edges = new EdgeList();
  const laws: Law[] = [];
  const scales: number[] = [];
  for (const group of candidate) {
    const law = lawOf(group, processors);
    const tasks: number[] = [];
    while (tasks.length < group.copies) {
      tasks.push(laws.length);
      laws.push(law);
      scales.push(law instanceof TableLaw ? 1 : group.time);
    }
    for (const key of group.after) {
      for (const from of tasksOf.get(key) ?? []) for (const to of tasks) edges.add(from, to);
    }
    tasksOf.set(group.key, tasks);
  }
  const ids = laws.map((_, task) => `t${task}`);
  return Instance.on(
    { ids, graph: Graph.from(ids.length, edges), scales: Float64Array.from(scales), laws },
    processors,
  );
}

export function changed(candidate: Candidate, index: number, change: Partial<Group>): Candidate {
  return candidate.with(index, { ...candidate[index], ...change });
}

/** Its successors inherit its predecessors. */
export function without(candidate: Candidate, index: number): Candidate {
  const { key, after } = candidate[index];
  return candidate
    .toSpliced(index, 1)
    .map((group) =>
      group.after.includes(key)
        ? { ...group, after: [...new Set([...group.after, ...after])].filter((k) => k !== key) }
        : group,
    );
}
