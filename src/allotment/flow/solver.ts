// The LP is the dual of a flow problem with convex costs, which is far cheaper to solve than a general LP.
import { CheckError } from "../../model/errors.js";
import { criticalPath } from "../../model/paths.js";
import { check } from "../certificate.js";
import type { Program } from "../program.js";
import type { Claim, Effort, Flow, Solver } from "../solver.js";
import { buildNetwork, type Network } from "./network.js";
import { Segments } from "./segments.js";
import { Simplex } from "./simplex.js";
import { fitTimetable } from "./timetable.js";
import { WarmStart } from "./warm-start.js";

/** A gap that this many passes have not reached is left to the simplex. */
const MOST_PASSES = 300;

/** Far beyond any solve that is going well. Rounding could make the simplex cycle, and then another solver takes over. */
const MOST_PIVOTS_PER_ARC = 1000;

function solve(program: Program, effort: Effort): Claim {
  const { graph, slowest, leastWork, processors } = program;
  if (criticalPath(graph, slowest) <= leastWork / processors) return { durations: slowest.slice() };
  const network = buildNetwork(graph);
  const segments = new Segments(program, network);
  const warm = new WarmStart(program, network, segments);
  if (effort.gap > 0) {
    const durations = approximate(program, network, segments, warm, effort);
    if (durations) return { durations, flow: flowOf(network, segments) };
  } else {
    // A pivot's cost grows with the network and a pass's cost for each arc does not, so larger ones are taken further.
    const passes = Math.min(MOST_PASSES, 2.2 * Math.cbrt(network.arcs));
    for (let pass = 0; pass === 0 || (pass < passes && warm.drift > 0.15 / network.nodes); pass++) {
      warm.pass();
      effort.onProgress?.(Infinity, pass);
    }
  }
  const upper = effort.onProgress ? fitTimetable(program, network, segments, warm).value : Infinity;
  warm.finish();
  const simplex = new Simplex(network, segments);
  const report = (lower: number): void => effort.onProgress?.(upper / lower - 1, simplex.pivots);
  settle(program, network, segments, simplex, Math.max(warm.lower, leastWork / processors), report);
  const claim = { durations: simplex.durations(), flow: flowOf(network, segments) };

  // Under a huge flow, the last digits of the deadline are worth a great deal of work. A hair more time is cheaper.
  const isSteep = segments.flow[network.arcs] > 100 * processors;
  const relaxed = simplex.deadline * (1 + 1e-10);
  if (!isSteep || check(program, claim).upper <= relaxed) return claim;
  settle(program, network, segments, simplex, relaxed, report);
  return { ...claim, durations: simplex.durations() };
}

/** Passes alone, until their flow certifies some durations to within the gap. */
function approximate(
  program: Program,
  network: Network,
  segments: Segments,
  warm: WarmStart,
  { gap, onProgress }: Effort,
): Float64Array | undefined {
  let best = { durations: program.slowest, value: Infinity };
  for (let pass = 1; pass <= MOST_PASSES; pass++) {
    warm.pass();
    if (pass % 4 > 0) continue;
    const timetable = fitTimetable(program, network, segments, warm);
    if (timetable.value < best.value) best = timetable;
    const reached = best.value / warm.lower - 1;
    onProgress?.(reached, pass);
    // The check adds up in another order, and must not come out above the gap.
    if (reached <= gap - 1e-9) return best.durations;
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
