// A task's limits and a machine's options, as input states them and output repeats them. All of it is optional.
// Memory has units, and so a key of its own here. The rest of the code knows it only as one of the resources.
import { plural, quote, type Warn } from "../../base/errors.js";
import { checkLimit } from "../../base/limits.js";
import { Resource, type Demand } from "../resources.js";
import type { SizeRule } from "../size-rule.js";

/** In MiB. */
export type Memory = Demand;

/** By the name of a resource, in the order of the names. */
export type ByResource<Value> = Readonly<Record<string, Value>>;

export interface OwnLimits {
  readonly sizes?: SizeRule;
  readonly release?: number;
  readonly memory?: Memory;
  /** All but memory. */
  readonly resources?: ByResource<Demand>;
  /** How many of its attempts fail. Where it is not stated, it is drawn at the machine's rate. */
  readonly failures?: number;
}

/** By task. A list is absent where no task has that limit. */
export type TaskLimits = { readonly [Key in keyof OwnLimits]: readonly OwnLimits[Key][] };

export const LIMIT_KEYS = ["sizes", "release", "memory", "resources", "failures"] as const;

/** What a machine has apart from its processors. */
export interface MachineOptions {
  /** In MiB. Default: no limit. */
  readonly memory?: number;
  /** The capacities of all other resources. One that is not named has no limit. */
  readonly resources?: ByResource<number>;
  /** The time that a task loses whenever it is given another size. Default 0. */
  readonly resizeCost?: number;
  /** λ: each attempt of a task fails with the probability 1 − exp(−λ·p(1)). Default 0. */
  readonly failureRate?: number;
}

/** What an instance may say of its machine, and what the options of its reader override. */
export const MACHINE_KEYS = ["processors", "memory", "resources", "resizeCost", "failureRate"];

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
  return {
    sizes: limits?.sizes?.[task],
    release: limits?.release?.[task],
    memory: limits?.memory?.[task],
    resources: limits?.resources?.[task],
    failures: limits?.failures?.[task],
  };
}

/** The order of a file's keys must not change a result. Undefined if there are no entries. */
export function byResource<Value>(entries: Iterable<readonly [string, Value]>): ByResource<Value> | undefined {
  const sorted = [...new Map(entries)].sort(([a], [b]) => (a < b ? -1 : 1));
  return sorted.length > 0 ? Object.freeze(Object.fromEntries(sorted)) : undefined;
}

/** A capacity that is given replaces that resource's alone. */
export function overridden(own: MachineOptions, given: MachineOptions): MachineOptions {
  return {
    memory: given.memory ?? own.memory,
    resources: byResource(Object.entries({ ...own.resources, ...given.resources })),
    resizeCost: given.resizeCost ?? own.resizeCost,
    failureRate: given.failureRate ?? own.failureRate,
  };
}

/** For a hash. It is empty for a machine that has only processors. */
export function machineText({ memory, resources, resizeCost = 0, failureRate = 0 }: MachineOptions): string {
  const parts: string[] = [];
  if (memory !== undefined || resizeCost > 0) parts.push(`${memory} ${resizeCost}`);
  if (resources) parts.push(JSON.stringify(resources));
  if (failureRate > 0) parts.push(`rate ${failureRate}`);
  return parts.join(" ");
}

export const MEMORY = "memory";

/** Of every resource that the machine has a limit on, with memory first. */
export function capacitiesOf({ memory, resources }: MachineOptions): [name: string, capacity: number][] {
  const named = Object.entries(resources ?? {});
  return memory === undefined ? named : [[MEMORY, memory], ...named];
}

/** Whether or not the machine has a limit on that resource. */
export function demandOf(limits: TaskLimits | undefined, task: number, name: string): Demand | undefined {
  if (name === MEMORY) return limits?.memory?.[task];
  const own = limits?.resources?.[task];
  return own && Object.hasOwn(own, name) ? own[name] : undefined;
}

/** What `task` holds of a resource on that many processors. */
export function demandOn(limits: TaskLimits | undefined, task: number, size: number, name: string): number {
  const need = demandOf(limits, task, name);
  return need ? need.base + need.perProcessor * size : 0;
}

/** How many tasks ask for each resource, with memory first and the rest by name. */
export function demandedResources(limits: TaskLimits | undefined): Map<string, number> {
  const counts = new Map<string, number>();
  for (const own of limits?.resources ?? []) {
    for (const name of Object.keys(own ?? {})) counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  const named = Object.entries(byResource(counts) ?? {});
  return new Map(limits?.memory ? [[MEMORY, limits.memory.filter(Boolean).length], ...named] : named);
}

/** One that the machine has no limit on is left out. */
export function resourcesOf(tasks: number, limits: TaskLimits | undefined, machine: MachineOptions): Resource[] {
  const capacities = capacitiesOf(machine);
  checkLimit("demands (tasks × resources)", tasks * capacities.length);
  return capacities.map(([name, capacity]) => {
    const demands = Array.from({ length: tasks }, (_, task) => demandOf(limits, task, name));
    return new Resource(name, name === MEMORY ? "MiB of memory" : `units of ${quote(name)}`, capacity, demands);
  });
}

/** A name that is spelt differently for the tasks and for the machine would otherwise lift a limit in silence. */
export function remarkOnResources(
  limits: TaskLimits | undefined,
  machine: MachineOptions,
  warn: Warn,
  remedyFor = (name: string): string => `give one in "resources", or as --resources ${name}=N`,
): void {
  const demanded = demandedResources(limits);
  const limited = Object.keys(machine.resources ?? {});
  for (const [name, count] of demanded) {
    if (name === MEMORY || limited.includes(name)) continue;
    warn(`the machine has no limit on ${quote(name)}, which is needed by ${plural(count, "task")}; ${remedyFor(name)}`);
  }
  for (const name of limited) {
    if (!demanded.has(name)) warn(`the machine has a limit on ${quote(name)}, which no task needs`);
  }
}
