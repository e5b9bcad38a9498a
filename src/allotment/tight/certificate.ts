// The value of a flow with area arcs, from the instance alone. It finds each arc's tasks by itself.
import { NONE } from "../../base/task-heap.js";
import type { Instance } from "../../model/instance.js";
import { inheritedReleases } from "../../model/origin.js";
import { depths } from "../../model/paths.js";
import { usable } from "../certificate.js";
import { leastCost } from "../curve.js";
import type { Program } from "../program.js";
import { PROCESSORS, resourceNames } from "./arcs.js";

/** The flow on an area arc, which stands for all the tasks between two others. */
export interface AreaFlow {
  /** The task after which it begins. Without one, it begins at `release`. */
  readonly from?: number;
  /** The release time at which it begins, if it begins after no task. */
  readonly release?: number;
  /** The task before which it ends. Without one, it ends at the makespan. */
  readonly to?: number;
  /** `processors`, or the name of a resource. */
  readonly resource: string;
  /** How much flows on it. */
  readonly flow: number;
}

/**
 * makespan ≥ (Σ min (tasks[j] + g·l/m + Σ h·a(l)/M)·p(l) + flow that begins at a release × that release) / total,
 * where g is the flow on the arcs of processors that hold task j. The inner sum is over the other resources: h is the
 * flow on a resource's arcs that hold the task, a(l) the task's demand and M the capacity.
 */
export interface TightCertificate {
  /** If no task can run before some time above 0: that time. Every earlier release then counts as this. */
  readonly origin?: number;
  /** The flow from the beginning of the graph to its end. */
  readonly total: number;
  /** The flow through each task, by its position. */
  readonly tasks: Float64Array;
  /** The flow along each edge, by its number. */
  readonly edges: Float64Array;
  /** The area arcs that carry flow. */
  readonly arcs: readonly AreaFlow[];
}

/** Any numbers will do: as for the LP, they are first made a true flow. `used` is each task's g. */
export function checkTight(
  instance: Instance,
  program: Program,
  claimed: Omit<TightCertificate, "total">,
): { value: number; certificate: TightCertificate; used: Float64Array } {
  const { graph, size } = instance;
  const { curves, scales, fastest, areas, processors } = program;
  const arriving = new Float64Array(size);
  const leaving = new Float64Array(size);
  const names = resourceNames(program);
  // For each resource, the flow on its arcs that hold each task.
  const holding = names.map(() => new Float64Array(size));
  const used = holding[PROCESSORS];
  const between = betweenFinder(instance);
  let value = 0;
  let total = 0;
  const arcs = claimed.arcs.filter((arc) => {
    const { from, to, release = 0, resource, flow } = arc;
    const members = usable(flow) && names.includes(resource) ? between(arc) : [];
    // Only a task between them shows that the one instant is before the other.
    if (members.length === 0) return false;
    const held = holding[names.indexOf(resource)];
    for (const task of members) held[task] += flow;
    if (to !== undefined) arriving[to] += flow;
    if (from !== undefined) leaving[from] += flow;
    else {
      total += flow;
      value += flow * release;
    }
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
    let workPrice = used[task];
    let perTime = through;
    for (const [index, { base, perProcessor }] of areas.entries()) {
      const held = holding[1 + index][task];
      workPrice += held * perProcessor[task];
      perTime += (held * base[task]) / processors;
    }
    const perWork = workPrice / processors;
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
