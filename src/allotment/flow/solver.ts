// The LP is the dual of a flow problem with convex costs, which is far cheaper to solve than a general LP.
import { CheckError } from "../../base/errors.js";
import { cbrt } from "../../base/math/pow.js";
import { criticalPath } from "../../model/paths.js";
import { check } from "../certificate.js";
import type { Program } from "../program.js";
import type { Claim, Effort, Flow, Solver } from "../solver.js";
import { fitTimetable } from "./fit-durations.js";
import { buildNetwork, type Network } from "./network.js";
import { isRigid } from "./rigidity.js";
import { Segments } from "./segments.js";
import { Simplex } from "./simplex.js";
import { WarmStart } from "./warm-start.js";

/** A gap that this many passes have not reached is left to the simplex. */
const MOST_PASSES = 300;

/** Far beyond any solve that is going well. Rounding could make the simplex cycle, and then another solver takes over. */
const MOST_PIVOTS_PER_ARC = 1000;

/** A smaller gap is reached by solving exactly. */
const LEAST_GAP = 1e-5;

function solve(program: Program, effort: Effort): Claim {
  const { graph, slowest, leastWork, processors } = program;
  if (criticalPath(graph, slowest) <= leastWork / processors) return { durations: slowest.slice(), isOnly: true };
  if (effort.gap < LEAST_GAP) return solveExactly(program, effort);
  // Where the passes stop depends on the last digits of the times, and those depend on the unit.
  const free = program.unitFree();
  const claim = solveRoughly(free, { ...effort, gap: effort.gap - LEAST_GAP / 10 });
  if (!claim) return solveExactly(program, effort);
  const durations = claim.durations.map((time, task) => time && program.fastest[task] * (time / free.fastest[task]));
  const rough = { durations, flow: claim.flow, isOnly: true };
  const { lower, upper } = check(program, rough);
  return upper <= lower * (1 + effort.gap) ? rough : solveExactly(program, effort);
}

function solveExactly(program: Program, effort: Effort): Claim {
  const { graph, leastWork, processors } = program;
  const network = buildNetwork(graph);
  const segments = new Segments(program, network);
  const warm = new WarmStart(program, network, segments);
  // A pivot's cost grows with the network and a pass's cost for each arc does not, so larger ones are taken further.
  const passes = Math.min(MOST_PASSES, 2.2 * cbrt(network.arcs));
  for (let pass = 0; pass === 0 || (pass < passes && warm.drift > 0.24 / network.nodes); pass++) {
    warm.pass(pass % 7 === 2);
    effort.onProgress?.(Infinity, pass);
  }
  const upper = effort.onProgress ? fitTimetable(program, network, segments, warm).value : Infinity;
  warm.finish();
  const simplex = new Simplex(network, segments);
  const report = (lower: number): void => effort.onProgress?.(upper / lower - 1, simplex.pivots);
  settle(program, network, segments, simplex, Math.max(warm.lower, leastWork / processors), report);
  const claim = {
    durations: simplex.durations(),
    flow: flowOf(network, segments),
    isOnly: isRigid(program, network, segments),
  };

  // Under a huge flow, the last digits of the deadline are worth a great deal of work. A hair more time is cheaper.
  const isSteep = segments.flow[network.arcs] > 100 * processors;
  const relaxed = simplex.deadline * (1 + 1e-10);
  if (!isSteep || check(program, claim).upper <= relaxed) return claim;
  settle(program, network, segments, simplex, relaxed, report);
  return { ...claim, durations: simplex.durations() };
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

/** Each circulation's value is a lower bound, and becomes the next deadline. At the optimum the two agree. */
function settle(
  program: Program,
  network: Network,
  segments: Segments,
  simplex: Simplex,
  first: number,
  report: (lower: number) => void,
): void {
  const mostPivots =
    MOST_PIVOTS_PER_ARC * network.arcs + 10 * program.curves.reduce((count, { last }) => count + last, 0);
  const batch = Math.max(64, Math.min(4096, network.nodes >> 1));
  for (let deadline = first; simplex.pivots < mostPivots;) {
    simplex.setDeadline(deadline);
    const pivots = simplex.improve(batch);
    const value = flowValue(program, network, segments);
    if (pivots === 0 && !(value > deadline * (1 + 1e-14))) return;
    deadline = Math.max(simplex.deadline, value);
    report(deadline);
  }
  throw new CheckError(`the flow solver did not settle in ${simplex.pivots} pivots`);
}

function flowValue({ processors }: Program, { arcs, arcOfTask }: Network, { flow, work, length }: Segments): number {
  let cost = 0;
  for (let task = 0; task < arcOfTask.length; task++) {
    const arc = arcOfTask[task];
    cost += work[arc] + flow[arc] * length[arc];
  }
  return cost / (flow[arcs] + processors);
}

function flowOf({ arcOfTask, arcOfEdge }: Network, { flow }: Segments): Flow {
  const gather = (arcs: Int32Array): Float64Array => {
    const flows = new Float64Array(arcs.length);
    for (let i = 0; i < arcs.length; i++) flows[i] = flow[arcs[i]];
    return flows;
  };
  return { tasks: gather(arcOfTask), edges: gather(arcOfEdge) };
}

export const flowSolver: Solver = { accuracy: 1e-9, solve };
