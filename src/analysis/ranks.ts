// Mean ranks, and the groups of policies that paired tests cannot separate.
import { groupBy, sum } from "../base/arrays.js";
import type { RunRow, StoredStudy } from "../store/stored-study.js";
import { LEVEL } from "./compare.js";
import { meanDifference, pOfDifference } from "./difference.js";
import { holm } from "./inference.js";
import { isTie, sortKey, type Measure } from "./measure.js";

export interface Ranks {
  /** Best first. */
  readonly policies: readonly { readonly name: string; readonly rank: number }[];
  /** First and last places of each longest run of policies in which no two differ. */
  readonly groups: readonly (readonly [number, number])[];
  readonly cases: number;
  /** Cases in which some policy has no value. */
  readonly leftOut: number;
}

export function meanRanks({ runs, policies }: StoredStudy, measure: Measure): Ranks {
  const all = [...groupBy(runs, (run) => run.case).values()];
  const cases = all.filter(
    (own) =>
      own.every((run) => measure.of(run) !== null) && new Set(own.map(({ policy }) => policy)).size === policies.length,
  );
  const totals = policies.map(() => 0);
  for (const own of cases) {
    const byPolicy = groupBy(own, ({ policy }) => policy);
    const values = policies.map(
      (name) => sum(byPolicy.get(name)!.map((run) => sortKey(measure, run))) / byPolicy.get(name)!.length,
    );
    values.forEach((value, policy) => {
      const lead = (other: number): number =>
        isTie(value, other) ? 0.5 : Number(other < value !== Boolean(measure.higherIsBetter));
      totals[policy] += 0.5 + sum(values.map(lead));
    });
  }
  const ranked = policies
    .map((name, policy) => ({ name, rank: totals[policy] / cases.length }))
    .sort((a, b) => a.rank - b.rank);
  const byPolicy = groupBy(cases.flat(), ({ policy }) => policy);
  const pairs = ranked.flatMap((_, last) => ranked.slice(0, last).map((_, first) => [first, last]));
  const runsAt = (place: number): RunRow[] => byPolicy.get(ranked[place].name) ?? [];
  const pValues = holm(
    pairs.map(([first, last]) => pOfDifference(meanDifference(runsAt(first), runsAt(last), measure))),
  );
  const told = pairs.filter((_, pair) => (pValues[pair] ?? 1) < LEVEL);
  const ends = ranked.map(
    (_, from) => Math.min(ranked.length, ...told.filter(([first]) => first >= from).map(([, last]) => last)) - 1,
  );
  const groups = ends.flatMap((end, from) => (end > from && !(ends[from - 1] >= end) ? [[from, end] as const] : []));
  return { policies: ranked, groups, cases: cases.length, leftOut: all.length - cases.length };
}
