// A task's limits and a machine's options, as input states them and output repeats them. All of it is optional.
// The rest of the code knows memory only as one of the machine's resources.
import type { Demand, Resource } from "./resources.js";
import type { SizeRule } from "./size-rule.js";

/** In MiB. */
export type Memory = Demand;

export interface OwnLimits {
  readonly sizes?: SizeRule;
  readonly release?: number;
  readonly memory?: Memory;
}

/** By task. A list is absent where no task has that limit. */
export type TaskLimits = { readonly [Key in keyof OwnLimits]: readonly OwnLimits[Key][] };

export const LIMIT_KEYS = ["sizes", "release", "memory"] as const;

/** What a machine has apart from its processors. */
export interface MachineOptions {
  /** In MiB. Default: no limit. */
  readonly memory?: number;
  /** The time that a task loses whenever it is given another size. Default 0. */
  readonly resizeCost?: number;
}

/** Undefined if no task has a limit. */
export function gatherLimits(count: number, limitsOf: (task: number) => OwnLimits | undefined): TaskLimits | undefined {
  let lists: Record<string, unknown[]> | undefined;
  for (let task = 0; task < count; task++) {
    const own = limitsOf(task);
    if (!own) continue;
    for (const key of LIMIT_KEYS) {
      if (own[key] !== undefined) ((lists ??= {})[key] ??= new Array(count).fill(undefined))[task] = own[key];
    }
  }
  return lists as TaskLimits | undefined;
}

export function ownLimits(limits: TaskLimits | undefined, task: number): OwnLimits {
  return { sizes: limits?.sizes?.[task], release: limits?.release?.[task], memory: limits?.memory?.[task] };
}

export const MEMORY = "memory";

/** One that the machine has no limit on is left out. */
export function resourcesOf(limits: TaskLimits | undefined, machine: MachineOptions): Resource[] {
  if (machine.memory === undefined) return [];
  return [{ name: MEMORY, unit: "MiB of memory", capacity: machine.memory, demands: [...(limits?.memory ?? [])] }];
}
