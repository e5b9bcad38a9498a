import { groupBy, largest } from "../base/arrays.js";
import { isDecimal } from "../base/decimal.js";
import { asChoice } from "../base/fields.js";
import { withSeconds, type RunRow, type StoredStudy } from "../store/stored-study.js";
import { quantile } from "../theory/statistics.js";
import { columnName, columnNames, factorOf } from "./factors.js";
import { estimate, observe, type ClusteredMean, type Observation } from "./inference.js";

export interface Measure {
  readonly title: string;
  of(run: RunRow): number | null;
  readonly higherIsBetter?: boolean;
  /** On one case it rises with the makespan and with nothing else. */
  readonly followsMakespan?: boolean;
}

/** The makespan, counted from the origin. */
export function lengthOf({ makespan, origin }: RunRow): number | null {
  return makespan === null ? null : makespan - (origin ?? 0);
}

/** What orders the runs of one case, which must have the measure. A distant origin would make ties of them all. */
export function sortKey(measure: Measure, run: RunRow): number {
  return (measure.followsMakespan ? lengthOf(run) : measure.of(run))!;
}

const over = (a: number | null, b: number | null): number | null =>
  a === null || b === null ? null : a === b ? 1 : a / b;

/** What a table can show of a run. */
export const MEASURES = {
  ratio: { title: "makespan / LP bound", of: (run) => run.ratio, followsMakespan: true },
  ratio_to_optimum: { title: "makespan / optimum", of: (run) => run.toOptimum, followsMakespan: true },
  ratio_to_tight: { title: "makespan / tight bound", of: (run) => run.toTight, followsMakespan: true },
  tight_to_bound: {
    title: "tight bound / LP bound",
    of: (run) => over(run.tightBound, run.lowerBound),
    higherIsBetter: true,
  },
  ratio_to_simple: {
    title: "makespan / simple bound",
    of: (run) => over(run.makespan, run.simpleBound),
    followsMakespan: true,
  },
  bound_to_simple: {
    title: "LP bound / simple bound",
    of: (run) => over(run.lowerBound, run.simpleBound),
    higherIsBetter: true,
  },
  makespan: { title: "makespan", of: (run) => run.makespan, followsMakespan: true },
  mean_flow_time: { title: "mean flow time", of: (run) => run.meanFlowTime },
  max_flow_time: { title: "greatest flow time", of: (run) => run.maxFlowTime },
  resizes: { title: "resizes", of: (run) => run.resizes },
  failures: { title: "failed attempts", of: (run) => run.failures },
  work: { title: "work", of: (run) => run.work },
  utilization: { title: "utilization", of: (run) => run.utilization, higherIsBetter: true },
  seconds: { title: "run time in seconds", of: (run) => (run.makespan === null ? null : (run.seconds ?? null)) },
  lower_bound: { title: "LP bound", of: (run) => run.lowerBound },
  simple_bound: { title: "simple bound", of: (run) => run.simpleBound },
  tight_bound: { title: "tight bound", of: (run) => run.tightBound },
  optimum: { title: "optimum", of: (run) => run.optimum },
  guarantee: { title: "guarantee", of: (run) => run.guarantee },
  gap: { title: "gap of the LP", of: (run) => run.gap },
  edges: { title: "edges", of: (run) => run.edges },
  replicate: { title: "replicate", of: (run) => run.replicate },
} satisfies Record<string, Measure>;

/** One of those, or any other column that holds numbers; and the study with all that it needs. */
export function measured(study: StoredStudy, name: string): [StoredStudy, Measure] {
  if (name === "seconds") return [withSeconds(study), MEASURES.seconds];
  if (Object.hasOwn(MEASURES, name)) return [study, MEASURES[name as keyof typeof MEASURES]];
  const numeric = columnNames(study).filter((column) =>
    study.runs.map(factorOf(study, column, "")).every((text) => text === "" || isDecimal(text)),
  );
  const column = numeric.find((each) => each.endsWith(`.${name}`))
    ? columnName(study, name, "--value")
    : asChoice(name, "--value", "value", [...Object.keys(MEASURES), ...numeric]);
  const factor = factorOf(study, column, "--value");
  return [study, { title: column, of: (run) => (isDecimal(factor(run)) ? Number(factor(run)) : null) }];
}

export const STATISTICS = {
  mean: { title: "Mean", of: ({ mean }: Description) => mean },
  median: { title: "Median", of: ({ quantile }: Description) => quantile(0.5) },
  p95: { title: "95th percentile of", of: ({ quantile }: Description) => quantile(0.95) },
  max: { title: "Maximum", of: ({ quantile }: Description) => quantile(1) },
  min: { title: "Minimum", of: ({ quantile }: Description) => quantile(0) },
};

export interface Description extends ClusteredMean {
  readonly count: number;
  quantile(p: number): number;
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

/** Undefined if no run has the measure. */
export function describe(runs: readonly RunRow[], measure: Measure = MEASURES.ratio): Description | undefined {
  const measured = runs.filter((run) => measure.of(run) !== null);
  if (measured.length === 0) return undefined;
  const samples = measured.map((run) => observe(measure.of(run)!, run));
  const sorted = Float64Array.from(evenlyWeighted(samples)).sort();
  const isProven = measured.every(({ guarantee }) => guarantee !== null);
  return {
    ...estimate(samples),
    count: samples.length,
    quantile: (p) => quantile(sorted, p),
    guarantee: isProven ? measured.reduce((most, { guarantee }) => Math.max(most, guarantee!), 0) : null,
    isIncomplete: measured.length < runs.length || runs.some(({ status }) => status !== "ok"),
  };
}
