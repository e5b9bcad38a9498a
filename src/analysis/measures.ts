// The values that a table, a figure or a comparison can be of, by name.
import { isDecimal } from "../base/decimal.js";
import { listed, quote } from "../base/errors.js";
import { asChoice, fail } from "../base/fields.js";
import { isHigherBetter } from "../scenario/metric-spec.js";
import { nameInColumn } from "../store/metric-columns.js";
import { withSeconds, type StoredStudy } from "../store/study-rows.js";
import { columnNames, factorOf } from "./factors.js";
import type { Measure } from "./measure.js";
import { relativeMeasure, withBaseline } from "./relative.js";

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
