import { log } from "../model/math/exp-log.js";
import { isFailure } from "../store/records.js";
import type { RunRow } from "../store/stored-study.js";
import { caseOf } from "./factors.js";
import { clusteredMean, type ClusteredMean } from "./inference.js";

/** Makespans that differ by less than this fraction are a tie. */
export const TIE = 1e-9;

/** Fixed files are not drawn from anything: what is measured on them is all there is to know. */
export function isRandomCase({ seed }: RunRow): boolean {
  return !/^file\/h\w+$/.test(seed);
}

export interface Pair {
  readonly base: RunRow;
  readonly run: RunRow;
  /** log(makespan / base's makespan), so that doubling and halving weigh the same. */
  readonly change: number;
}

export interface Paired {
  readonly pairs: Pair[];
  /** Of the changes. Undefined without pairs. */
  readonly estimate?: ClusteredMean;
  /** Cases in which one side or both have no schedule. */
  readonly leftOut: number;
  readonly hasFailures: boolean;
  readonly wins: number;
  readonly ties: number;
  readonly losses: number;
}

/** Pairs runs by instance and machine. Those without a schedule on either side are left out. */
export function pairRuns(baseRuns: readonly RunRow[], runs: readonly RunRow[]): Paired {
  const baseOf = new Map(baseRuns.map((run) => [caseOf(run), run]));
  const pairs = runs.flatMap((run) => {
    const base = baseOf.get(caseOf(run));
    if (!base || base.makespan === null || run.makespan === null) return [];
    const change = run.makespan === base.makespan ? 0 : log(run.makespan / base.makespan);
    return [{ base, run, change: Math.abs(change) < TIE ? 0 : change }];
  });
  const count = (sign: number): number => pairs.filter(({ change }) => Math.sign(change) === sign).length;
  const estimate =
    pairs.length > 0 ? clusteredMean(pairs.map(({ run, change }) => ({ value: change, graph: run.seed }))) : undefined;
  const leftOut = runs.filter((run) => baseOf.has(caseOf(run))).length - pairs.length;
  const hasFailures = [baseRuns, runs].some((side) => side.some(({ status }) => isFailure(status)));
  return { pairs, estimate, leftOut, hasFailures, wins: count(-1), ties: count(0), losses: count(1) };
}
