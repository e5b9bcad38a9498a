import type { ProgramShape } from "../allotment/program.js";
import type { Range } from "../base/fields.js";
import type { Random } from "../base/random.js";
import type { Scheduler } from "../engine/scheduler.js";
import type { Instance } from "../model/instance.js";
import type { InstanceView } from "../model/view/instance-view.js";
import type { OurScheduler, UsersScheduler } from "./boundary.js";

/** What a policy may call on while it plans. Everything refers to the estimated times. */
export interface PlanningTools {
  /** Each task's time in a least-work solution of the LP. The unshaped LP is solved once for all policies. */
  fractionalDurations(shape?: ProgramShape): Promise<Float64Array>;
  /** The LP's lower bound on the makespan. */
  lowerBound(): Promise<number>;
  /** @internal The same, counted from the origin. */
  boundSinceOrigin?(): Promise<number>;
  /** How far the estimates may be off: the scenario's σ, or 0. */
  readonly noise: number;
  /** Text to seed a generator with. It comes from the instance and the replicate, and not from the unit of time. */
  readonly seed: string;
  /** Seeded with `seed`, so that a run can be replayed. */
  readonly random: Random;
  /** Says that a long plan is still going on. */
  progress?(done: number, total: number): void;
}

/** A scheduling algorithm. */
export interface Policy {
  /** What results and tables call it. */
  readonly name: string;
  /** It may change the sizes of running tasks. */
  readonly resizes?: boolean;
  /** @internal It searches, so a run costs as much as a thousand of any other policy. */
  readonly isSlow?: boolean;
  /** Called once a run. The instance holds the estimated times. */
  plan(instance: InstanceView, tools: PlanningTools): UsersScheduler | Promise<UsersScheduler>;
  /** The proven limit of makespan / LP bound on this instance, or null if there is none. */
  guarantee?(instance: InstanceView): number | null;
}

/** A built-in policy, as a user has it. */
export interface OurPolicy extends Policy {
  /** Plans a run. Your own policy can return its scheduler, or wrap it. */
  plan(instance: InstanceView, tools: PlanningTools): OurScheduler | Promise<OurScheduler>;
}

/** One of ours. It works on the instance itself and not on a view, and counts time from the origin. */
export interface BuiltInPolicy {
  /** Nothing that it decides depends on a task that is not ready, so it may run with the knowledge "ready". */
  readonly isOnline?: boolean;
  /** What its user could do, where only its options keep it from being online. */
  readonly toBeOnline?: string;
  plan(instance: Instance, tools: PlanningTools): Scheduler | Promise<Scheduler>;
  guarantee?(instance: Instance): number | null;
}

export function withLimit(scheduler: Scheduler, makespanLimit: number | undefined): Scheduler {
  return Object.assign(scheduler, { makespanLimit });
}

export type OptionSpec = { readonly help: string } & (
  Range | { readonly choices: readonly string[] } | { parse(value: unknown, place: string): number | string }
);

/** A built-in policy, before its options are chosen. */
export interface PolicyType<Options = Record<string, number | string | undefined>> {
  /** The URL of its module. Stored rows are stale once that, or anything that it imports, has changed. */
  readonly source: string;
  readonly summary: string;
  /** In words, for `allot policies`. */
  readonly guarantee?: string;
  /** It searches, so a run costs as much as a thousand of any other policy. */
  readonly isSlow?: boolean;
  readonly resizes?: boolean;
  readonly options: Record<keyof Options, OptionSpec>;
  create(options: Options): BuiltInPolicy;
}

export const DEFAULT_EPSILON = 0.01;
export const EPSILON_OPTION: OptionSpec = {
  min: 1e-9,
  max: 1,
  help: `the accuracy of the search (default ${DEFAULT_EPSILON})`,
};
