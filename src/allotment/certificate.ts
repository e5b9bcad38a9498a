// Turns a solver's claim into two values that enclose the optimum, whatever the solver did.
import { sum } from "../base/arrays.js";
import { criticalPath } from "../model/paths.js";
import { leastCost, workAt } from "./curve.js";
import type { Program, Weights } from "./program.js";
import type { Claim, Flow } from "./solver.js";

/** The proof of a lower bound: the longest path at the fastest times, or a flow. */
export type Certificate =
  | {
      /** The bound is the longest path with every task at its fastest. */
      readonly type: "path";
    }
  | FlowCertificate;

/**
 * C* ≥ Σ min (l + tasks[j])·p(l) / (total + m). With no flow this is least work / m. Flow that begins at a task adds
 * its release time. A task that fails counts with the time of all its attempts.
 */
export interface FlowCertificate extends Flow {
  /** The bound follows from a flow. */
  readonly type: "flow";
  /** The flow from the beginning of the graph to its end. */
  readonly total: number;
  /**
   * With scarce resources: the weight of the processors. In the formula, l then stands for
   * theta·l + m·Σ weights[k]·a(l)/M, where a task holds a(l) of the resource k and the machine has M.
   */
  readonly theta?: number;
  /** The weight of each scarce resource, by its name. With `theta` they add up to 1. */
  readonly weights?: Readonly<Record<string, number>>;
  /** No task can run before it. C* and the releases count from there. */
  readonly origin?: number;
}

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
  const weights = trueWeights(program, claim.weights);
  const flow = conserve(program, claim.flow);
  const durations = new Float64Array(graph.size);
  const held = areas.map(() => 0);
  let cost = 0;
  let work = 0;
  for (let task = 0; task < graph.size; task++) {
    if (scales[task] === 0) continue;
    const curve = curves[task];
    let perSize = weights[0];
    let perTime = flow.tasks[task];
    for (let index = 0; index < areas.length; index++) {
      perSize += weights[1 + index] * areas[index].perProcessor[task];
      perTime += weights[1 + index] * areas[index].base[task];
    }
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
  const certificate: Certificate = { type: "flow", tasks, edges, total, ...namedWeights(program, weights) };
  return { lower: byFlow, upper, certificate, durations, path, work, held };
}

/** What is negative, infinite or no number counts as 0. */
export function usable(value: number): number {
  return value > 0 && value < Infinity ? value : 0;
}

/** Makes true weights of any numbers: none is negative, and they add up to 1. */
function trueWeights({ areas }: Program, claimed: Weights | undefined): number[] {
  const workAlone = [1, ...areas.map(() => 0)];
  if (!claimed) return workAlone;
  const weights = workAlone.map((_, index) => usable(claimed[index]));
  const total = usable(sum(weights));
  return total > 0 ? weights.map((weight) => weight / total) : workAlone;
}

function namedWeights({ areas }: Program, weights: readonly number[]): Pick<FlowCertificate, "theta" | "weights"> {
  if (areas.length === 0) return {};
  return { theta: weights[0], weights: Object.fromEntries(areas.map(({ name }, index) => [name, weights[1 + index]])) };
}

/**
 * Makes a true flow of any numbers. A path may begin and end at any task, so a task's flow is raised to cover its
 * edges, and what its edges do not bring comes from the source. Conservation thus needs no tolerance.
 */
export function conserve({ graph }: Program, claimed: Flow | undefined): Flow & { total: number } {
  const tasks = new Float64Array(graph.size);
  const edges = new Float64Array(graph.edgeCount);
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
