// The value of a flow with area arcs, from the instance alone. It finds each arc's tasks by itself.
import { NONE } from "../../base/task-heap.js";
import type { Instance } from "../../model/instance.js";
import { inheritedReleases } from "../../model/origin.js";
import { depths } from "../../model/paths.js";
import { leastCost } from "../curve.js";
import type { Program } from "../program.js";

export interface AreaFlow {
  /** The task after which it begins. Without one, it begins at `release`. */
  readonly from?: number;
  readonly release?: number;
  /** The task before which it ends. Without one, it ends at the makespan. */
  readonly to?: number;
  readonly resource: "processors" | "memory";
  readonly flow: number;
}

/**
 * makespan ≥ (Σ min (tasks[j] + g·l/m + h·memory(l)/M)·p(l) + flow that begins at a release × that release) / total,
 * where g and h are the flows on the arcs of processors and of memory that hold task j.
 */
export interface TightCertificate {
  /** If no task can run before some time above 0: that time. Every earlier release then counts as this. */
  readonly origin?: number;
  readonly total: number;
  readonly tasks: Float64Array;
  readonly edges: Float64Array;
  readonly arcs: readonly AreaFlow[];
}

/** Any numbers will do: as for the LP, they are first made a true flow. `used` is each task's g. */
export function checkTight(
  instance: Instance,
  { curves, scales, fastest, memory, processors }: Program,
  claimed: Omit<TightCertificate, "total">,
): { value: number; certificate: TightCertificate; used: Float64Array } {
  const { graph, size } = instance;
  const usable = (value: number): number => (value > 0 && value < Infinity ? value : 0);
  const [arriving, leaving, used, held] = Array.from({ length: 4 }, () => new Float64Array(size));
  const between = betweenFinder(instance);
  let [value, total] = [0, 0];
  const arcs = claimed.arcs.filter((arc) => {
    const { from, to, release = 0, resource, flow } = arc;
    const members = usable(flow) && (memory || resource === "processors") ? between(arc) : [];
    // Only a task between them shows that the one instant is before the other.
    if (members.length === 0) return false;
    for (const task of members) (resource === "memory" ? held : used)[task] += flow;
    if (to !== undefined) arriving[to] += flow;
    if (from !== undefined) leaving[from] += flow;
    else [total, value] = [total + flow, value + flow * release];
    return true;
  });
  const edges = claimed.edges.map(usable);
  let edge = 0;
  for (const [from, to] of graph.edges()) {
    leaving[from] += edges[edge];
    arriving[to] += edges[edge++];
  }
  const tasks = arriving.map((into, task) => Math.max(into, leaving[task], usable(claimed.tasks[task])));
  tasks.forEach((through, task) => {
    total += through - arriving[task];
    value += (through - arriving[task]) * instance.release(task);
    const perWork = (used[task] + held[task] * (memory?.perProcessor[task] ?? 0)) / processors;
    const perTime = through + (held[task] * (memory?.base[task] ?? 0)) / processors;
    const price = perTime / perWork;
    value +=
      price < 1e100
        ? perWork * scales[task] * leastCost(curves[task], price, curves[task].vertexFor(price, 0))
        : perTime * fastest[task];
  });
  return { value: total > 0 ? value / total : 0, certificate: { total, tasks, edges, arcs }, used };
}

function betweenFinder(instance: Instance): (arc: AreaFlow) => number[] {
  const { graph, size } = instance;
  const [depth, inherited, marks] = [depths(graph), inheritedReleases(instance), new Int32Array(size).fill(NONE)];
  let stamp = 0;
  const walk = (first: number, next: (task: number) => Int32Array, mayVisit: (task: number) => boolean): number[] => {
    const reached = [first];
    stamp++;
    for (const task of reached) {
      for (const other of next(task)) {
        if (marks[other] === stamp || !mayVisit(other)) continue;
        marks[other] = stamp;
        reached.push(other);
      }
    }
    return reached.slice(1);
  };
  return ({ from, to, release = 0 }) => {
    const isReleased = (task: number): boolean => (inherited?.[task] ?? 0) >= release;
    const deepest = to === undefined ? Infinity : depth[to];
    const after =
      from === undefined
        ? undefined
        : walk(
            from,
            (task) => graph.successors(task),
            (task) => depth[task] < deepest,
          );
    if (to === undefined) return after ?? [...depth.keys()].filter(isReleased);
    return walk(to, (task) => graph.predecessors(task), after ? (task) => marks[task] === stamp - 1 : isReleased);
  };
}
