// What a cell of a table or a point of a figure makes of its runs.
import { groupBy, largest } from "../base/arrays.js";
import { quote } from "../base/errors.js";
import { fail } from "../base/fields.js";
import { exp, log } from "../base/math/exp-log.js";
import type { RunRow } from "../store/stored-study.js";
import { quantile, type MeanEstimate } from "../theory/statistics.js";
import { estimate, observe, type Estimate, type Observation } from "./inference.js";
import type { Measure } from "./measure.js";

export type Interval = [low: number, high: number];

export interface Statistic {
  readonly title: string;
  of(description: Description): number;
  /** The 95% interval as it is computed, which a table prints. Undefined where there is none. */
  fullInterval(description: Description): Interval | undefined;
  /** The same without the values that the measure cannot take, which a figure draws. */
  interval(description: Description): Interval | undefined;
  /** The statistic is a mean on this scale, so a t test there is a test of it. Absent if it is no mean. */
  readonly scale?: (value: number) => number;
}

/** The mean on a scale, brought back by `unscale`. */
function meanStatistic(
  title: string,
  estimateOf: (description: Description) => MeanEstimate,
  scale: (value: number) => number,
  unscale: (value: number) => number,
): Statistic {
  const fullInterval = (description: Description): Interval | undefined => {
    const { low, high } = estimateOf(description);
    return low === null || high === null ? undefined : [unscale(low), unscale(high)];
  };
  const interval = (description: Description): Interval | undefined => {
    const full = fullInterval(description);
    return full && [Math.max(full[0], description.least), Math.min(full[1], description.most)];
  };
  return { title, of: (description) => unscale(estimateOf(description).mean), fullInterval, interval, scale };
}

function quantileStatistic(title: string, p: number): Statistic {
  return { title, of: ({ quantile }) => quantile(p), fullInterval: () => undefined, interval: () => undefined };
}

const unchanged = (value: number): number => value;

export const STATISTICS = {
  mean: meanStatistic("Mean", (description) => description, unchanged, unchanged),
  geomean: meanStatistic("Geometric mean", ({ ofLogs }) => ofLogs(), log, exp),
  median: quantileStatistic("Median", 0.5),
  p95: quantileStatistic("95th percentile of", 0.95),
  max: quantileStatistic("Maximum", 1),
  min: quantileStatistic("Minimum", 0),
};

/** How the values of several runs are summed up. */
export type StatisticName = keyof typeof STATISTICS;

export interface Description extends Estimate {
  readonly count: number;
  quantile(p: number): number;
  /** The mean of the logarithms. It refuses values that have none. */
  ofLogs(): MeanEstimate;
  /** What the mean cannot pass, or an infinity. */
  readonly least: number;
  readonly most: number;
  /** The greatest, or null unless every run has one. */
  readonly guarantee: number | null;
  /** Some runs failed, lack the measure, or are of `optimal` and not proven. */
  readonly isIncomplete: boolean;
}

/** Where a policy drew many times on some cases, the others are repeated as often, so that each case weighs the same. */
function evenlyWeighted(samples: readonly Observation[]): number[] {
  if (samples.every(({ drawn }) => !drawn.policy)) return samples.map(({ value }) => value);
  const cases = [...groupBy(samples, (sample) => sample.case).values()];
  const most = largest(cases.map(({ length }) => length));
  return cases.flatMap((group) =>
    group.flatMap(({ value }) => Array<number>(Math.round(most / group.length)).fill(value)),
  );
}

function meanOfLogs(runs: readonly RunRow[], measure: Measure): MeanEstimate {
  const unfit = runs.find((run) => measure.of(run)! <= 0);
  if (unfit) {
    fail(
      "--statistic",
      `a geometric mean needs values above 0, but ${measure.title} is ${measure.of(unfit)} for ${quote(unfit.policy)} in the case ${unfit.case}; use mean or median`,
    );
  }
  return estimate(runs.map((run) => observe(log(measure.of(run)!), run)));
}

/** Undefined if no run has the measure. */
export function describe(runs: readonly RunRow[], measure: Measure): Description | undefined {
  const measured = runs.filter((run) => measure.of(run) !== null);
  if (measured.length === 0) return undefined;
  const samples = measured.map((run) => observe(measure.of(run)!, run));
  const sorted = Float64Array.from(evenlyWeighted(samples)).sort();
  const isProven = measured.every(({ guarantee }) => guarantee !== null);
  let logs: MeanEstimate | undefined;
  return {
    ...estimate(samples),
    count: samples.length,
    quantile: (p) => quantile(sorted, p),
    ofLogs: () => (logs ??= meanOfLogs(measured, measure)),
    // Rounding can put a value just past its limit, and an interval must still hold its mean.
    least: Math.min(measure.least ?? -Infinity, sorted[0]),
    most: Math.max(measure.most ?? Infinity, sorted[sorted.length - 1]),
    guarantee: isProven ? measured.reduce((most, { guarantee }) => Math.max(most, guarantee!), 0) : null,
    isIncomplete: measured.length < runs.length || runs.some(({ status }) => status !== "ok"),
  };
}
