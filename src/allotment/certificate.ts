// Turns a solver's claim into two values that enclose the optimum, whatever the solver did.
import { leastCost, workAt } from "./curve.js";
import { longestPath, type Program } from "./program.js";
import type { Claim, Flow } from "./solver.js";

export type Certificate =
  /** The longest path with every task at its fastest. */
  | { readonly type: "path" }
  /**
   * C* ≥ Σ min (l + tasks[j])·p(l) / (total + m). With no flow this is least work / m. Flow that begins at a task adds its
   * release time. With `theta`, l stands for θ·l + (1 − θ)·m·memory(l)/M. With `origin`, before which no task can run,
   * C* and the releases count from there.
   */
  | ({ readonly type: "flow"; readonly total: number; readonly theta?: number; readonly origin?: number } & Flow);

export interface Checked {
  readonly lower: number;
  readonly upper: number;
  readonly certificate: Certificate;
  readonly durations: Float64Array;
  /** All under `durations`. The area of memory is in the unit of work. */
  readonly path: number;
  readonly work: number;
  readonly memory: number;
}

export function check(program: Program, claim: Claim): Checked {
  const { graph, curves, scales, slowest, fastest, processors, fastestPath, memory: need } = program;
  const theta = need ? Math.max(0, Math.min(1, claim.theta ?? 1)) || 0 : 1;
  let memory = 0;
  const flow = conserve(program, claim.flow);
  const durations = new Float64Array(graph.size);
  let cost = 0;
  let work = 0;
  for (let task = 0; task < graph.size; task++) {
    if (scales[task] === 0) continue;
    const curve = curves[task];
    const perSize = need ? theta + (1 - theta) * need.perProcessor[task] : 1;
    const perTime = need ? flow.tasks[task] + (1 - theta) * need.base[task] : flow.tasks[task];
    const near = perSize > 0 ? curve.vertexFor(perTime / perSize, 0) : curve.last;
    durations[task] = Math.min(slowest[task], Math.max(fastest[task], claim.durations[task] || 0));
    cost += perSize > 0 ? perSize * scales[task] * leastCost(curve, perTime / perSize, near) : perTime * fastest[task];
    const own = workAt(curve, scales[task], durations[task], near);
    work += own;
    if (need) memory += need.base[task] * durations[task] + need.perProcessor[task] * own;
  }
  const path = longestPath(graph, durations);
  const byFlow = cost / (flow.total + processors);
  const certificate: Certificate =
    byFlow > fastestPath ? { type: "flow", ...flow, ...(need && { theta }) } : { type: "path" };
  const lower = byFlow > fastestPath ? byFlow : fastestPath;
  return {
    lower,
    upper: Math.max(path, work / processors, memory / processors),
    certificate,
    durations,
    path,
    work,
    memory,
  };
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
