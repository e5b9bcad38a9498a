// How two policies differ in a measure, case by case.
import type { RunRow } from "../store/stored-study.js";
import { estimate, matchRuns, observe, pDiffers, type Estimate } from "./inference.js";
import { isTie, sortKey, type Measure } from "./measure.js";

/** By how much a run exceeds its base, or 0 for a tie. Both have the measure. */
export function difference(base: RunRow, run: RunRow, measure: Measure, scale = (value: number) => value): number {
  return isTie(sortKey(measure, run), sortKey(measure, base)) ? 0 : scale(measure.of(run)!) - scale(measure.of(base)!);
}

/** Undefined if they share no case. */
export function meanDifference(
  baseRuns: readonly RunRow[],
  runs: readonly RunRow[],
  measure: Measure,
  scale?: (value: number) => number,
): Estimate | undefined {
  const observations = Array.from(matchRuns(baseRuns, runs), ([base, run]) =>
    observe(difference(base, run, measure, scale), run, base),
  );
  return observations.length > 0 ? estimate(observations) : undefined;
}

/** The two-sided p value. Where nothing was drawn, any difference counts. */
export function pOfDifference(found: Estimate | undefined): number | null {
  if (!found) return null;
  return found.isSampled ? pDiffers(found) : Number(found.mean === 0);
}
