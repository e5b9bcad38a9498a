import { log } from "../base/math/exp-log.js";
import { isFailure } from "../store/records.js";
import type { RunRow } from "../store/stored-study.js";
import { estimate, matchRuns, observe, type Estimate } from "./inference.js";
import { TIE } from "./measure.js";

export { TIE };

export interface Pair {
  readonly base: RunRow;
  readonly run: RunRow;
  /** log(makespan / base's makespan), so that doubling and halving weigh the same. Both count from the origin. */
  readonly change: number;
}

export interface Paired {
  readonly pairs: Pair[];
  /** Of the changes. Undefined without pairs. */
  readonly estimate?: Estimate;
  /** Cases in which one side or both have no schedule. */
  readonly leftOut: number;
  readonly hasFailures: boolean;
  readonly wins: number;
  readonly ties: number;
  readonly losses: number;
}

/** Pairs runs by instance and machine. Those without a schedule on either side are left out. */
export function pairRuns(baseRuns: readonly RunRow[], runs: readonly RunRow[]): Paired {
  const matched = [...matchRuns(baseRuns, runs)];
  const pairs = matched.flatMap(([base, run]) => {
    if (base.makespan === null || run.makespan === null) return [];
    const origin = run.origin ?? base.origin ?? 0;
    const change = run.makespan === base.makespan ? 0 : log((run.makespan - origin) / (base.makespan - origin));
    return [{ base, run, change: Math.abs(change) < TIE ? 0 : change }];
  });
  const count = (sign: number): number => pairs.filter(({ change }) => Math.sign(change) === sign).length;
  const found =
    pairs.length > 0 ? estimate(pairs.map(({ base, run, change }) => observe(change, run, base))) : undefined;
  const leftOut = matched.length - pairs.length;
  const hasFailures = [baseRuns, runs].some((side) => side.some(({ status }) => isFailure(status)));
  return { pairs, estimate: found, leftOut, hasFailures, wins: count(-1), ties: count(0), losses: count(1) };
}
