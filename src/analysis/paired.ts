// Runs of two policies or studies side by side, and how a value changes from the one to the other.
import { log } from "../base/math/exp-log.js";
import { isFailure } from "../store/records.js";
import type { RunRow } from "../store/stored-study.js";
import { estimate, matchRuns, observe, type Estimate, type Observation } from "./inference.js";
import { isTie, type Measure } from "./measure.js";
import { MEASURES } from "./measures.js";

/** What is compared, and how. */
export interface Scale {
  readonly measure: Measure;
  /** The same measure of the base's runs. Two studies may keep a metric in different places. */
  readonly baseMeasure: Measure;
  /** Changes are differences, and not logarithms of ratios. */
  readonly isDifference: boolean;
}

const OF_MAKESPANS: Scale = { measure: MEASURES.makespan, baseMeasure: MEASURES.makespan, isDifference: false };

export interface Pair {
  readonly base: RunRow;
  readonly run: RunRow;
  /** log(value / base's value), so that doubling and halving weigh the same; or else their difference. */
  readonly change: number;
}

export interface Paired {
  readonly pairs: Pair[];
  /** Of the changes. Undefined without pairs. */
  readonly estimate?: Estimate;
  /** Cases in which one side or both have no value. */
  readonly leftOut: number;
  readonly hasFailures: boolean;
  readonly wins: number;
  readonly ties: number;
  readonly losses: number;
}

/** A ratio needs values above 0. A makespan of 0 is no obstacle, since every policy then has it. */
export function scaleOf(
  baseRuns: readonly RunRow[],
  baseMeasure: Measure,
  runs: readonly RunRow[],
  measure: Measure,
): Scale {
  const reachesZero = (side: readonly RunRow[], { of }: Measure): boolean => side.some((run) => (of(run) ?? 1) <= 0);
  const isDifference = !measure.followsMakespan && (reachesZero(baseRuns, baseMeasure) || reachesZero(runs, measure));
  return { measure, baseMeasure, isDifference };
}

/** The sign of a change for the worse. */
export function worseSign({ measure }: Scale): number {
  return measure.higherIsBetter ? -1 : 1;
}

function changeOf(base: RunRow, run: RunRow, { measure, baseMeasure, isDifference }: Scale): number {
  let before = baseMeasure.of(base)!;
  let after = measure.of(run)!;
  // A bound that both share cancels. What is left are the makespans, and those count from the origin.
  if (measure.followsMakespan && isTie(base.makespan! * after, run.makespan! * before)) {
    const origin = run.origin ?? base.origin ?? 0;
    before = base.makespan! - origin;
    after = run.makespan! - origin;
  }
  if (isTie(before, after)) return 0;
  return isDifference ? after - before : log(after / before);
}

export function observedChanges(pairs: readonly Pair[]): Observation[] {
  return pairs.map(({ base, run, change }) => observe(change, run, base));
}

/** Pairs runs by instance and machine. Those without a value on either side are left out. */
export function pairRuns(baseRuns: readonly RunRow[], runs: readonly RunRow[], scale = OF_MAKESPANS): Paired {
  const matched = [...matchRuns(baseRuns, runs)];
  const pairs = matched
    .filter(([base, run]) => scale.baseMeasure.of(base) !== null && scale.measure.of(run) !== null)
    .map(([base, run]) => ({ base, run, change: changeOf(base, run, scale) }));
  const count = (sign: number): number => pairs.filter(({ change }) => Math.sign(change) === sign).length;
  return {
    pairs,
    estimate: pairs.length > 0 ? estimate(observedChanges(pairs)) : undefined,
    leftOut: matched.length - pairs.length,
    hasFailures: [baseRuns, runs].some((side) => side.some(({ status }) => isFailure(status))),
    wins: count(-worseSign(scale)),
    ties: count(0),
    losses: count(worseSign(scale)),
  };
}
