// The columns of runs.csv and timings.csv.
import { ratioTo } from "../base/ratio.js";
import { toCsv, type CsvCell } from "../formats/text/csv-output.js";
import { drawnIn, instanceId, type Plan, type Setting, type Unit } from "../scenario/plan.js";
import { isRandom, isUsersJavaScript, sweptValues, type PolicySpec } from "../scenario/policy-spec.js";
import { streamSeed } from "../workloads/seeds.js";
import type { CaseRecord, RunRecord } from "./records.js";

export const FIXED_COLUMNS = [
  ...["instance", "workload", "tasks", "edges", "processors", "replicate", "seed"],
  ...["policy", "makespan", "lower_bound", "ratio", "guarantee", "work", "utilization"],
];

export const TIMING_COLUMNS = ["instance", "processors", "policy", "seconds", "shared_lp_seconds"];

const isOptimal = (spec: PolicySpec): boolean => "type" in spec && spec.type === "optimal";

export function hasOptimal({ scenario }: Plan): boolean {
  return scenario.policies.some(isOptimal);
}

/** Otherwise `seed`, `noise` and `failure_rate` tell all that was drawn. Only a run shows whether a module draws. */
function showsDrawn({ scenario, settings }: Plan): boolean {
  const hasFixed = settings.some(({ fixedSeed }) => fixedSeed);
  return hasFixed && scenario.policies.some((spec) => isRandom(spec) || isUsersJavaScript(spec));
}

/** What a row of the optional columns is made from. */
interface RowFacts {
  readonly setting: Setting;
  readonly spec: PolicySpec;
  readonly facts: CaseRecord;
  readonly run: RunRecord;
  readonly optimum: number | null;
}

/** Columns that a study has only if it needs them. */
export interface OptionalColumns {
  /** Whether the plan shows that. */
  isIn?(plan: Plan): boolean;
  /** Whether a run does, as for a program that resizes, or a generator that only now and then states failures. */
  isNeededBy?(run: RunRecord): boolean;
  readonly columns: Record<string, (row: RowFacts) => CsvCell>;
}

/** A count that only some runs record. For any other that has a schedule, it is 0. */
function countCell(run: RunRecord, count: number | null | undefined): CsvCell {
  return count ?? (run.makespan === null ? null : 0);
}

/** In their order. */
const OPTIONAL: readonly OptionalColumns[] = [
  {
    isIn: hasOptimal,
    columns: {
      optimum: ({ optimum }) => optimum,
      ratio_to_optimum: ({ optimum, run, facts }) => ratioCell(optimum, run.makespan, facts.origin),
    },
  },
  {
    isIn: ({ scenario }) => scenario.tight === true,
    columns: {
      tight_bound: ({ facts }) => facts.tightBound,
      ratio_to_tight: ({ facts, run }) => ratioCell(facts.tightBound ?? null, run.makespan),
    },
  },
  {
    isIn: ({ settings }) => settings.some(({ hasReleases }) => hasReleases),
    columns: {
      mean_flow_time: ({ run }) => run.more?.meanFlowTime,
      max_flow_time: ({ run }) => run.more?.maxFlowTime,
      origin: ({ facts }) => facts.origin,
    },
  },
  {
    isNeededBy: (run) => typeof run.more?.resizes === "number",
    columns: { resizes: ({ run }) => countCell(run, run.more?.resizes) },
  },
  {
    isIn: ({ settings }) => settings.some(({ canFail }) => canFail),
    isNeededBy: (run) => Boolean(run.more?.failures),
    columns: { failures: ({ run }) => countCell(run, run.more?.failures) },
  },
  {
    isIn: showsDrawn,
    columns: {
      drawn: ({ setting, spec, run }) =>
        Object.entries(drawnIn(setting, spec, run.more?.hasDrawn))
          .flatMap(([what, is]) => (is ? [what] : []))
          .join(" "),
    },
  },
];

/** The optional columns that one runs.csv has. */
export interface Extras {
  readonly ours: ReadonlySet<OptionalColumns>;
  /** They follow ours. */
  readonly metrics: readonly string[];
}

export function plannedColumns(plan: Plan): OptionalColumns[] {
  return OPTIONAL.filter(({ isIn }) => isIn?.(plan));
}

/** Columns that one of these runs needs, and that are not among `extras`. */
export function missingExtra(extras: Extras, runs: readonly RunRecord[]): OptionalColumns | undefined {
  return OPTIONAL.find((extra) => extra.isNeededBy && runs.some(extra.isNeededBy) && !extras.ours.has(extra));
}

function optionalOf({ ours, metrics }: Extras): OptionalColumns["columns"] {
  const all: OptionalColumns["columns"] = {};
  for (const extra of OPTIONAL) if (ours.has(extra)) Object.assign(all, extra.columns);
  for (const column of metrics) all[column] = ({ run }) => run.more?.metrics?.[column];
  return all;
}

export function runColumns(plan: Plan, extras: Extras): string[] {
  return [
    ...FIXED_COLUMNS,
    ...parameterNames(plan),
    ...Object.keys(optionalOf(extras)),
    ...["simple_bound", "gap", "instance_hash", "status", "note"],
  ];
}

export function parameterNames(plan: Plan): string[] {
  return [...plan.columns, ...plan.policyColumns];
}

export function parameterCells(plan: Plan, setting: Setting, policy: number): CsvCell[] {
  const options = sweptValues(plan.scenario.policies[policy]);
  return [...plan.columns.map((name) => setting.parameters[name]), ...plan.policyColumns.map((name) => options[name])];
}

/** The makespan of the first run that has proven it the optimum. */
export function optimumOf(plan: Plan, runs: readonly RunRecord[]): number | null {
  for (const [policy, run] of runs.entries()) {
    if (!run || !isOptimal(plan.scenario.policies[policy])) continue;
    const optimum = run.status === "ok" ? run.makespan : run.more?.optimum;
    if (typeof optimum === "number") return optimum;
  }
  return null;
}

/** A policy that resizes may beat the optimum, which is that of schedules without resizing. */
export function ratioCell(reference: number | null, makespan: number | null, origin?: number | null): number | null {
  return makespan === null || reference === null ? null : ratioTo(reference, makespan, origin ?? 0);
}

/** Cells of any text, each after its comma. */
const cells = (...row: CsvCell[]): string => toCsv([[0, ...row]]).slice(1, -1);

/** A cell that needs no quotes, after its comma. */
const figure = (value: CsvCell): string => `,${value ?? ""}`;

/** Formats the rows of one setting. Text goes through the CSV writer once, since a million rows repeat it. */
export class RowFormatter {
  private readonly workload: string;
  private readonly policies: string[];
  private readonly parameters: string[];
  /** What stands before and after the replicate's number in the column `seed`. */
  private readonly seed: { before: string; after: string };
  private readonly optional: ((row: RowFacts) => CsvCell)[];

  constructor(
    private readonly plan: Plan,
    readonly setting: Setting,
    extras: Extras,
  ) {
    this.workload = cells(setting.workload);
    this.policies = plan.scenario.policies.map(({ name }) => cells(name));
    this.parameters = this.policies.map((_, policy) => cells(...parameterCells(plan, setting, policy)));
    const [, before, after] = /^([^]*)0("?)$/.exec(cells(streamSeed(plan.scenario.seed, setting.stream, 0)))!;
    this.seed = { before, after };
    this.optional = Object.values(optionalOf(extras));
  }

  /** A unit's lines of runs.csv. */
  runLines(
    { processors, replicate }: Unit,
    facts: CaseRecord,
    runs: readonly RunRecord[],
    optimum: number | null,
  ): string {
    const { setting } = this;
    const id = instanceId(setting, replicate);
    const seed = setting.fixedSeed ? `,${setting.fixedSeed}` : `${this.seed.before}${replicate}${this.seed.after}`;
    const head = `${id}${this.workload},${facts.tasks},${facts.edges},${processors},${replicate}${seed}`;
    const bound = figure(facts.bound);
    const tail = `${figure(facts.simpleBound)}${figure(facts.gap)},${facts.hash}`;
    let lines = "";
    runs.forEach((run, policy) => {
      lines += head + this.policies[policy] + figure(run.makespan) + bound + figure(run.ratio);
      lines += figure(run.guarantee) + figure(run.work) + figure(run.utilization) + this.parameters[policy];
      for (const cellOf of this.optional) {
        lines += figure(cellOf({ setting, spec: this.plan.scenario.policies[policy], facts, run, optimum }));
      }
      lines += `${tail},${run.status}${run.note ? cells(run.note) : ","}\n`;
    });
    return lines;
  }

  /** A unit's lines of timings.csv. */
  timingLines({ processors, replicate }: Unit, runs: readonly RunRecord[]): string {
    const head = `${instanceId(this.setting, replicate)},${processors}`;
    let lines = "";
    runs.forEach(({ seconds, lpSeconds }, policy) => {
      lines += `${head}${this.policies[policy]}${figure(seconds)}${figure(lpSeconds)}\n`;
    });
    return lines;
  }
}
