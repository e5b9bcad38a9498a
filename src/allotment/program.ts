import type { Graph } from "../model/graph.js";
import { perTask, type Instance } from "../model/instance.js";
import { criticalPath } from "../model/paths.js";
import type { Law } from "../model/speedup/laws.js";
import { COARSE, unitFree } from "../model/unit-free.js";
import type { WorkCurve } from "./curve.js";
import { hullCurve } from "./hull.js";
import { relaxedCurve } from "./relaxed.js";

/** Minimise max(longest path under x, Σ w(x) / processors). Task j's curve is stretched by scales[j] both ways. */
export interface Program {
  readonly graph: Graph;
  readonly processors: number;
  readonly curves: readonly WorkCurve[];
  readonly scales: Float64Array;
  /** Each task's time at its cheapest vertex and at its fastest. */
  readonly slowest: Float64Array;
  readonly fastest: Float64Array;
  /** No solution has a shorter longest path, or less work. */
  readonly fastestPath: number;
  readonly leastWork: number;
  /** The same program of the instance without its unit. */
  unitFree(): Program;
}

export interface ProgramShape {
  /** `hull` gives the lower bound; `relaxed` is the weaker curve behind `lepere`. Default `hull`. */
  readonly curve?: "hull" | "relaxed";
  /** The most processors that one task may use. Default m. */
  readonly cap?: number;
  /** Counts work this many times over against the path. Default 1. */
  readonly workWeight?: number;
}

/** Breakpoints of relaxed curves to hold at most, even if every task comes to use every size. */
const MOST_STORED = 16_000_000;

export function createProgram(instance: Instance, shape: ProgramShape = {}): Program {
  const { graph, scales, laws } = instance;
  const cap = Math.min(shape.cap ?? Infinity, instance.processors);
  const stride = Math.ceil((instance.size * cap) / MOST_STORED);
  const build = (law: Law, limit: number): WorkCurve =>
    shape.curve === "relaxed" ? relaxedCurve(law, limit, stride) : hullCurve(law, limit);
  const curves: WorkCurve[] = [];
  let shared: { law: Law; curve: WorkCurve } | undefined;
  let leastWork = 0;
  for (let task = 0; task < instance.size; task++) {
    const law = laws[task];
    if (shared?.law !== law) shared = { law, curve: build(law, cap) };
    const curve = scales[task] === 0 ? build(law, 1) : shared.curve;
    curves.push(curve);
    leastWork += scales[task] * curve.work(0, curve.time(0));
  }
  const slowest = perTask(instance, (task) => scales[task] * curves[task].time(0));
  const fastest = perTask(instance, (task) => scales[task] * curves[task].time(curves[task].last));
  const processors = instance.processors / (shape.workWeight ?? 1);
  return {
    ...{ graph, processors, curves, scales, slowest, fastest, fastestPath: criticalPath(graph, fastest), leastWork },
    unitFree: () => createProgram(unitFree(instance, COARSE).instance, shape),
  };
}

/** The bound that most studies use: max(critical path at the fastest times, least work / m). */
export function simpleBound({ fastestPath, leastWork, processors }: Program): number {
  return Math.max(fastestPath, leastWork / processors);
}
