// Which policies cannot be told from the best.

import type { RunRow } from "../store/stored-study.js";
import { LEVEL } from "./compare.js";
import { meanDifference, pOfDifference } from "./difference.js";
import { holm } from "./inference.js";
import type { Measure } from "./measures.js";

export interface Entrant {
  /** All entrants ran on the same cases. */
  readonly runs: readonly RunRow[];
  /** The figure that ranks them. */
  readonly score: number;
}

/**
 * The best, and those after it up to the first whose mean a paired t test tells from the best's, with Holm's correction.
 * Without `isMean` no test applies, and the best stands alone. Empty where the samples are too few to tell anything.
 */
export function amongBest<T extends Entrant>(entrants: readonly T[], measure: Measure, isMean = true): T[] {
  const [best, ...rivals] = entrants.toSorted((a, b) =>
    measure.higherIsBetter ? b.score - a.score : a.score - b.score,
  );
  const estimates = rivals.map(({ runs }) => meanDifference(best.runs, runs, measure));
  const pValues = holm(estimates.map(pOfDifference));
  if (!isMean) return pValues.includes(null) ? [] : [best];
  const firstTold = pValues.findIndex((p) => (p ?? 1) < LEVEL);
  if (firstTold >= 0) return [best, ...rivals.slice(0, firstTold)];
  return estimates.every((found) => found?.mean === 0 && (!found.isSampled || found.error === 0))
    ? [best, ...rivals]
    : [];
}
