import { join } from "node:path";
import { InputError, plural, type Warn } from "../base/errors.js";
import { fail } from "../base/fields.js";
import { countRuns, drawnIn, instanceId, isSampled, planStudy, type Drawn, type Plan } from "../scenario/plan.js";
import { sweptValues, type PolicySpec } from "../scenario/policy-spec.js";
import { RUNS, TIMINGS } from "./layout.js";
import { readManifest, type Manifest } from "./manifest.js";
import { isMetricColumn, remarkOnDirections } from "./metric-columns.js";
import { sweptPolicies } from "./old-formats.js";
import { Failures, isFailure, type RunKey } from "./records.js";
import { FIXED_COLUMNS, parameterNames, ratioCell, TIMING_COLUMNS } from "./rows.js";
import { isOpen, resultPath, stageOf } from "./state.js";
import { readStoredCsv, type StoredRow } from "./stored-csv.js";
import { remarkOnUnusedLabels } from "./unused-labels.js";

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
  readonly dir: string;
  readonly manifest: Manifest;
  /** The scenario's policies, with their sweeps. */
  readonly specs: readonly PolicySpec[];
  readonly runs: readonly RunRow[];
  readonly policies: readonly string[];
  readonly parameters: readonly string[];
  /** The columns of the user's own metrics, such as `metric.waiting`. */
  readonly metrics: readonly string[];
}

/** Shared by all rows of a study without metrics. */
const NO_METRICS: readonly never[] = [];

/** Reads results only: it never loads a module or starts a program. Copies of a run are left out unless asked for. */
export function readStudy(dir: string, warn: Warn = () => {}, withCopies = false): StoredStudy {
  const manifest = readManifest(dir);
  const path = resultPath(dir, RUNS);
  if (!path) {
    throw new InputError(`${dir}: the study is not finished; go on with allot run, or use allot merge after shards`);
  }
  const plan = planStudy(manifest);
  const columns = parameterNames(plan);
  const specs = sweptPolicies(manifest);
  const optionsBy = new Map(specs.map((spec) => [spec.name, sweptValues(spec)]));
  const unstored = [...new Set([...optionsBy.values()].flatMap(Object.keys))].filter((name) => !columns.includes(name));
  const optionOf = (policy: string, name: string): string => String(optionsBy.get(policy)?.[name] ?? "");
  const [sampleOf, required] = [sampleReader(plan), [...FIXED_COLUMNS, ...columns.map((name) => name.toLowerCase())]];

  let metrics: readonly string[] | undefined;
  const metricsOf = (row: StoredRow): RunRow["metrics"] => {
    metrics ??= row.header.filter(isMetricColumn);
    return metrics.length === 0 ? NO_METRICS : metrics.map(row.optional);
  };

  const all = readStoredCsv(path, required, (row): RunRow => ({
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
  if (runs.length === 0) throw new InputError(`${path}: there are no rows`);
  if (runs.length !== countRuns(plan)) {
    warn(`${path} has ${plural(runs.length, "row")}, but its scenario has ${countRuns(plan)}`);
  }
  if (isOpen(stageOf(dir))) warn(`${dir}: the study is being grown or updated, and these are its earlier results`);
  remarkOnUnusedLabels(dir, plan, runs, warn);
  remarkOnDirections(manifest.scenario.metrics, metrics!, warn);
  const policies = [...new Set(runs.map(({ policy }) => policy))];
  return { dir, manifest, specs, runs, policies, parameters: [...columns, ...unstored], metrics: metrics! };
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

/** Adds each run's wall time, from timings.csv. */
export function withSeconds(study: StoredStudy): StoredStudy {
  if (study.runs.every(({ seconds }) => seconds !== undefined)) return study;
  const path = resultPath(study.dir, TIMINGS) ?? fail(study.dir, `it has no ${TIMINGS}`);
  const keyOf = (...parts: unknown[]): string => parts.join(" ");
  const seconds = new Map(
    readStoredCsv(
      path,
      TIMING_COLUMNS,
      (row) =>
        [keyOf(row.text("instance"), row.number("processors"), row.text("policy")), row.optional("seconds")] as const,
    ),
  );
  return {
    ...study,
    runs: study.runs.map((run) => ({ ...run, seconds: seconds.get(keyOf(run.instance, run.processors, run.policy)) })),
  };
}

/** Each policy's run times in seconds, without the shared LP. Empty if timings.csv is gone. */
export function readTimings(dir: string): Map<string, { own: number[]; lp: number[] }> {
  const timings = new Map<string, { own: number[]; lp: number[] }>();
  const path = resultPath(dir, TIMINGS);
  if (!path) return timings;
  readStoredCsv(path, TIMING_COLUMNS, (row) => {
    const [policy, seconds] = [row.text("policy"), row.optional("seconds")];
    if (seconds === null) return;
    if (!timings.has(policy)) timings.set(policy, { own: [], lp: [] });
    timings.get(policy)!.own.push(seconds);
    timings.get(policy)!.lp.push(row.optional("shared_lp_seconds") ?? 0);
  });
  return timings;
}

export function storedFailures(dir: string): Failures {
  const failures = new Failures();
  readStoredCsv(join(dir, RUNS), FIXED_COLUMNS, (row) => {
    const status = row.text("status");
    if (!isFailure(status)) return;
    failures.add([
      {
        instance: row.text("instance"),
        processors: row.number("processors"),
        policy: row.text("policy"),
        status,
        reason: row.text("note"),
      },
    ]);
  });
  return failures;
}
