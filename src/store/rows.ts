// The columns of runs.csv and timings.csv, and the journal record that carries one unit's rows.
import type { LowerBound } from "../allotment/bound.js";
import { toCsv, type CsvCell } from "../formats/text/csv-output.js";
import { hashTasks } from "../model/hash.js";
import type { Instance } from "../model/instance.js";
import type { Run } from "../scheduling/run.js";
import { instanceId, streamSeed, unitAt, type Plan } from "../scenario/plan.js";

export type Status = "ok" | "not proven" | "failed" | "timed out";

/** Why a run has no schedule. */
export interface Fault {
  readonly status: "failed" | "timed out";
  readonly reason: string;
}

export interface Failure extends Fault {
  readonly instance: string;
  readonly processors: number;
  readonly policy: string;
}

/** What the summary needs of one run. */
export type Score = [status: Status, ratio: number | null, guarantee: number | null, toOptimum: number | null];

export interface UnitRecord {
  readonly unit: number;
  /** Lines of CSV, formatted on the worker so that the main thread only copies them. */
  readonly runs: string;
  readonly timings: string;
  readonly scores: Score[];
  readonly failures: Failure[];
}

export interface UnitOutcome {
  readonly instance: Instance;
  readonly bound: LowerBound;
  readonly lpSeconds: number;
  /** By policy. */
  readonly results: { readonly result: Run | Fault; readonly seconds: number }[];
}

export const FIXED_COLUMNS = [
  ...["instance", "workload", "tasks", "edges", "processors", "replicate", "seed"],
  ...["policy", "makespan", "lower_bound", "ratio", "guarantee", "work", "utilization"],
];

export const TIMING_COLUMNS = ["instance", "processors", "policy", "seconds", "shared_lp_seconds"];

export function hasOptimal({ scenario }: Plan): boolean {
  return scenario.policies.some((spec) => "type" in spec && spec.type === "optimal");
}

export function runColumns(plan: Plan): string[] {
  const optimum = hasOptimal(plan) ? ["optimum", "ratio_to_optimum"] : [];
  return [...FIXED_COLUMNS, ...plan.columns, ...optimum, "simple_bound", "gap", "instance_hash", "status", "note"];
}

const isRun = (result: Run | Fault): result is Run => "schedule" in result;

export function recordUnit(plan: Plan, unit: number, { instance, bound, lpSeconds, results }: UnitOutcome): UnitRecord {
  const { setting, processors, replicate } = unitAt(plan, unit);
  const { policies, seed, solver } = plan.scenario;
  const id = instanceId(setting, replicate);
  const stream = setting.fixedSeed ?? streamSeed(seed, setting.key, replicate);
  const head = [id, setting.workload, instance.size, instance.graph.edgeCount, processors, replicate, stream];
  const parameters = plan.columns.map((name) => setting.parameters[name]);
  const provenance = [bound.simple, bound.gap, hashTasks(instance)];
  const runs = results.map(({ result }) => (isRun(result) ? result : undefined));
  // The proof holds to within rounding, so another policy can be shorter in the last digits.
  const optimum = runs.some((run) => run?.proven)
    ? Math.min(...runs.map((run) => run?.schedule.makespan ?? Infinity))
    : null;

  const rows: CsvCell[][] = [];
  const timings: CsvCell[][] = [];
  const scores: Score[] = [];
  const failures: Failure[] = [];
  results.forEach(({ result, seconds }, index) => {
    const [policy, run] = [policies[index].name!, runs[index]];
    const makespan = run?.schedule.makespan;
    const status = isRun(result) ? (result.proven === false ? "not proven" : "ok") : result.status;
    const note = !isRun(result) ? result.reason : bound.solver === solver ? "" : `bound by ${bound.solver}`;
    const toOptimum = makespan === undefined || optimum === null ? null : makespan === optimum ? 1 : makespan / optimum;
    const figures = [makespan, bound.value, run?.ratio, run?.guarantee, run?.work, run?.utilization];
    rows.push([
      ...head,
      policy,
      ...figures,
      ...parameters,
      ...(hasOptimal(plan) ? [optimum, toOptimum] : []),
      ...provenance,
      status,
      note,
    ]);
    timings.push([id, processors, policy, microseconds(seconds), microseconds(lpSeconds)]);
    scores.push([status, run?.ratio ?? null, run?.guarantee ?? null, toOptimum]);
    if (!isRun(result)) failures.push({ instance: id, processors, policy, ...result });
  });
  return { unit, runs: toCsv(rows), timings: toCsv(timings), scores, failures };
}

function microseconds(seconds: number): number {
  return Math.max(0, Math.round(seconds * 1e6) / 1e6);
}
