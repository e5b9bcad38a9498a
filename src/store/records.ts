// What is stored of a run, apart from any layout of columns. A grown study may have more of those.
import { quote } from "../base/errors.js";
import { failedMetricIn } from "../scenario/metric-spec.js";
import { instanceId, type Plan, type Unit } from "../scenario/plan.js";

/** How a run has ended. */
export type Status = "ok" | "not proven" | "not applicable" | "failed" | "timed out";

/** Stands for the end of a line in a note, so that a row stays one line. */
export const LINE_BREAK = " ⏎ ";

export function isFailure(status: string): status is Failure["status"] {
  return status === "failed" || status === "timed out";
}

/** One policy's run. The figures are null without a schedule. */
export interface RunRecord {
  readonly status: Status;
  readonly makespan: number | null;
  readonly ratio: number | null;
  readonly guarantee: number | null;
  readonly work: number | null;
  readonly utilization: number | null;
  readonly note: string;
  /** Both are null if timings.csv was lost. The LP's time is known once all policies of the unit have run. */
  readonly seconds: number | null;
  lpSeconds: number | null;
  readonly more?: MoreFigures | null;
}

/** What only some studies have. */
export interface MoreFigures {
  /** On a fixed file, a module took a seed or a random number. */
  hasDrawn?: boolean;
  meanFlowTime?: number | null;
  maxFlowTime?: number | null;
  resizes?: number | null;
  /** How many attempts of tasks failed. */
  failures?: number | null;
  metrics?: MetricValues;
  /** The run proved this optimum, and then a metric failed its row. The case's other rows still need it. */
  optimum?: number | null;
}

/** What the user's metrics returned for one run, by column. */
export type MetricValues = Readonly<Record<string, number>>;

/** What all runs on one instance and machine share. There are no bounds where a task does not fit the machine. */
export interface CaseRecord {
  readonly tasks: number;
  readonly edges: number;
  readonly bound: number | null;
  readonly simpleBound: number | null;
  readonly gap: number | null;
  readonly hash: string;
  readonly tightBound?: number | null;
  /** In a study with releases: the first instant at which a task can run. */
  readonly origin?: number | null;
}

/** Some policies' runs on one instance and machine. */
export interface UnitRecord {
  readonly facts: CaseRecord;
  /** By policy, with a hole for each one that was not run. */
  readonly runs: (RunRecord | undefined)[];
}

export interface RunKey {
  /** The name of the instance. */
  readonly instance: string;
  /** The machine's number of processors. */
  readonly processors: number;
  /** The name of the policy. */
  readonly policy: string;
}

/** A run that failed, or took too long. */
export interface Failure extends RunKey {
  /** Which of the two it is. */
  readonly status: "failed" | "timed out";
  /** What went wrong. */
  readonly reason: string;
}

/** The policy or the metric that failed, as messages call it. */
export function culpritOf({ policy, reason }: Failure): string {
  return failedMetricIn(reason) ?? `policy ${quote(policy)}`;
}

/** Counts failures, and keeps the first few of each policy and of each metric. */
export class Failures {
  count = 0;
  readonly examples: Failure[] = [];
  private readonly kept = new Map<string, number>();

  add(failures: readonly Failure[]): void {
    for (const failure of failures) {
      this.count++;
      const culprit = culpritOf(failure);
      const kept = this.kept.get(culprit) ?? 0;
      if (kept < 3) this.examples.push(failure);
      this.kept.set(culprit, kept + 1);
    }
  }
}

export function failuresOf(plan: Plan, { setting, replicate, processors }: Unit, { runs }: UnitRecord): Failure[] {
  const failures: Failure[] = [];
  for (const [index, run] of runs.entries()) {
    if (!run || !isFailure(run.status)) continue;
    const instance = instanceId(setting, replicate);
    const policy = plan.scenario.policies[index].name!;
    failures.push({ instance, processors, policy, status: run.status, reason: run.note });
  }
  return failures;
}
