import { CheckError } from "../../base/errors.js";
import { cbrt } from "../../base/math/pow.js";
import { check } from "../certificate.js";
import type { Program } from "../program.js";
import { slabFloats } from "../../base/slab.js";
import type { Claim, Effort, Flow } from "../solver.js";
import { fitTimetable } from "./fit-durations.js";
import { buildNetwork, type Network } from "./network.js";
import { isRigid } from "./rigidity.js";
import { Segments } from "./segments.js";
import { Simplex } from "./simplex.js";
import { sliceSize, sweepSlices } from "./slices.js";
import { WarmStart } from "./warm-start.js";

const [MOST_PASSES, PASSES_BEFORE_SLICES] = [300, 36];
/** Far beyond any solve that is going well. Rounding could make the simplex cycle, and then another solver takes over. */
const MOST_PIVOTS_PER_ARC = 1000;

/** The warm start, slices if the graph is large and deep, and then the simplex. */
export class ExactSolve {
  private readonly network: Network;
  private readonly segments: Segments;
  private readonly simplex: Simplex;
  private readonly report: (lower: number) => void;
  private lower: number;

  constructor(
    private program: Program,
    { onProgress }: Effort,
    sizeOfSlices = sliceSize,
  ) {
    const network = (this.network = buildNetwork(program.graph));
    const segments = (this.segments = new Segments(program, network));
    const warm = new WarmStart(program, network, segments);
    // A pivot's cost grows with the network and a pass's cost for each arc does not, so larger ones are taken further.
    const passes = Math.min(MOST_PASSES, 2.2 * cbrt(network.arcs));
    for (let pass = 0; pass === 0 || (pass < passes && warm.drift > 0.24 / network.nodes); pass++) {
      warm.pass(pass % 7 === 2);
      onProgress?.(Infinity, pass);
      if (pass >= PASSES_BEFORE_SLICES && sizeOfSlices(network, warm)) break;
    }
    const upper = onProgress ? fitTimetable(program, network, segments, warm).value : Infinity;
    warm.finish();
    this.lower = warm.lower;
    let pivots = 0;
    const onSweep = (made: number): void => {
      this.lower = Math.max(this.lower, this.flowValue());
      onProgress?.(upper / this.lower - 1, (pivots += made));
    };
    const size = sizeOfSlices(network, warm);
    const basis = size ? sweepSlices(program, network, segments, warm, size, onSweep) : undefined;
    this.simplex = new Simplex(network, segments, basis);
    this.report = (lower) => onProgress?.(upper / lower - 1, pivots + this.simplex.pivots);
  }

  /** Goes on from the same tree with other curves on the same graph. */
  retarget(program: Program): void {
    this.simplex.retarget((this.program = program));
  }

  /** `least` is a deadline that need not be beaten. */
  finish(least = 0, mayBeOnly = true): Claim {
    const { program, network, segments, simplex } = this;
    this.settle(Math.max(this.lower, least, program.leastWork / program.processors));
    this.lower = 0;
    const claim = {
      durations: simplex.durations(),
      flow: flowOf(network, segments),
      isOnly: mayBeOnly && isRigid(program, network, segments),
    };
    // Under a huge flow, the last digits of the deadline are worth a great deal of work. A hair more time is cheaper.
    const isSteep = segments.flow[network.arcs] > 100 * program.processors;
    const relaxed = simplex.deadline * (1 + 1e-10);
    if (!isSteep || check(program, claim).upper <= relaxed) return claim;
    this.settle(relaxed);
    return { ...claim, durations: simplex.durations() };
  }

  /** Each circulation's value is a lower bound, and becomes the next deadline. At the optimum the two agree. */
  private settle(first: number): void {
    const { program, network, simplex } = this;
    const mostPivots =
      MOST_PIVOTS_PER_ARC * network.arcs + 10 * program.curves.reduce((count, { last }) => count + last, 0);
    const batch = Math.max(64, Math.min(4096, network.nodes >> 1));
    for (let deadline = first; simplex.pivots < mostPivots;) {
      simplex.setDeadline(deadline);
      const pivots = simplex.improve(batch);
      const value = this.flowValue();
      if (pivots === 0 && !(value > deadline * (1 + 1e-14))) return;
      deadline = Math.max(simplex.deadline, value);
      this.report(deadline);
    }
    throw new CheckError(`the flow solver did not settle in ${simplex.pivots} pivots`);
  }

  private flowValue(): number {
    const { arcs, arcOfTask } = this.network;
    const { flow, work, length } = this.segments;
    let cost = 0;
    for (let task = 0; task < arcOfTask.length; task++) {
      const arc = arcOfTask[task];
      cost += work[arc] + flow[arc] * length[arc];
    }
    return cost / (flow[arcs] + this.program.processors);
  }
}

export function flowOf({ arcOfTask, arcOfEdge }: Network, { flow }: Segments): Flow {
  const gather = (arcs: Int32Array): Float64Array => {
    const flows = slabFloats(arcs.length);
    for (let i = 0; i < arcs.length; i++) flows[i] = flow[arcs[i]];
    return flows;
  };
  return { tasks: gather(arcOfTask), edges: gather(arcOfEdge) };
}
