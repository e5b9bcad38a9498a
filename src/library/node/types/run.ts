import type { Status } from "../../../store/records.js";

/** A row of runs.csv: one policy's run on one case. A figure is null where the run or the study does not have it. */
export interface Run {
  /** The name of the instance. With `processors`, it tells the case. */
  readonly instance: string;
  /** The name of the workload. */
  readonly workload: string;
  /** The number of tasks. */
  readonly tasks: number;
  /** The number of edges. */
  readonly edges: number;
  /** The machine's number of processors. */
  readonly processors: number;
  /** Which of its setting's instances it is, from 1. */
  readonly replicate: number;
  /** Runs with one seed are on one graph, and so are not independent samples. */
  readonly seed: string;
  /** The name of the policy. */
  readonly policy: string;
  /** How the run ended. Only "ok" and "not proven" have a schedule. */
  readonly status: Status;
  /** Why it has that status, or "". */
  readonly note: string;
  /** The time at which the last task finishes. */
  readonly makespan: number | null;
  /** The LP's lower bound on the makespan. */
  readonly lowerBound: number | null;
  /** makespan / lowerBound, and 1 if both are 0. */
  readonly ratio: number | null;
  /** The proven limit of the ratio. */
  readonly guarantee: number | null;
  /** The processor time that was spent. */
  readonly work: number | null;
  /** The work as a share of the machine's time. */
  readonly utilization: number | null;
  /** max(critical path, work / m). */
  readonly simpleBound: number | null;
  /** The relative gap that the LP's solver reached. */
  readonly gap: number | null;
  /** In a study with the policy `optimal`: the least makespan, where it is proven. */
  readonly optimum: number | null;
  /** makespan / optimum. */
  readonly ratioToOptimum: number | null;
  /** In a study with `tight`: the tight bound. */
  readonly tightBound: number | null;
  /** makespan / tightBound. */
  readonly ratioToTight: number | null;
  /** In a study with release times: the mean of each task's finish less its release. */
  readonly meanFlowTime: number | null;
  /** In a study with release times: the greatest of each task's finish less its release. */
  readonly maxFlowTime: number | null;
  /** In a study with release times: the first instant at which a task can start. */
  readonly origin: number | null;
  /** In a study with a policy that resizes: how often a started task changed its processor count. */
  readonly resizes: number | null;
  /** In a study in which tasks can fail: how many attempts did. */
  readonly failures: number | null;
  /** Identifies the times, edges, limits and failures of the instance. */
  readonly instanceHash: string;
  /** The swept parameters that this run has, under the names of their columns, such as `law.d`. */
  readonly parameters: Readonly<Record<string, number | string>>;
  /** The numbers of the scenario's metrics by name. The column `metric.waiting` is `metrics.waiting`. */
  readonly metrics: Readonly<Record<string, number | null>>;
  /** With the option `seconds`: how long the run took, without the LP that all policies share. */
  readonly seconds?: number | null;
}
