// With scarce resources the LP has several areas. Each blend of them is a flow problem, which gives a lower bound and
// one way to run the tasks. A master LP mixes the ways found so far, and its dual values lead to the next blend.
// This is Dantzig and Wolfe's decomposition. It ends when the mix and the best certificate agree.
import { largest } from "../../base/arrays.js";
import { CheckError } from "../../base/errors.js";
import { slabFloats } from "../../base/slab.js";
import { isAtMost, SOLVER_ROUNDING } from "../../base/tolerance.js";
import { check } from "../certificate.js";
import { blend, isWorkAlone, type Program, type Weights } from "../program.js";
import type { Claim } from "../solver.js";
import { Master } from "./master.js";
import { Steering } from "./steering.js";

/** Its place among the areas. */
const WORK = 0;
/** Work always keeps this weight in a blend, so that none is wasted. */
const LEAST_WORK_WEIGHT = 1e-10;
/** Far beyond any search that is going well. */
const MOST_BLENDS_PER_AREA = 200;

/** It may settle for the least area within the deadline `lower`, which no solution can beat. */
export type BlendSolver = (blended: Program, lower: number, weights: Weights) => Claim;

/** What a solution needs. For a mix these may be overstated, since they are convex in the durations. */
interface Needs {
  readonly path: number;
  /** The work, and then each resource's area. */
  readonly areas: Float64Array;
}

interface Solution extends Needs {
  readonly durations: Float64Array;
}

/** The solution of one blend. */
interface Column extends Solution {
  readonly weights: Weights;
}

/** All that one blend gave. A flow is large, so only the best and the latest of these are kept. */
interface Trial {
  readonly column: Column;
  readonly claim: Claim;
  readonly lower: number;
}

export class BlendSearch {
  private readonly areaCount: number;
  private readonly columns: Column[] = [];
  private latest: Trial;
  private best: Trial;

  /** It solves the first blend, in which the work and the resources have half of the weight each. */
  constructor(
    private readonly program: Program,
    private readonly gap: number,
    private readonly solveBlend: BlendSolver,
  ) {
    this.areaCount = 1 + program.areas.length;
    const halves = new Float64Array(this.areaCount).fill(0.5 / program.areas.length).with(WORK, 0.5);
    this.latest = this.trialOf(halves, 0);
    this.best = this.latest;
  }

  run(): Claim {
    const optimum = this.findOptimum();
    const last = this.latest.column;
    const mayNeedNoPrices = this.columns.length === 0 || !this.fillsResource(optimum);
    if (mayNeedNoPrices && !isWorkAlone(last.weights)) this.attempt(new Float64Array(this.areaCount).with(WORK, 1));
    // Where the answer without the resources fits them, it stands, and the usual choice among optima applies.
    const { column, claim, lower } = this.latest;
    if (isWorkAlone(column.weights) && this.isWithinGap(column, lower)) return claim;
    // If the search went on past that answer, it has found an optimum that spares the resources, and that one stands.
    const durations = isWorkAlone(last.weights) ? this.leanToward(last, optimum) : optimum.durations;
    return { ...this.best.claim, durations, isOnly: true };
  }

  /** The optimum, moved as near to the solution of least work as the resources allow. */
  private leanToward(wanted: Solution, optimum: Solution): Float64Array {
    const room = this.best.lower * this.program.processors;
    let share = 1;
    for (let index = WORK + 1; index < this.areaCount; index++) {
      const area = optimum.areas[index];
      const rise = wanted.areas[index] - area;
      if (rise > 0) share = Math.min(share, Math.max(0, room - area) / rise);
    }
    return optimum.durations.map((time, task) => time + share * (wanted.durations[task] - time));
  }

  private findOptimum(): Solution {
    const { areaCount, columns, program } = this;
    const master = new Master(areaCount, largest(this.latest.column.areas));
    const steering = new Steering(program.graph.size);
    while (!this.isWithinGap(this.latest.column)) {
      if (columns.length === MOST_BLENDS_PER_AREA * areaCount) {
        throw new CheckError("the flow solver found no balance of the work and the resources");
      }
      columns.push(this.latest.column);
      master.add(this.latest.column.areas);
      const { shares, weights: target } = master.solve();
      const [path] = this.mix(shares, (column) => [column.path]);
      const areas = this.mix(shares, (column) => column.areas);
      if (this.isWithinGap({ path, areas })) {
        return { path, areas, durations: this.mix(shares, (column) => column.durations) };
      }
      const weights = this.mix(shares, (column) => column.weights);
      const gap = this.valueOf({ path, areas }) / this.best.lower - 1;
      this.attempt(steering.next({ target, weights, areas, gap }));
    }
    return this.latest.column;
  }

  private attempt(weights: Weights): void {
    this.latest = this.trialOf(weights, this.best.lower);
    if (this.latest.lower > this.best.lower) this.best = this.latest;
  }

  private trialOf(weights: Weights, deadline: number): Trial {
    const used = weights.with(WORK, Math.max(weights[WORK], LEAST_WORK_WEIGHT));
    const blended = blend(this.program, used);
    const found = this.solveBlend(blended, deadline, used);
    const claim = { ...found, durations: withoutWaste(blended, found.durations), weights };
    const { lower, durations, path, work, held } = check(this.program, claim);
    return { column: { weights, durations, path, areas: Float64Array.of(work, ...held) }, claim, lower };
  }

  private valueOf({ path, areas }: Needs): number {
    return Math.max(path, largest(areas) / this.program.processors);
  }

  private isWithinGap(needs: Needs, lower = this.best.lower): boolean {
    return this.valueOf(needs) <= lower * (1 + this.gap);
  }

  private fillsResource({ areas }: Needs): boolean {
    return isAtMost(this.best.lower, largest(areas.subarray(WORK + 1)) / this.program.processors, SOLVER_ROUNDING);
  }

  /**
   * It adds up differences, so that a value on which all columns agree keeps its last digit. On a curve that is all
   * but flat, that digit of a time is worth a great deal of work.
   */
  private mix(shares: Float64Array, valuesOf: (column: Column) => ArrayLike<number>): Float64Array {
    const main = valuesOf(this.columns[shares.indexOf(largest(shares))]);
    const changes = new Float64Array(main.length);
    shares.forEach((share, index) => {
      if (share === 0) return;
      const values = valuesOf(this.columns[index]);
      for (let i = 0; i < main.length; i++) changes[i] += share * (values[i] - main[i]);
    });
    return changes.map((change, i) => main[i] + change);
  }
}

/** A task that has time to spare still runs no slower than is cheapest in this blend. */
function withoutWaste({ slowest }: Program, durations: Float64Array): Float64Array {
  const cut = slabFloats(durations.length);
  for (let task = 0; task < cut.length; task++) cut[task] = Math.min(durations[task], slowest[task]);
  return cut;
}
