// The columns of runs.csv and timings.csv.
import { ratioTo } from "../base/ratio.js";
import { toCsv, type CsvCell } from "../formats/text/csv-output.js";
import { drawnIn, instanceId, type Plan, type Setting, type Unit } from "../scenario/plan.js";
import { isRandom, sweptValues, type PolicySpec } from "../scenario/policy-spec.js";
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

/** Otherwise `seed` and `noise` tell all that was drawn. Only a run shows whether a module draws. */
function showsDrawn({ scenario, settings }: Plan): boolean {
  const hasFixed = settings.some(({ fixedSeed }) => fixedSeed);
  return hasFixed && scenario.policies.some((spec) => isRandom(spec) || "module" in spec);
}

/** What a row of the optional columns is made from. */
interface RowFacts {
  readonly setting: Setting;
  readonly spec: PolicySpec;
  readonly facts: CaseRecord;
  readonly run: RunRecord;
  readonly optimum: number | null;
}

/** Columns that a study has only if it needs them, in their order. */
const OPTIONAL: {
  isIn(plan: Plan, hasResizes: boolean): boolean;
  columns: Record<string, (row: RowFacts) => number | string | null | undefined>;
}[] = [
  {
    isIn: hasOptimal,
    columns: {
      optimum: ({ optimum }) => optimum,
      ratio_to_optimum: ({ optimum, run, facts }) => ratioCell(optimum, run[1], facts[7]),
    },
  },
  {
    isIn: ({ scenario }) => scenario.tight === true,
    columns: {
      tight_bound: ({ facts }) => facts[6],
      ratio_to_tight: ({ facts, run }) => ratioCell(facts[6] ?? null, run[1]),
    },
  },
  {
    isIn: ({ settings }) => settings.some(({ hasReleases }) => hasReleases),
    columns: {
      mean_flow_time: ({ run }) => run[9]?.meanFlowTime,
      max_flow_time: ({ run }) => run[9]?.maxFlowTime,
      origin: ({ facts }) => facts[7],
    },
  },
  {
    isIn: (_, hasResizes) => hasResizes,
    columns: { resizes: ({ run }) => run[9]?.resizes ?? (run[1] === null ? null : 0) },
  },
  {
    isIn: showsDrawn,
    columns: {
      drawn: ({ setting, spec, run }) =>
        Object.entries(drawnIn(setting, spec, run[9]?.hasDrawn))
          .flatMap(([what, is]) => (is ? [what] : []))
          .join(" "),
    },
  },
];

const optionalOf = (plan: Plan, hasResizes: boolean): (typeof OPTIONAL)[number]["columns"] =>
  Object.assign({}, ...OPTIONAL.filter(({ isIn }) => isIn(plan, hasResizes)).map(({ columns }) => columns));

export function runColumns(plan: Plan, hasResizes = false): string[] {
  return [
    ...FIXED_COLUMNS,
    ...parameterNames(plan),
    ...Object.keys(optionalOf(plan, hasResizes)),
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
  return runs.find((run, policy) => run?.[0] === "ok" && isOptimal(plan.scenario.policies[policy]))?.[1] ?? null;
}

/** A policy that resizes may beat the optimum, which is that of schedules without resizing. */
export function ratioCell(reference: number | null, makespan: number | null, origin?: number | null): number | null {
  return makespan === null || reference === null ? null : ratioTo(reference, makespan, origin ?? 0);
}

const cells = (...row: CsvCell[]): string => toCsv([[0, ...row]]).slice(1, -1);

/** Formats the rows of one setting. Text goes through the CSV writer once, since a million rows repeat it. */
export class RowFormatter {
  private readonly workload: string;
  private readonly policies: string[];
  private readonly parameters: string[];
  /** What stands before and after the replicate's number in the column `seed`. */
  private readonly seed: [string, string];
  private readonly optional: ((row: RowFacts) => unknown)[];

  constructor(
    private readonly plan: Plan,
    readonly setting: Setting,
    hasResizes: boolean,
  ) {
    this.workload = cells(setting.workload);
    this.policies = plan.scenario.policies.map(({ name }) => cells(name));
    this.parameters = this.policies.map((_, policy) => cells(...parameterCells(plan, setting, policy)));
    const [, before, after] = /^([^]*)0("?)$/.exec(cells(streamSeed(plan.scenario.seed, setting.key, 0)))!;
    this.seed = [before, after];
    this.optional = Object.values(optionalOf(plan, hasResizes));
  }

  format(
    { processors, replicate }: Unit,
    facts: CaseRecord,
    runs: readonly RunRecord[],
    optimum: number | null,
  ): [runs: string, timings: string] {
    const [tasks, edges, bound, simple, gap, hash] = facts;
    const { fixedSeed } = this.setting;
    const id = instanceId(this.setting, replicate);
    const seed = fixedSeed ? `,${fixedSeed}` : `${this.seed[0]}${replicate}${this.seed[1]}`;
    const head = `${id}${this.workload},${tasks},${edges},${processors},${replicate}${seed}`;
    let [rows, timings] = ["", ""];
    runs.forEach((run, policy) => {
      const [status, makespan, ratio, guarantee, work, utilization, note, seconds, lpSeconds] = run;
      const row = { setting: this.setting, spec: this.plan.scenario.policies[policy], facts, run, optimum };
      const more = this.optional.map((cellOf) => `,${cellOf(row) ?? ""}`).join("");
      const figures = [makespan, bound, ratio, guarantee, work, utilization].join();
      const tail = `${simple ?? ""},${gap ?? ""},${hash},${status}${note ? cells(note) : ","}`;
      rows += `${head}${this.policies[policy]},${figures}${this.parameters[policy]}${more},${tail}\n`;
      timings += `${id},${processors}${this.policies[policy]},${seconds ?? ""},${lpSeconds ?? ""}\n`;
    });
    return [rows, timings];
  }
}
