// What is stored of a run, apart from any layout of columns. A grown study may have more of those.
import { unguard } from "../base/cell-guard.js";
import { instanceId, type Plan, type Unit } from "../scenario/plan.js";

export type Status = "ok" | "not proven" | "not applicable" | "failed" | "timed out";

/** Stands for the end of a line in a note, so that a row stays one line. */
export const LINE_BREAK = " ⏎ ";

export const isFailure = (status: string): boolean => status === "failed" || status === "timed out";

/** The figures are null without a schedule, and `seconds` if timings.csv was lost. */
export type RunRecord = [
  status: Status,
  makespan: number | null,
  ratio: number | null,
  guarantee: number | null,
  work: number | null,
  utilization: number | null,
  note: string,
  seconds: number | null,
  lpSeconds: number | null,
  more?: MoreFigures,
];

/** What only some studies have. */
export interface MoreFigures {
  /** On a fixed file, a module took a seed or a random number. */
  hasDrawn?: boolean;
  meanFlowTime?: number | null;
  maxFlowTime?: number | null;
  resizes?: number | null;
}

/** There are no bounds where a task does not fit the machine. */
export type CaseRecord = [
  tasks: number,
  edges: number,
  bound: number | null,
  simpleBound: number | null,
  gap: number | null,
  hash: string,
  tightBound?: number | null,
  /** In a study with releases: the first instant at which a task can run. */
  origin?: number | null,
];

/** Some policies' runs on one instance and machine. */
export interface UnitRecord {
  readonly facts: CaseRecord;
  /** By policy, with a hole for each one that was not run. */
  readonly runs: (RunRecord | undefined)[];
}

export interface RunKey {
  readonly instance: string;
  readonly processors: number;
  readonly policy: string;
}

export interface Failure extends RunKey {
  readonly status: "failed" | "timed out";
  readonly reason: string;
}

/** Counts failures, and keeps the first few of each policy. */
export class Failures {
  count = 0;
  readonly examples: Failure[] = [];
  private readonly kept = new Map<string, number>();

  add(failures: readonly Failure[]): void {
    for (const failure of failures) {
      this.count++;
      const kept = this.kept.get(failure.policy) ?? 0;
      if (kept < 3) this.examples.push(failure);
      this.kept.set(failure.policy, kept + 1);
    }
  }
}

export function failuresOf(plan: Plan, { setting, replicate, processors }: Unit, { runs }: UnitRecord): Failure[] {
  return runs.flatMap((run, index) => {
    if (!run || !isFailure(run[0])) return [];
    const [instance, policy] = [instanceId(setting, replicate), plan.scenario.policies[index].name!];
    return [{ instance, processors, policy, status: run[0] as Failure["status"], reason: run[6] }];
  });
}

export type Row = Record<string, string>;

/** The way back from a row of runs.csv and its row of timings.csv. */
export function parseRecords(row: Row, timing: Row = {}): [CaseRecord, RunRecord] {
  const figure = (text: string | undefined): number | null => (text ? Number(text) : null);
  return [
    [
      +row.tasks,
      +row.edges,
      figure(row.lower_bound),
      figure(row.simple_bound),
      figure(row.gap),
      row.instance_hash,
      figure(row.tight_bound),
      figure(row.origin),
    ],
    [
      row.status as Status,
      figure(row.makespan),
      figure(row.ratio),
      figure(row.guarantee),
      figure(row.work),
      figure(row.utilization),
      unguard(row.note),
      figure(timing.seconds),
      figure(timing.shared_lp_seconds),
      (row.drawn ?? row.mean_flow_time ?? row.resizes) === undefined
        ? undefined
        : {
            hasDrawn: row.drawn?.includes("policy"),
            meanFlowTime: figure(row.mean_flow_time),
            maxFlowTime: figure(row.max_flow_time),
            resizes: figure(row.resizes),
          },
    ],
  ];
}
