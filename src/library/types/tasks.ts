// What a workload says of its tasks.
import type { SpeedupLaw } from "./laws.js";
import type { Amount, Axis, Count, Draw, Memory } from "./values.js";

/** The times, laws, limits and data of tasks. Each number may be drawn for each task. */
export interface TaskDraws {
  /** A task's time on one processor. Default for a generated graph: uniform from 1 to 100. */
  readonly time?: Axis<Draw<Amount>>;
  /** A task's speedup law. Default for a generated graph: a power law with d uniform from 0.1 to 0.95. */
  readonly law?: Axis<SpeedupLaw>;
  /** The processor counts that a task may run on: a list of them, or a rule. Default: all. */
  readonly sizes?: Axis<SizesDraw>;
  /** A task's earliest start. Default 0. */
  readonly release?: Axis<Draw<Amount>>;
  /** The memory that a task holds while it runs. */
  readonly memory?: Axis<DemandDraw>;
  /** What a task holds of each named resource, such as `{ "gpu": 1 }`. */
  readonly resources?: Axis<DemandDraws>;
  /** Your own JSON for each task, which policies and metrics can read. A random variable may stand for any number. */
  readonly data?: unknown;
}

/** What holds for the tasks of each kind, such as `gemm`, in place of the workload's own values. */
export interface KindDraws {
  /** The name of a kind. */
  readonly [kind: string]: Axis<TaskDraws>;
}

/** The processor counts that a task may run on: one, a list of them, or a rule. */
export type SizesDraw = Draw<Count> | readonly Draw<Count>[] | SizeRuleDraw;

/** A rule for processor counts. All of its parts hold at once. */
export type SizeRuleDraw = {
  /** The fewest processors. */
  readonly min?: Axis<Draw<Count>>;
  /** The most processors. */
  readonly max?: Axis<Draw<Count>>;
  /** The count is a multiple of this. */
  readonly multipleOf?: Axis<Draw<Count>>;
  /** The count is of this family. */
  readonly only?: Axis<"powers-of-two" | "squares">;
};

/** What a task holds of a resource. Only an amount of memory may be text, such as "4G". */
export type DemandDraw = Draw<Memory> | GrowingDemandDraw;

/** On l processors a task holds base + perProcessor·l. */
export type GrowingDemandDraw = {
  /** What it holds on any number of processors. Default 0. */
  readonly base?: Axis<Draw<Memory>>;
  /** What it holds besides for each processor. Default 0. */
  readonly perProcessor?: Axis<Draw<Memory>>;
};

/** What a task holds of each named resource. */
export interface DemandDraws {
  /** The name of a resource, such as `gpu`. */
  readonly [resource: string]: Axis<DemandDraw>;
}
