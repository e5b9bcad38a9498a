// Turns a solver's claim into two values that enclose the optimum, whatever the solver did.
import { criticalPath } from "../model/paths.js";
import { leastCost, workAt } from "./curve.js";
import { pricedArea, type Program } from "./program.js";
import type { Claim, Flow } from "./solver.js";

export type Certificate =
  /** The longest path with every task at its fastest. */
  | { readonly type: "path" }
  /**
   * C* ≥ Σ min (l + tasks[j])·p(l) / (total + m). With no flow this is least work / m. Flow that begins at a task adds its
   * release time. With `theta`, l stands for θ·l + (1 − θ)·m·a(l)/M, where a task holds a(l) of the scarce
   * resource and the machine has M. With `origin`, before which no task can run, C* and the releases count from there.
   */
  | ({ readonly type: "flow"; readonly total: number; readonly theta?: number; readonly origin?: number } & Flow);

export interface Checked {
  readonly lower: number;
  readonly upper: number;
  readonly certificate: Certificate;
  readonly durations: Float64Array;
  /** All under `durations`. */
  readonly path: number;
  readonly work: number;
  /** The total of each of the program's areas, in the unit of work. */
  readonly held: readonly number[];
}

export function check(program: Program, claim: Claim): Checked {
  const { graph, curves, scales, slowest, fastest, processors, fastestPath, areas } = program;
  const theta = areas.length > 0 ? Math.max(0, Math.min(1, claim.theta ?? 1)) || 0 : 1;
  const priced = theta < 1 ? pricedArea(program) : undefined;
  const flow = conserve(program, claim.flow);
  const durations = new Float64Array(graph.size);
  const held = areas.map(() => 0);
  let cost = 0;
  let work = 0;
  for (let task = 0; task < graph.size; task++) {
    if (scales[task] === 0) continue;
    const curve = curves[task];
    const perSize = priced ? theta + (1 - theta) * priced.perProcessor[task] : 1;
    const perTime = priced ? flow.tasks[task] + (1 - theta) * priced.base[task] : flow.tasks[task];
    const near = perSize > 0 ? curve.vertexFor(perTime / perSize, 0) : curve.last;
    durations[task] = Math.min(slowest[task], Math.max(fastest[task], claim.durations[task] || 0));
    cost += perSize > 0 ? perSize * scales[task] * leastCost(curve, perTime / perSize, near) : perTime * fastest[task];
    const own = workAt(curve, scales[task], durations[task], near);
    work += own;
    for (let index = 0; index < areas.length; index++) {
      held[index] += areas[index].base[task] * durations[task] + areas[index].perProcessor[task] * own;
    }
  }
  const path = criticalPath(graph, durations);
  const upper = Math.max(path, Math.max(work, ...held) / processors);
  const byFlow = cost / (flow.total + processors);
  if (!(byFlow > fastestPath)) {
    return { lower: fastestPath, upper, certificate: { type: "path" }, durations, path, work, held };
  }
  const { tasks, edges, total } = flow;
  const certificate: Certificate =
    areas.length > 0 ? { type: "flow", tasks, edges, total, theta } : { type: "flow", tasks, edges, total };
  return { lower: byFlow, upper, certificate, durations, path, work, held };
}

/**
 * Makes a true flow of any numbers. A path may begin and end at any task, so a task's flow is raised to cover its
 * edges, and what its edges do not bring comes from the source. Conservation thus needs no tolerance.
 */
export function conserve({ graph }: Program, claimed: Flow | undefined): Flow & { total: number } {
  const tasks = new Float64Array(graph.size);
  const edges = new Float64Array(graph.edgeCount);
  const usable = (value: number): number => (value > 0 && value < Infinity ? value : 0);
  let total = 0;
  if (!claimed) return { tasks, edges, total };
  const { start, tasks: tails } = graph.incoming;
  for (let edge = 0; edge < edges.length; edge++) tasks[tails[edge]] += edges[edge] = usable(claimed.edges[edge]);
  for (let task = 0; task < tasks.length; task++) {
    let arriving = 0;
    for (let edge = start[task]; edge < start[task + 1]; edge++) arriving += edges[edge];
    tasks[task] = Math.max(tasks[task], arriving, usable(claimed.tasks[task]));
    total += tasks[task] - arriving;
  }
  return { tasks, edges, total };
}
