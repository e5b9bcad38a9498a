import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError, plural } from "../model/errors.js";
import { asChoice } from "../model/fields.js";
import { RUNS } from "../store/folder.js";
import { readManifest, type Manifest } from "../store/manifest.js";
import { planStudy } from "../scenario/plan.js";
import type { RunKey } from "../study/replay.js";
import { FIXED_COLUMNS } from "../store/rows.js";
import { readStoredCsv } from "../store/stored-csv.js";

/** A row of runs.csv. The figures of a run that failed are null. */
export interface RunRow extends RunKey {
  readonly workload: string;
  readonly tasks: number;
  /** Runs with one seed are on one graph, and so are not independent samples. */
  readonly seed: string;
  readonly hash: string;
  readonly status: string;
  readonly makespan: number | null;
  readonly lowerBound: number;
  readonly simpleBound: number | null;
  readonly ratio: number | null;
  readonly guarantee: number | null;
  readonly work: number | null;
  readonly utilization: number | null;
  readonly toOptimum: number | null;
  /** In the order of the study's `parameters`; empty where a workload has no such parameter. */
  readonly parameters: readonly string[];
}

export interface StoredStudy {
  readonly dir: string;
  readonly manifest: Manifest;
  readonly runs: readonly RunRow[];
  readonly policies: readonly string[];
  readonly parameters: readonly string[];
  /** How many runs the scenario has. */
  readonly planned: number;
}

export function readStudy(dir: string): StoredStudy {
  const manifest = readManifest(dir);
  const path = join(dir, RUNS);
  if (!existsSync(path)) {
    throw new InputError(`${dir}: the study is not finished; go on with allot run, or use allot merge after shards`);
  }
  const { columns, units, scenario } = planStudy(manifest);
  const runs = readStoredCsv(path, [...FIXED_COLUMNS, ...columns.map((name) => name.toLowerCase())], (row): RunRow => ({
    instance: row.text("instance"),
    processors: row.number("processors"),
    policy: row.text("policy"),
    workload: row.text("workload"),
    tasks: row.number("tasks"),
    seed: row.text("seed"),
    hash: row.text("instance_hash"),
    status: row.text("status") || "ok",
    makespan: row.optional("makespan"),
    lowerBound: row.number("lower_bound"),
    simpleBound: row.optional("simple_bound"),
    ratio: row.optional("ratio"),
    guarantee: row.optional("guarantee"),
    work: row.optional("work"),
    utilization: row.optional("utilization"),
    toOptimum: row.optional("ratio_to_optimum"),
    parameters: columns.map((name) => row.text(name)),
  }));
  if (runs.length === 0) throw new InputError(`${path}: there are no rows`);
  const policies = [...new Set(runs.map(({ policy }) => policy))];
  return { dir, manifest, runs, policies, parameters: columns, planned: units * scenario.policies.length };
}

/** A remark if runs.csv has been cut or added to. */
export function rowCountWarning({ dir, runs, planned }: StoredStudy): string | undefined {
  return runs.length === planned
    ? undefined
    : `${join(dir, RUNS)} has ${plural(runs.length, "row")}, but its scenario has ${planned}`;
}

/** Something to group runs by. */
export type Factor = (run: RunRow) => string;

export function factorOf(study: StoredStudy, name: string, place: string): Factor {
  const plain = ["workload", "processors", "policy", "tasks", "instance"] as const;
  const known = asChoice(name === "m" ? "processors" : name, place, "column", [...plain, ...study.parameters]);
  const index = study.parameters.indexOf(known);
  return index >= 0 ? (run) => run.parameters[index] : (run) => String(run[known as (typeof plain)[number]]);
}

/** Groups keep the order in which they first appear. */
export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function groupByFactors(
  runs: readonly RunRow[],
  factors: readonly Factor[],
): { labels: string[]; runs: RunRow[] }[] {
  const labelsOf = (run: RunRow): string[] => factors.map((factor) => factor(run));
  const groups = groupBy(runs, (run) => JSON.stringify(labelsOf(run)));
  return [...groups.values()].map((group) => ({ labels: labelsOf(group[0]), runs: group }));
}

/** One instance on one machine. */
export function caseOf({ instance, processors }: RunKey): string {
  return `${instance} on ${processors}`;
}
