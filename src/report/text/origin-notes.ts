import { lengthOf, type Measure } from "../../analysis/measure.js";
import { DISTANT } from "../../model/clock.js";
import type { RunRow } from "../../store/stored-study.js";

const NOTE =
  "Makespans count from time 0, so a ratio is near 1 wherever the first release comes long after that. Flow times show the differences.";
const PROFILE_NOTE = "Makespans count from the first release.";

/** A note where a distant origin, such as Unix time, flattens the measure; otherwise none. */
export function originNotes(runs: readonly RunRow[], measure: Measure): string[] {
  const isDistant = (run: RunRow): boolean => (run.origin ?? 0) > DISTANT * (lengthOf(run) ?? Infinity);
  return measure.followsMakespan && runs.some(isDistant) ? [NOTE] : [];
}

/** Any origin above 0 changes a profile, not only a distant one. */
export function profileOriginNotes(runs: readonly RunRow[]): string[] {
  return runs.some(startsLate) ? [PROFILE_NOTE] : [];
}

function startsLate({ origin }: RunRow): boolean {
  return (origin ?? 0) > 0;
}
