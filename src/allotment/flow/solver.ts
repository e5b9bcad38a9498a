// The LP is the dual of a flow problem with convex costs, which is far cheaper to solve than a general LP.
import { criticalPath } from "../../model/paths.js";
import { COARSE } from "../../model/unit-free.js";
import { check } from "../certificate.js";
import { beginsFlat } from "../curve.js";
import { inUnitOf, isWorkAlone, type Program, type Weights } from "../program.js";
import type { Claim, Effort, Solver } from "../solver.js";
import { asTable } from "../table.js";
import { BlendSearch, type BlendSolver } from "./blends.js";
import { ExactSolve, flowOf } from "./exact.js";
import { fitTimetable } from "./fit-durations.js";
import { buildNetwork } from "./network.js";
import { Segments } from "./segments.js";
import { distanceBetween } from "./steering.js";
import { WarmStart } from "./warm-start.js";

/** A gap that this many passes have not reached is left to the simplex. */
const MOST_PASSES = 300;

/** A smaller gap is reached by solving exactly. */
const LEAST_GAP = 1e-5;

/** From so many tasks on, pivoting a long way from the last tree costs more than a new warm start. */
const AFRESH_FROM = 3000;
/** A long way, for the weights, is this divided by the root of the number of tasks. */
const FAR = 1.4;
/** The part of a gap that is left to each blend's solve, or to the search over blends. The rest is for rounding. */
const PART_OF_GAP = 1 / 3;
/** Tables of more vertices than this, in all, cost more than they save. */
const MOST_TABLED = 32_768;

function solve(program: Program, effort: Effort): Claim {
  if (program.areas.length === 0) return solveOneArea(program, effort);
  if (effort.gap < LEAST_GAP) {
    return new BlendSearch(
      withTables(program),
      PART_OF_GAP * flowSolver.accuracy,
      exactBlendSolver(program, effort),
    ).run();
  }
  const effortOfBlend = { ...effort, gap: PART_OF_GAP * effort.gap };
  return new BlendSearch(program, effort.gap, (blended) => solveOneArea(blended, effortOfBlend)).run();
}

/** Every blend reads every curve several times, so short curves are worked out once. That changes no digit. */
function withTables(program: Program): Program {
  const vertices = program.curves.reduce((count, { last }) => count + last + 1, 0);
  return vertices <= MOST_TABLED ? { ...program, curves: program.curves.map(asTable) } : program;
}

/** Each blend starts from the tree of the one before. */
function exactBlendSolver(program: Program, effort: Effort): BlendSolver {
  let last: { solve: ExactSolve; weights: Weights } | undefined;
  const hasTies = program.curves.some(beginsFlat);
  return (blended, lower, weights) => {
    // On a wide graph no blend needs the simplex. Where a task can be faster at no cost, it still solves the first
    // blend and that of the work alone, since its choice among their optima can decide a schedule.
    const isChoosing = hasTies && (last === undefined || isWorkAlone(weights));
    if (!isChoosing && needsNoFlow(blended, lower)) return { durations: blended.slowest };
    const { size } = blended.graph;
    if (last && size >= AFRESH_FROM && distanceBetween(weights, last.weights) * Math.sqrt(size) > FAR) last = undefined;
    last?.solve.retarget(blended);
    last = { solve: last?.solve ?? new ExactSolve(blended, effort), weights };
    return last.solve.finish(lower, false);
  };
}

/** Whether every task can run at its cheapest, and no path is then longer than the work or the deadline allows. */
function needsNoFlow({ graph, slowest, leastWork, processors }: Program, deadline = 0): boolean {
  return criticalPath(graph, slowest) <= Math.max(deadline, leastWork / processors);
}

function solveOneArea(program: Program, effort: Effort): Claim {
  if (needsNoFlow(program)) return { durations: program.slowest.slice(), isOnly: true };
  if (effort.gap < LEAST_GAP) return new ExactSolve(program, effort).finish();
  // Where the passes stop depends on the last digits of the times, and those depend on the unit.
  const free = program.unitFree(COARSE);
  const claim = solveRoughly(free, { ...effort, gap: effort.gap - LEAST_GAP / 10 });
  if (!claim) return new ExactSolve(program, effort).finish();
  const rough = { durations: inUnitOf(program, free, claim.durations), flow: claim.flow, isOnly: true };
  const { lower, upper } = check(program, rough);
  return upper <= lower * (1 + effort.gap) ? rough : new ExactSolve(program, effort).finish();
}

/** Passes alone, until their flow certifies some durations to within the gap. */
function solveRoughly(program: Program, { gap, onProgress }: Effort): Claim | undefined {
  const network = buildNetwork(program.graph);
  const segments = new Segments(program, network);
  const warm = new WarmStart(program, network, segments);
  let best = { durations: program.slowest, value: Infinity };
  for (let pass = 1; pass <= MOST_PASSES; pass++) {
    warm.pass();
    if (pass % 4 > 0) continue;
    const timetable = fitTimetable(program, network, segments, warm);
    if (timetable.value < best.value) best = timetable;
    const reached = best.value / warm.lower - 1;
    onProgress?.(reached, pass);
    if (reached <= gap) return { durations: best.durations, flow: flowOf(network, segments) };
  }
  return undefined;
}

export const flowSolver: Solver = { accuracy: 1e-9, solve };
