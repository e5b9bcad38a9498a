// A scenario, as its file or the caller of runStudy() gives it.
import type { SolverName } from "../../../allotment/solve.js";
import type { Knowledge } from "../../../scheduling/knowledge.js";
import type { Amount, Axis, Count, Memory, Share, Word } from "../../types/values.js";
import type { ScenarioOutput } from "./outputs.js";
import type { ScenarioMetric, ScenarioPolicy } from "./scenario-code.js";
import type { Workload } from "./workload.js";

/** A study: every workload, on every machine, under every policy. A list in place of a value is an axis to sweep. */
export interface Scenario {
  /** Where an editor finds the JSON Schema. Allot does not read it. */
  readonly $schema?: string;
  /** The version of the format. */
  readonly version?: 1;
  /** Names the study's folder, results/<name>. Default: the name of the scenario's file. */
  readonly name?: Word;
  /** All that is random follows from this. Default "0". */
  readonly seed?: Word;
  /** How many instances are drawn for each setting of a workload. Default 1. */
  readonly replicates?: Count;
  /** The machine's number of processors. With "own", each file runs on the machine that it states. */
  readonly processors: Axis<Count | "own">;
  /**
   * The graphs to schedule: generated ones, or files.
   * @minItems 1
   */
  readonly workloads: readonly Workload[];
  /**
   * The policies to compare. Default: jansen-zhang, lepere and greedy.
   * @minItems 1
   */
  readonly policies?: readonly ScenarioPolicy[];
  /**
   * Varies one factor at a time. Only the cells that differ from this point in at most one of its axes are run.
   * The axes are named as in runs.csv: `{ "processors": 32, "graph.tasks": 100, "law.d": 0.5 }`.
   * @minProperties 1
   */
  readonly around?: { readonly [axis: string]: unknown };
  /** Gives a replicate the same graph and times under every law, and the same graph under every `time`. */
  readonly paired?: boolean;
  /** Your own measures of each run. Each number that they return becomes a column, such as `metric.waiting`. */
  readonly metrics?: readonly ScenarioMetric[];
  /** The figures and tables that are kept up to date with the study. */
  readonly outputs?: readonly ScenarioOutput[];
  /** σ: each task really takes its estimated times multiplied by exp(σ·Z), with Z standard normal. Default 0. */
  readonly noise?: Axis<Amount>;
  /** The machine's memory. Default: no limit. */
  readonly memory?: Axis<Memory>;
  /** The machine's capacity of each named resource, such as `{ "gpu": [2, 4] }`. Default: no limits. */
  readonly resources?: Axis<Capacities>;
  /** The time that a task loses whenever it is given another processor count. Default 0. */
  readonly resizeCost?: Axis<Amount>;
  /** λ: each attempt of a task fails with the probability 1 − exp(−λ·p(1)). Default: a file's own, or 0. */
  readonly failureRate?: Axis<Amount>;
  /** With "ready", a policy learns of a task only when the task becomes ready. Default "all". */
  readonly knowledge?: Knowledge;
  /** What solves the LP of the lower bound. Default "flow". */
  readonly solver?: SolverName;
  /** Lets the solver stop at this certified relative gap. Default 0, which is exact. */
  readonly gap?: Share;
  /** Also computes the tight bound of each case. */
  readonly tight?: boolean;
  /** The most seconds for one run of one policy. Default: no limit. */
  readonly timeLimit?: Amount;
}

/** The machine's capacity of each named resource. Only that of memory may be text, such as "64G". */
export type Capacities = { readonly [resource: string]: Axis<Memory> };
