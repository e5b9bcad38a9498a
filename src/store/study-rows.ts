// A study's rows as tables, figures and comparisons take them, wherever its runs.csv is.
import { fail } from "../base/fields.js";
import { drawnIn, instanceId, isSampled, type Definition, type Drawn, type Plan } from "../scenario/plan.js";
import { sweptValues, type PolicySpec } from "../scenario/policy-spec.js";
import type { Manifest } from "./manifest.js";
import { isMetricColumn } from "./metric-columns.js";
import type { StoredRow } from "./parse-csv.js";
import type { RunKey } from "./records.js";
import { FIXED_COLUMNS, parameterNames, ratioCell } from "./rows.js";

/** A row of runs.csv. The figures of a run without a schedule are null. */
export interface RunRow extends RunKey {
  readonly workload: string;
  readonly tasks: number;
  readonly edges: number;
  /** Runs with one seed are on one graph, and so are not independent samples. */
  readonly seed: string;
  readonly hash: string;

  readonly replicate: number;
  /** One instance on one machine. The replicates of a fixed file are one case. */
  readonly case: string;
  readonly drawn: Drawn;
  readonly status: string;
  /** Why the run has no schedule, or that its bound came from the fallback solver. Mostly empty. */
  readonly note: string;
  readonly makespan: number | null;
  readonly lowerBound: number | null;
  readonly simpleBound: number | null;
  readonly tightBound: number | null;
  readonly toTight: number | null;
  readonly resizes: number | null;
  /** How many attempts of tasks failed. */
  readonly failures: number | null;
  readonly optimum: number | null;
  readonly gap: number | null;
  /** Only after withSeconds(). */
  readonly seconds?: number | null;
  readonly ratio: number | null;
  readonly guarantee: number | null;
  readonly work: number | null;
  readonly utilization: number | null;
  readonly toOptimum: number | null;
  readonly meanFlowTime: number | null;
  readonly maxFlowTime: number | null;
  /** The first instant at which a task can run. Null without releases, and in rows of earlier releases of Allot. */
  readonly origin: number | null;
  /** In the order of the study's `parameters`; empty where a workload or a policy has no such parameter. */
  readonly parameters: readonly string[];
  /** In the order of the study's `metrics`; null where the run has no such number. */
  readonly metrics: readonly (number | null)[];
}

export interface StoredStudy {
  /** Its folder, or what messages call a study that has none. */
  readonly dir: string;
  /** Only a folder records which release has run it. */
  readonly manifest: Definition & Partial<Pick<Manifest, "program">>;
  /** The scenario's policies, with their sweeps. */
  readonly specs: readonly PolicySpec[];
  readonly runs: readonly RunRow[];
  readonly policies: readonly string[];
  readonly parameters: readonly string[];
  /** The columns of the user's own metrics, such as `metric.waiting`. */
  readonly metrics: readonly string[];
  /** Absent where no times were kept. */
  readSeconds?(): SecondsOf;
}

/** A run's wall time. */
export type SecondsOf = (run: RunKey) => number | null | undefined;

/** Converts each row of a runs.csv, which must have the `required` columns. */
export type ReadRuns = (required: readonly string[], convert: (row: StoredRow) => RunRow) => RunRow[];

/** Shared by all rows of a study without metrics. */
const NO_METRICS: readonly never[] = [];

/** `specs` stand in for the plan's policies, where an early release did not record their sweeps. */
export function studyRows(
  plan: Plan,
  readCsv: ReadRuns,
  { specs = plan.scenario.policies, withCopies = false } = {},
): Omit<StoredStudy, "dir" | "manifest"> {
  const columns = parameterNames(plan);
  const optionsBy = new Map(specs.map((spec) => [spec.name, sweptValues(spec)]));
  const unstored = [...new Set([...optionsBy.values()].flatMap(Object.keys))].filter((name) => !columns.includes(name));
  const optionOf = (policy: string, name: string): string => String(optionsBy.get(policy)?.[name] ?? "");
  const [sampleOf, required] = [sampleReader(plan), [...FIXED_COLUMNS, ...columns.map((name) => name.toLowerCase())]];

  let metrics: readonly string[] | undefined;
  const metricsOf = (row: StoredRow): RunRow["metrics"] => {
    metrics ??= row.header.filter(isMetricColumn);
    return metrics.length === 0 ? NO_METRICS : metrics.map(row.optional);
  };

  const all = readCsv(required, (row): RunRow => ({
    ...sampleOf(row),
    instance: row.text("instance"),
    processors: row.number("processors"),
    policy: row.text("policy"),
    workload: row.text("workload"),
    tasks: row.number("tasks"),
    edges: row.number("edges"),
    seed: row.text("seed"),
    hash: row.text("instance_hash"),
    status: row.text("status") || "ok",
    note: row.text("note"),
    makespan: row.optional("makespan"),
    lowerBound: row.optional("lower_bound"),
    simpleBound: row.optional("simple_bound"),
    tightBound: row.optional("tight_bound"),
    toTight: row.optional("ratio_to_tight"),
    resizes: row.optional("resizes"),
    failures: row.optional("failures"),
    optimum: row.optional("optimum"),
    gap: row.optional("gap"),
    ratio: row.optional("ratio"),
    guarantee: row.optional("guarantee"),
    work: row.optional("work"),
    utilization: row.optional("utilization"),
    // Earlier releases stored 1 where a policy that resizes had beaten the optimum.
    toOptimum: ratioCell(row.optional("optimum"), row.optional("makespan"), row.optional("origin")),
    meanFlowTime: row.optional("mean_flow_time"),
    maxFlowTime: row.optional("max_flow_time"),
    origin: row.optional("origin"),
    parameters: columns
      .map((name) => row.text(name))
      .concat(unstored.map((name) => optionOf(row.text("policy"), name))),
    metrics: metricsOf(row),
  }));
  const runs = all.filter(({ drawn, replicate }) => withCopies || replicate === 1 || isSampled(drawn) || drawn.policy);
  const policies = [...new Set(runs.map(({ policy }) => policy))];
  return { specs, runs, policies, parameters: [...columns, ...unstored], metrics: metrics ?? NO_METRICS };
}

/** What was drawn for a row is the plan's word, and that of the column `drawn` on a module. */
function sampleReader(plan: Plan): (row: StoredRow) => Pick<RunRow, "replicate" | "case" | "drawn"> {
  const stemOf = (instance: string): string => instance.replace(/\d+$/, "");
  const settings = new Map(plan.settings.map((setting) => [stemOf(instanceId(setting, 1)), setting]));
  const specs = new Map(plan.scenario.policies.map((spec) => [spec.name, spec]));
  // A million rows share a few of these.
  const known = new Map<string, Drawn>();
  let last = "";
  return (row) => {
    const [instance, policy, hasDrawn] = [
      row.text("instance"),
      row.text("policy"),
      row.text("drawn").includes("policy"),
    ];
    const [setting, spec] = [settings.get(stemOf(instance)), specs.get(policy)];
    // A row that the user has added is taken for a sample.
    const drawn =
      setting && spec
        ? drawnIn(setting, spec, hasDrawn)
        : { graph: !setting?.fixedSeed, noise: false, failures: false, policy: false };
    const [key, name] = [
      Object.values(drawn).join(),
      `${setting?.fixedSeed ? instanceId(setting, 1) : instance} on ${row.number("processors")}`,
    ];
    if (name !== last) last = name;
    return { replicate: row.number("replicate"), case: last, drawn: known.get(key) ?? known.set(key, drawn).get(key)! };
  };
}

/** Adds each run's wall time. */
export function withSeconds(study: StoredStudy): StoredStudy {
  if (study.runs.every(({ seconds }) => seconds !== undefined)) return study;
  const secondsOf = study.readSeconds?.() ?? fail(study.dir, "it has kept no run times");
  return { ...study, runs: study.runs.map((run) => ({ ...run, seconds: secondsOf(run) })) };
}
