import { largest } from "../base/arrays.js";
import { slabFloats } from "../base/slab.js";
import type { Graph } from "../model/graph.js";
import type { Instance } from "../model/instance.js";
import { criticalPath, depths } from "../model/paths.js";
import type { Resource } from "../model/resources.js";
import { SizeSet } from "../model/size-rule.js";
import type { Law } from "../model/speedup/laws.js";
import { withReleaseTasks, type ReleaseTasks } from "../model/release-tasks.js";
import { unitFree } from "../model/unit-free.js";
import { DELAY, PartCurve, type WorkCurve } from "./curve.js";
import { allowedCurve } from "./hull.js";
import { relaxedCurve } from "./relaxed.js";
import { asTable } from "./table.js";

/**
 * Each task's demand for a scarce resource, in units that make the machine's capacity as large as its processors.
 * A task's area on it is base·x + perProcessor·w(x).
 */
export interface ResourceArea {
  readonly name: string;
  readonly base: Float64Array;
  readonly perProcessor: Float64Array;
}

/** θ: the weight of the work, and then that of each of a program's `areas`. They add up to 1. */
export type Weights = Float64Array;

/** Whether no resource has a price. */
export function isWorkAlone(weights: Weights | undefined): boolean {
  return !weights?.subarray(1).some((weight) => weight > 0);
}

/**
 * Minimise max(longest path under x, Σ w(x) / processors, the same for each of `areas`). Task j's curve is stretched by
 * scales[j] both ways. Release times are further tasks, after those of the instance.
 */
export interface Program {
  readonly areas: readonly ResourceArea[];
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
  /** The same program without its unit, and with its times cut to so many bits. */
  unitFree(bits: number): Program;
}

/** A variant of the LP, for a policy that rounds another one than the bound's. */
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
/** Tables of so many vertices in all stay in the processor's cache. */
const MOST_TABLED = 8192;
/** Where more tasks than this run side by side, each gets few processors, and most of its table would go unused. */
const WIDEST_TABLED = 12;

export function createProgram(instance: Instance, shape: ProgramShape = {}): Program {
  return programWith(instance, shape, withReleaseTasks(instance));
}

function programWith(instance: Instance, shape: ProgramShape, { graph, lengths }: ReleaseTasks): Program {
  const { laws, allowed } = instance;
  const scales = lengths.length > 0 ? Float64Array.from([...instance.scales, ...lengths]) : instance.scales;
  const cap = Math.min(shape.cap ?? Infinity, instance.processors);
  const stride = Math.ceil((instance.size * cap) / MOST_STORED);
  const isTabled = instance.size * cap <= MOST_TABLED && meanWidth(instance.graph) <= WIDEST_TABLED;
  const build = (law: Law, limit: number, set?: SizeSet): WorkCurve => {
    if (shape.curve === "relaxed") return relaxedCurve(law, limit, stride, set, isTabled);
    const hull = allowedCurve(law, limit, set);
    return isTabled ? asTable(hull) : hull;
  };
  const curves: WorkCurve[] = [];
  let shared: { law: Law; set?: SizeSet; curve: WorkCurve } | undefined;
  for (let task = 0; task < instance.size; task++) {
    const law = laws[task];
    const set = allowed?.[task];
    if (shared?.law !== law || shared.set !== set) shared = { law, set, curve: build(law, cap, set) };
    curves.push(scales[task] === 0 ? build(law, 1, set) : shared.curve);
  }
  while (curves.length < graph.size) curves.push(DELAY);
  const processors = instance.processors / (shape.workWeight ?? 1);
  const areas = instance.scarce.map((resource) => areaOf(resource, processors, graph.size));
  return programOf({
    graph,
    processors,
    curves,
    scales,
    areas,
    unitFree(bits) {
      // The graph stays, even if two releases become one, so that a flow on either program fits the other.
      const free = unitFree(instance, bits);
      return programWith(free.instance, shape, { graph, lengths: lengths.map(free.convert) });
    },
  });
}

function areaOf(resource: Resource, processors: number, size: number): ResourceArea {
  const scaled = (amounts: Float64Array): Float64Array => {
    const shares = new Float64Array(size);
    amounts.forEach((amount, task) => (shares[task] = (processors * amount) / resource.capacity));
    return shares;
  };
  return { name: resource.name, base: scaled(resource.base), perProcessor: scaled(resource.perProcessor) };
}

function meanWidth(graph: Graph): number {
  return graph.size / largest(depths(graph));
}

function programOf(given: Omit<Program, "slowest" | "fastest" | "fastestPath" | "leastWork">): Program {
  const { graph, processors, curves, scales, areas, unitFree } = given;
  const { slowest, leastWork } = cheapestOf(curves, scales);
  const fastest = slabFloats(graph.size);
  for (let task = 0; task < graph.size; task++) fastest[task] = scales[task] * curves[task].time(curves[task].last);
  return {
    graph,
    processors,
    curves,
    scales,
    areas,
    slowest,
    fastest,
    fastestPath: criticalPath(graph, fastest),
    leastWork,
    unitFree,
  };
}

function cheapestOf(curves: readonly WorkCurve[], scales: Float64Array): Pick<Program, "slowest" | "leastWork"> {
  const slowest = slabFloats(curves.length);
  let leastWork = 0;
  for (let task = 0; task < curves.length; task++) {
    const curve = curves[task];
    const time = curve.time(0);
    leastWork += scales[task] * curve.work(0, time);
    slowest[task] = scales[task] * time;
  }
  return { slowest, leastWork };
}

/** The program with one area, which is a weighted sum of all. That shears each curve, and keeps its vertices. */
export function blend(program: Program, weights: Weights): Program {
  const { areas } = program;
  const curves = program.curves.map((curve, task) => {
    let perSize = weights[0];
    let fixed = 0;
    for (let index = 0; index < areas.length; index++) {
      perSize += weights[1 + index] * areas[index].perProcessor[task];
      fixed += weights[1 + index] * areas[index].base[task];
    }
    if (curve === DELAY || (perSize === 1 && fixed === 0)) return curve;
    return new PartCurve(curve, fixed > 0 ? curve.vertexFor(fixed / perSize, 0) : 0, perSize, fixed);
  });
  return {
    ...program,
    ...cheapestOf(curves, program.scales),
    curves,
    areas: [],
    unitFree: (bits) => blend(program.unitFree(bits), weights),
  };
}

/** Durations of a program's unit-free twin, in the program's own unit. A task's least and greatest time stay exact. */
export function inUnitOf(program: Program, free: Program, durations: Float64Array): Float64Array {
  return durations.map((time, task) => {
    if (time >= free.slowest[task]) return program.slowest[task];
    if (time <= free.fastest[task]) return program.fastest[task];
    return program.slowest[task] * (time / free.slowest[task]);
  });
}

/** The bound that most studies use: max(critical path at the fastest times, least work / m). */
export function simpleBound({ fastestPath, leastWork, processors }: Program): number {
  return Math.max(fastestPath, leastWork / processors);
}
