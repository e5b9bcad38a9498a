import { groupBy, largest } from "../base/arrays.js";
import { isDecimal } from "../base/decimal.js";
import { listed, quote } from "../base/errors.js";
import { asChoice, fail } from "../base/fields.js";
import { exp, log } from "../base/math/exp-log.js";
import { isHigherBetter } from "../scenario/metric-spec.js";
import { nameInColumn } from "../store/metric-columns.js";
import { withSeconds, type RunRow, type StoredStudy } from "../store/stored-study.js";
import { quantile, type MeanEstimate } from "../theory/statistics.js";
import { columnNames, factorOf } from "./factors.js";
import { estimate, observe, type ClusteredMean, type Observation } from "./inference.js";
import type { Measure } from "./measure.js";
import { relativeMeasure, withBaseline } from "./relative.js";

export { lengthOf, type Measure } from "./measure.js";

const over = (a: number | null, b: number | null): number | null =>
  a === null || b === null ? null : a === b ? 1 : a / b;

/** What a table can show of a run. */
export const MEASURES = {
  ratio: { title: "makespan / LP bound", of: (run) => run.ratio, followsMakespan: true, least: 1 },
  // A policy that resizes tasks can beat the optimum of those that do not.
  ratio_to_optimum: { title: "makespan / optimum", of: (run) => run.toOptimum, followsMakespan: true, least: 0 },
  ratio_to_tight: { title: "makespan / tight bound", of: (run) => run.toTight, followsMakespan: true, least: 1 },
  tight_to_bound: {
    title: "tight bound / LP bound",
    of: (run) => over(run.tightBound, run.lowerBound),
    higherIsBetter: true,
    least: 1,
  },
  ratio_to_simple: {
    title: "makespan / simple bound",
    of: (run) => over(run.makespan, run.simpleBound),
    followsMakespan: true,
    least: 1,
  },
  bound_to_simple: {
    title: "LP bound / simple bound",
    of: (run) => over(run.lowerBound, run.simpleBound),
    higherIsBetter: true,
    least: 1,
  },
  makespan: { title: "makespan", of: (run) => run.makespan, followsMakespan: true, least: 0 },
  mean_flow_time: { title: "mean flow time", of: (run) => run.meanFlowTime, least: 0 },
  max_flow_time: { title: "greatest flow time", of: (run) => run.maxFlowTime, least: 0 },
  resizes: { title: "resizes", of: (run) => run.resizes, least: 0 },
  failures: { title: "failed attempts", of: (run) => run.failures, least: 0 },
  work: { title: "work", of: (run) => run.work, least: 0 },
  utilization: { title: "utilization", of: (run) => run.utilization, higherIsBetter: true, least: 0, most: 1 },
  seconds: {
    title: "run time in seconds",
    of: (run) => (run.makespan === null ? null : (run.seconds ?? null)),
    least: 0,
  },
  lower_bound: { title: "LP bound", of: (run) => run.lowerBound, least: 0 },
  simple_bound: { title: "simple bound", of: (run) => run.simpleBound, least: 0 },
  tight_bound: { title: "tight bound", of: (run) => run.tightBound, least: 0 },
  optimum: { title: "optimum", of: (run) => run.optimum, least: 0 },
  guarantee: { title: "guarantee", of: (run) => run.guarantee, least: 1 },
  gap: { title: "gap of the LP", of: (run) => run.gap, least: 0 },
  edges: { title: "edges", of: (run) => run.edges, least: 0 },
  replicate: { title: "replicate", of: (run) => run.replicate, least: 1 },
} satisfies Record<string, Measure>;

export const DIRECTIONS = ["lower", "higher"] as const;

/** Which values are the better ones. */
export type Direction = (typeof DIRECTIONS)[number];

/**
 * One of those, or any other column that holds numbers; and the study with all that it needs. With `relativeTo`, each
 * value is divided by that policy's on the same case, so the study must still have that policy's runs.
 */
export function measured(
  whole: StoredStudy,
  name: string,
  relativeTo?: string,
  better?: Direction,
): [StoredStudy, Measure] {
  const study = name === "seconds" ? withSeconds(whole) : whole;
  let measure = measureNamed(study, name);
  if (better !== undefined) {
    measure = { ...measure, higherIsBetter: asChoice(better, "--better", "direction", DIRECTIONS) === "higher" };
  }
  return relativeTo === undefined
    ? [study, measure]
    : [withBaseline(study, relativeTo), relativeMeasure(measure, relativeTo)];
}

/** A metric or a swept parameter may go by the last part of its name, if no other value has that. */
export function valueName(study: StoredStudy, name: string): string {
  if (Object.hasOwn(MEASURES, name) || study.metrics.includes(name)) return name;
  const numeric = columnNames(study).filter((column) =>
    study.runs.map(factorOf(study, column, "")).every((text) => text === "" || isDecimal(text)),
  );
  const columns = [...study.metrics, ...numeric];
  if (columns.includes(name)) return name;
  const ending = columns.filter((column) => column.endsWith(`.${name}`));
  if (ending.length > 1) fail("--value", `${quote(name)} could be any of ${listed(ending)}`);
  return ending[0] ?? asChoice(name, "--value", "value", [...Object.keys(MEASURES), ...columns]);
}

function measureNamed(study: StoredStudy, name: string): Measure {
  const column = valueName(study, name);
  if (Object.hasOwn(MEASURES, column)) return MEASURES[column as keyof typeof MEASURES];
  const metric = study.metrics.indexOf(column);
  if (metric >= 0) {
    const short = nameInColumn(column);
    return {
      title: Object.hasOwn(MEASURES, short) ? column : short,
      of: (run) => run.metrics[metric],
      higherIsBetter: isHigherBetter(study.manifest.scenario.metrics, short),
    };
  }
  const factor = factorOf(study, column, "--value");
  return { title: column, of: (run) => (isDecimal(factor(run)) ? Number(factor(run)) : null) };
}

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

export interface Description extends ClusteredMean {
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
export function describe(runs: readonly RunRow[], measure: Measure = MEASURES.ratio): Description | undefined {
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
