// summary.csv: a row for each cell (a workload setting on one machine) and policy.
import { join } from "node:path";
import type { CsvCell } from "../formats/text/csv-output.js";
import type { Plan, Unit } from "../scenario/plan.js";
import { estimateMean, quantile } from "../theory/statistics.js";
import { SUMMARY } from "./layout.js";
import { isFailure, type RunRecord } from "./records.js";
import { hasOptimal, parameterCells, parameterNames, ratioCell } from "./rows.js";
import { readStoredCsv } from "./stored-csv.js";

/** A row of summary.csv: one policy's ratios to the LP bound, in one cell of a study. */
export interface SummaryRow {
  /** The name of the workload. */
  readonly workload: string;
  /** The machine's number of processors. */
  readonly processors: number;
  /** The name of the policy. */
  readonly policy: string;
  /** The swept parameters, as summary.csv has them. */
  readonly parameters: Record<string, string>;
  /** Runs that gave a schedule. The statistics are of their ratios, and null where there are too few. */
  readonly count: number;
  /** The mean ratio. */
  readonly mean: number | null;
  /** The lower end of the mean's 95% interval. */
  readonly ciLow: number | null;
  /** The upper end of the mean's 95% interval. */
  readonly ciHigh: number | null;
  /** The median ratio. */
  readonly median: number | null;
  /** The 95th percentile of the ratios. */
  readonly p95: number | null;
  /** The greatest ratio. */
  readonly max: number | null;
  /** Null unless every run has one. */
  readonly guarantee: number | null;
  /** Runs that failed or timed out. */
  readonly failed: number;
  /** Runs that the policy declined, or whose tasks did not fit the machine. */
  readonly notApplicable: number;
  /** These three are null unless the study includes `optimal`. */
  readonly notProven: number | null;
  /** The mean of makespan / optimum. */
  readonly meanToOptimum: number | null;
  /** The greatest makespan / optimum. */
  readonly maxToOptimum: number | null;
}

const STATISTICS = ["count", "mean", "ci_low", "ci_high", "median", "p95", "max", "guarantee", "failed"];
const OPTIMUM_STATISTICS = ["not_proven", "mean_to_optimum", "max_to_optimum"];

export function summaryColumns(plan: Plan): string[] {
  return [
    "workload",
    "processors",
    "policy",
    ...parameterNames(plan),
    ...STATISTICS,
    ...(hasOptimal(plan) ? OPTIMUM_STATISTICS : []),
    "not_applicable",
  ];
}

/** Gathers one policy's runs in one cell. */
export class Tally {
  private readonly ratios: number[] = [];
  private readonly toOptimum: number[] = [];
  private guarantee: number | null = 0;
  private failed = 0;
  private notProven = 0;
  private notApplicable = 0;

  add({ status, makespan, ratio, guarantee }: RunRecord, optimum: number | null, origin?: number | null): void {
    const toOptimum = ratioCell(optimum, makespan, origin);
    if (isFailure(status)) this.failed++;
    if (ratio !== null) {
      this.ratios.push(ratio);
      this.guarantee = guarantee === null || this.guarantee === null ? null : Math.max(guarantee, this.guarantee);
    }
    if (status === "not proven") this.notProven++;
    if (status === "not applicable") this.notApplicable++;
    if (toOptimum !== null) this.toOptimum.push(toOptimum);
  }

  row(plan: Plan, { setting, processors }: Unit, policy: number): CsvCell[] {
    const spec = plan.scenario.policies[policy];
    const { ratios, toOptimum } = this;
    const sorted = Float64Array.from(ratios).sort();
    const { mean, low, high } = estimateMean(ratios);
    const figures = [mean, low, high, quantile(sorted, 0.5), quantile(sorted, 0.95), sorted.at(-1), this.guarantee];
    const optimum = [estimateMean(toOptimum).mean, toOptimum.reduce((a, b) => Math.max(a, b), 0)];
    return [
      ...[setting.workload, processors, spec.name, ...parameterCells(plan, setting, policy)],
      ...[ratios.length, ...figures.map((figure) => (ratios.length > 0 ? figure : null)), this.failed],
      ...(hasOptimal(plan) ? [this.notProven, ...optimum.map((figure) => (toOptimum.length > 0 ? figure : null))] : []),
      this.notApplicable,
    ];
  }
}

export function readSummary(dir: string, plan: Plan): SummaryRow[] {
  const columns = parameterNames(plan);
  return readStoredCsv(join(dir, SUMMARY), STATISTICS, (row) => ({
    workload: row.text("workload"),
    processors: row.number("processors"),
    policy: row.text("policy"),
    parameters: Object.fromEntries(columns.map((name) => [name, row.text(name)])),
    count: row.number("count"),
    mean: row.optional("mean"),
    ciLow: row.optional("ci_low"),
    ciHigh: row.optional("ci_high"),
    median: row.optional("median"),
    p95: row.optional("p95"),
    max: row.optional("max"),
    guarantee: row.optional("guarantee"),
    failed: row.number("failed"),
    notApplicable: row.optional("not_applicable") ?? 0,
    notProven: row.optional("not_proven"),
    meanToOptimum: row.optional("mean_to_optimum"),
    maxToOptimum: row.optional("max_to_optimum"),
  }));
}
