// A number that each run has, and how two runs compare in it.
import type { RunRow } from "../store/stored-study.js";

/** Values that differ by less than this fraction are a tie. */
export const TIE = 1e-9;

export interface Measure {
  readonly title: string;
  of(run: RunRow): number | null;
  readonly higherIsBetter?: boolean;
  /** On one case it rises with the makespan and with nothing else. */
  readonly followsMakespan?: boolean;
  /** No value can be below this, so no interval needs to reach further. */
  readonly least?: number;
  /** No value can be above this. */
  readonly most?: number;
  /** What a table or a figure of these runs has to say of their values. */
  notes?(runs: readonly RunRow[]): string[];
}

/** The makespan, counted from the origin. */
export function lengthOf({ makespan, origin }: RunRow): number | null {
  return makespan === null ? null : makespan - (origin ?? 0);
}

/** What orders the runs of one case, which must have the measure. A distant origin would make ties of them all. */
export function sortKey(measure: Measure, run: RunRow): number {
  return (measure.followsMakespan ? lengthOf(run) : measure.of(run))!;
}

/** Unlike times, a user's metric may be negative. */
export function isTie(a: number, b: number): boolean {
  return Math.abs(a - b) <= TIE * Math.max(Math.abs(a), Math.abs(b));
}
