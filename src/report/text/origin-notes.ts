import { lengthOf, type Measure } from "../../analysis/measures.js";
import { DISTANT } from "../../model/clock.js";
import type { RunRow } from "../../store/stored-study.js";

const NOTE =
  "Makespans count from time 0, long before the first release, so every ratio is near 1. Flow times show the differences.";

/** A note where a distant origin, such as Unix time, flattens the measure; otherwise none. */
export function originNotes(runs: readonly RunRow[], measure: Measure): string[] {
  const isDistant = (run: RunRow): boolean => (run.origin ?? 0) > DISTANT * (lengthOf(run) ?? Infinity);
  return measure.followsMakespan && runs.some(isDistant) ? [NOTE] : [];
}
