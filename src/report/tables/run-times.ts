import { readTimings, type StoredStudy } from "../../store/stored-study.js";
import { quantile } from "../../theory/statistics.js";
import { fixed, type Table } from "./table.js";

/** What each policy cost, from timings.csv. Undefined if the study has none. */
export function runTimeTable({ dir, policies }: StoredStudy): Table | undefined {
  const timings = readTimings(dir);
  const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
  const rows = policies
    .filter((policy) => timings.has(policy))
    .map((policy) => {
      const { own, lp } = timings.get(policy)!;
      const sorted = Float64Array.from(own).sort();
      const seconds = [quantile(sorted, 0.5), sum(own) / own.length, quantile(sorted, 1), sum(lp) / lp.length];
      return [policy, String(own.length), ...seconds.map((each) => fixed(1000 * each, 2))];
    });
  const notes = ["Milliseconds of wall time for one run. The LP is solved once for all policies, and is shown apart."];
  return rows.length > 0
    ? { header: ["policy", "runs", "median", "mean", "maximum", "LP mean"], rows, labelColumns: 1, notes }
    : undefined;
}
