// With scarce resources the LP has several areas. Each blend of them is a flow problem, which gives a lower bound and
// one way to run the tasks. A master LP mixes the ways found so far, and its dual values are the next blend's weights.
import { largest } from "../../base/arrays.js";
import { CheckError } from "../../base/errors.js";
import { check } from "../certificate.js";
import { blend, type Program } from "../program.js";
import type { Claim } from "../solver.js";
import { Master } from "./master.js";

/** Work always keeps this weight in a blend, so that none is wasted. */
const LEAST_WORK_WEIGHT = 1e-10;
/** Far beyond any search that is going well. */
const MOST_BLENDS_PER_AREA = 200;

/** It may settle for the least area within the deadline `lower`, which no solution can beat. */
export type BlendSolver = (blended: Program, lower: number, weights: Float64Array) => Claim;

interface Trial {
  readonly claim: Claim;
  readonly lower: number;
  readonly upper: number;
  readonly path: number;
  /** The work, and then each resource's area. */
  readonly areas: readonly number[];
}

export function searchBlends(program: Program, gap: number, solveBlend: BlendSolver): Claim {
  const areaCount = 1 + program.areas.length;
  const trials: Trial[] = [];
  let best: Trial | undefined;

  function attempt(weights: Float64Array): Trial {
    const used = weights.slice();
    used[0] = Math.max(used[0], LEAST_WORK_WEIGHT);
    const blended = blend(program, used);
    const found = solveBlend(blended, best?.lower ?? 0, used);
    const durations = found.durations.map((time, task) => Math.min(time, blended.slowest[task]));
    const claim = { ...found, durations, weights };
    const { lower, upper, path, work, held } = check(program, claim);
    const trial = { claim, lower, upper, path, areas: [work, ...held] };
    if (!best || lower > best.lower) best = trial;
    return trial;
  }
  const isDone = (upper: number): boolean => upper <= best!.lower * (1 + gap);
  const finish = (durations: Float64Array): Claim => ({ ...best!.claim, durations, isOnly: true });
  const mixOf = (shares: Float64Array, valuesOf: (trial: Trial) => ArrayLike<number>): Float64Array => {
    const mixed = new Float64Array(valuesOf(trials[0]).length);
    trials.forEach((trial, index) => {
      if (shares[index] === 0) return;
      const values = valuesOf(trial);
      for (let i = 0; i < mixed.length; i++) mixed[i] += shares[index] * values[i];
    });
    return mixed;
  };

  let now = attempt(new Float64Array(areaCount).fill(1 / areaCount));
  if (isDone(now.upper)) {
    // The path alone may set the bound, and then a solution of less work can do as well.
    const plain = attempt(new Float64Array(areaCount).fill(1, 0, 1));
    return isDone(plain.upper) && plain.lower === best!.lower ? plain.claim : finish(now.claim.durations);
  }
  const master = new Master(areaCount, largest(now.areas));
  while (trials.length < MOST_BLENDS_PER_AREA * areaCount) {
    trials.push(now);
    master.add(now.areas);
    const { shares, weights } = master.solve();
    const [path] = mixOf(shares, (trial) => [trial.path]);
    const area = largest(mixOf(shares, (trial) => trial.areas));
    if (isDone(Math.max(path, area / program.processors))) {
      return finish(mixOf(shares, (trial) => trial.claim.durations));
    }
    now = attempt(weights);
    // Where no resource has a price, the usual choice among optima applies.
    if (weights[0] === 1 && now.upper <= now.lower * (1 + gap)) return now.claim;
    if (isDone(now.upper)) return finish(now.claim.durations);
  }
  throw new CheckError("the flow solver found no balance of the work and the resources");
}
