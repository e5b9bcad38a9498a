// Holds each policy against the best, and says which cannot be told from it.

import type { RunRow } from "../store/stored-study.js";
import { meanDifference, pOfDifference } from "./difference.js";
import { holm, LEVEL, type Estimate } from "./inference.js";
import type { Measure } from "./measure.js";
import { STATISTICS, type StatisticName } from "./statistics.js";

export interface Entrant {
  /** All entrants ran on the same cases. */
  readonly runs: readonly RunRow[];
  /** The figure that ranks them. */
  readonly score: number;
}

export interface Rival<T> {
  readonly entrant: T;
  /** Its value minus the best's, on the statistic's scale. */
  readonly estimate?: Estimate;
  /** With Holm's correction. Null where the samples are too few for a test. */
  readonly p: number | null;
}

export interface Judgement<T> {
  /** All but the best, in the order of their scores. */
  readonly rivals: readonly Rival<T>[];
  /** The best, and those after it up to the first that is told from it. Empty if the samples are too few to tell any. */
  readonly among: readonly T[];
}

/**
 * The test is a paired t test, and for a geometric mean one of logarithms. To a statistic that is no mean no test
 * applies, and the best stands alone.
 */
export function judge<T extends Entrant>(
  entrants: readonly T[],
  measure: Measure,
  statistic: StatisticName = "mean",
): Judgement<T> {
  const { scale } = STATISTICS[statistic];
  const sign = measure.higherIsBetter ? -1 : 1;
  const [best, ...others] = entrants.toSorted((a, b) => sign * (a.score - b.score));
  const estimates = others.map(({ runs }) => meanDifference(best.runs, runs, measure, scale));
  const pValues = holm(estimates.map(pOfDifference));
  const rivals = others.map((entrant, index) => ({ entrant, estimate: estimates[index], p: pValues[index] }));
  if (!scale) return { rivals, among: pValues.includes(null) ? [] : [best] };

  const firstTold = pValues.findIndex((p) => (p ?? 1) < LEVEL);
  if (firstTold >= 0) return { rivals, among: [best, ...others.slice(0, firstTold)] };
  const isTie = estimates.every((found) => found?.mean === 0 && (!found.isSampled || found.error === 0));
  return { rivals, among: isTie ? [best, ...others] : [] };
}
