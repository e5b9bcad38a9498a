// Which policies cannot be told from the best.

import type { RunRow } from "../store/stored-study.js";
import { meanDifference, pOfDifference } from "./difference.js";
import { holm, LEVEL } from "./inference.js";
import { STATISTICS, type Measure, type StatisticName } from "./measures.js";

export interface Entrant {
  /** All entrants ran on the same cases. */
  readonly runs: readonly RunRow[];
  /** The figure that ranks them. */
  readonly score: number;
}

/**
 * The best, and those after it up to the first whose mean a paired t test tells from the best's, with Holm's correction.
 * For a geometric mean the test is on logarithms. To a statistic that is no mean no test applies, and the best stands alone. Empty where the samples are too few to tell anything.
 */
export function amongBest<T extends Entrant>(
  entrants: readonly T[],
  measure: Measure,
  statistic: StatisticName | boolean = "mean",
): T[] {
  const { scale } = STATISTICS[statistic === true ? "mean" : statistic || "median"];
  const [best, ...rivals] = entrants.toSorted((a, b) =>
    measure.higherIsBetter ? b.score - a.score : a.score - b.score,
  );
  const estimates = rivals.map(({ runs }) => meanDifference(best.runs, runs, measure, scale));
  const pValues = holm(estimates.map(pOfDifference));
  if (!scale) return pValues.includes(null) ? [] : [best];
  const firstTold = pValues.findIndex((p) => (p ?? 1) < LEVEL);
  if (firstTold >= 0) return [best, ...rivals.slice(0, firstTold)];
  return estimates.every((found) => found?.mean === 0 && (!found.isSampled || found.error === 0))
    ? [best, ...rivals]
    : [];
}
