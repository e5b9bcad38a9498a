// A task's limits and a machine's options, as input states them and output repeats them. All of it is optional.
// The rest of the code knows memory only as one of the machine's resources.
import { Resource, type Demand } from "../resources.js";
import type { SizeRule } from "../size-rule.js";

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

export function overridden(own: MachineOptions, given: MachineOptions): MachineOptions {
  return { memory: given.memory ?? own.memory, resizeCost: given.resizeCost ?? own.resizeCost };
}

/** For a hash. It is empty for a machine that has only processors. */
export function machineText({ memory, resizeCost = 0 }: MachineOptions): string {
  return memory !== undefined || resizeCost > 0 ? `${memory} ${resizeCost}` : "";
}

export const MEMORY = "memory";

/** The resources that input can state. */
export type ResourceName = typeof MEMORY;

/** One that the machine has no limit on is left out. */
export function resourcesOf(tasks: number, limits: TaskLimits | undefined, machine: MachineOptions): Resource[] {
  if (machine.memory === undefined) return [];
  return [new Resource(MEMORY, "MiB of memory", machine.memory, limits?.memory ?? new Array(tasks))];
}

/** The MiB that `task` holds on that many processors, whether or not the machine has a limit. */
export function memoryOn(limits: TaskLimits | undefined, task: number, size: number): number {
  const need = limits?.memory?.[task];
  return need ? need.base + need.perProcessor * size : 0;
}
