import { InputError, quote } from "../base/errors.js";
import { isTime } from "../base/fields.js";
import { checkLimit, TIME_RANGE } from "../base/limits.js";
import { slabFloats, slabInts } from "../base/slab.js";
import { allowedSizes, type AllowedSizes } from "./allowed-sizes.js";
import { checkAttempts, expectedAttempts } from "./attempts.js";
import { Clock } from "./clock.js";
import type { Graph } from "./graph.js";
import type { JsonValue, TaskData } from "./json/data.js";
import { criticalPath } from "./paths.js";
import type { Resource } from "./resources.js";
import { SizeSet } from "./size-rule.js";
import { FormulaLaw, PowerLaw, ScannedLaw, type Law } from "./speedup/laws.js";
import { resourcesOf, type MachineOptions, type OwnLimits, type TaskLimits } from "./json/stated-limits.js";
import { cacheBits, TimeCache } from "./time-cache.js";

/** Tasks with their times and precedences, apart from any machine. Task j takes scales[j]·laws[j].at(l). */
export interface TaskSet {
  readonly ids: readonly string[];
  readonly graph: Graph;
  readonly scales: Float64Array;
  readonly laws: readonly Law[];
  readonly kinds?: readonly (string | undefined)[];
  readonly labels?: readonly (string | undefined)[];
  readonly limits?: TaskLimits;
  readonly taskData?: TaskData;
  /** These are the tasks as a policy has them. Failures that are drawn for them are a guess, and not its run's. */
  readonly isEstimate?: boolean;
}

/** The limits in the form in which they bind on one machine. */
interface Binding {
  /** These three are absent where they bind no task. */
  readonly allowed?: AllowedSizes;
  readonly releases?: Float64Array;
  /** By task: how many attempts fail before one succeeds. */
  readonly failures?: Int32Array;
  readonly resources: readonly Resource[];
  /** The resources that could not hold all tasks at once. Only these can make a task wait. */
  readonly scarce: readonly Resource[];
}

/** Tasks on a machine. A task is its position in the input, from 0 to size − 1. Users get only a view of this. */
export class Instance {
  readonly size: number;
  readonly ids: readonly string[];
  readonly graph: Graph;
  /** Each task's kind, such as `gemm`, where the source has kinds. */
  readonly kinds?: readonly (string | undefined)[];
  readonly scales: Float64Array;
  readonly laws: readonly Law[];

  /** What a person would call each task, where that is not its id. */
  readonly labels?: readonly (string | undefined)[];
  /** The time that a task loses whenever it is given another size. */
  readonly resizeCost: number;
  /** λ. It is all that a policy knows of failures. */
  readonly failureRate: number;
  /** As they were given. */
  readonly limits?: TaskLimits;
  readonly taskData?: TaskData;
  readonly isEstimate: boolean;
  readonly allowed: Binding["allowed"];
  readonly releases: Binding["releases"];
  readonly failures: Binding["failures"];
  readonly resources: Binding["resources"];
  readonly scarce: Binding["scarce"];
  /** Two places are enough for the sizes between which a policy rounds, and for the run and its validation. */
  private readonly times: TimeCache;

  private constructor(
    tasks: TaskSet,
    readonly processors: number,
    readonly machine: MachineOptions,
    binding = bind(tasks, processors, machine),
    /** Leads from this instance's times to the user's. An instance that is derived from it has the plain one. */
    readonly clock = Clock.PLAIN,
  ) {
    this.size = tasks.ids.length;
    this.ids = tasks.ids;
    this.graph = tasks.graph;
    this.kinds = tasks.kinds;
    this.labels = tasks.labels;
    this.scales = tasks.scales;
    this.laws = tasks.laws;
    this.limits = tasks.limits;
    this.taskData = tasks.taskData;
    this.resizeCost = machine.resizeCost ?? 0;
    this.failureRate = machine.failureRate ?? 0;
    this.isEstimate = tasks.isEstimate ?? false;
    this.failures = binding.failures;
    this.allowed = binding.allowed;
    this.releases = binding.releases;
    this.resources = binding.resources;
    this.scarce = binding.scarce;
    this.times = new TimeCache(this.size, Math.min(1, cacheBits(this)), (task, l) => this.timeAfresh(task, l));
    Object.freeze(this);
  }

  static on(tasks: TaskSet, processors: number, machine: MachineOptions = {}): Instance {
    checkTimes(tasks, processors);
    checkFailures(tasks, machine.failureRate ?? 0);
    // Only what a user can reach is frozen, since V8 reads a frozen list several times more slowly.
    for (const list of [tasks.ids, tasks.kinds, tasks.labels, tasks.limits, tasks.taskData, machine]) {
      Object.freeze(list);
    }
    for (const list of Object.values(tasks.limits ?? {})) Object.freeze(list).forEach(freezeLimit);
    return new Instance(tasks, processors, machine);
  }

  /** The processor counts that `task` can run on here, in rising order. */
  sizes(task: number): number[] {
    return (this.allowed?.[task] ?? new SizeSet({}, this.processors)).toArray();
  }

  /** The earliest start of `task`. */
  release(task: number): number {
    return this.releases?.[task] ?? 0;
  }

  /** The user's own JSON for `task`, if it has any. It is frozen. */
  data(task: number): JsonValue | undefined {
    return this.taskData?.[task];
  }

  smallestSize(task: number): number {
    return this.allowed?.[task]?.smallest ?? 1;
  }

  /** The next allowed size, or Infinity. */
  sizeAbove(task: number, size: number): number {
    const set = this.allowed?.[task];
    if (size >= (set?.largest ?? this.processors)) return Infinity;
    return set ? set.at(set.indexUpTo(size) + 1) : size + 1;
  }

  /** The allowed size before, or else the smallest. */
  sizeBelow(task: number, size: number): number {
    const set = this.allowed?.[task];
    return set ? set.at(Math.max(0, set.indexUpTo(size - 1))) : Math.max(1, size - 1);
  }

  /** The one rule for a policy that wants a size: that size if it is allowed, or else fastestSize(). */
  granted(task: number, wanted: number): number {
    const set = this.allowed?.[task];
    return !set || set.has(wanted) ? wanted : this.fastestSize(task, wanted);
  }

  /** p(l): the time that `task` takes on that many processors. */
  time(task: number, processors: number): number {
    return this.times.time(task, processors);
  }

  /** The same without the cache, which takes it on trust that `task` is a task's number. */
  timeAfresh(task: number, processors: number): number {
    return this.scales[task] * this.laws[task].at(processors);
  }

  /** The fewest allowed processors, up to `limit`, on which `task` takes its least time; or else its smallest size. */
  fastestSize(task: number, limit: number = this.processors): number {
    const set = this.allowed?.[task];
    if (this.scales[task] === 0) return set?.smallest ?? 1;
    return set ? set.fastest(this.laws[task], limit) : this.laws[task].fastest(Math.min(limit, this.processors));
  }

  /** The fewest processors on which `task` takes no time, if there are any. */
  instantSize(task: number): number | undefined {
    if (this.scales[task] === 0) return this.smallestSize(task);
    const law = this.laws[task];
    if (!(law instanceof ScannedLaw)) return undefined;
    const size = this.fastestSize(task);
    return law.at(size) === 0 ? size : undefined;
  }

  /** Other tasks on the same machine, taken on trust. */
  withTasks(tasks: TaskSet, machine = this.machine): Instance {
    return new Instance(tasks, this.processors, machine, tasks.limits === this.limits ? this : undefined);
  }

  withClock(clock: Clock): Instance {
    return clock === this.clock ? this : new Instance(this, this.processors, this.machine, this, clock);
  }

  /** For another installed copy of the package. It shares only what is frozen, so nothing can reach the engine through it. */
  copy(): Instance {
    const tasks = { ...this, graph: this.graph.copy(), scales: this.scales.slice(), laws: this.laws.slice() };
    return new Instance(tasks, this.processors, this.machine);
  }
}

/** For code that tries many sizes of each task, over and over. A time is that on the size which the task is granted. */
export function grantedTimes(instance: Instance, bits: number): TimeCache {
  return new TimeCache(instance.size, bits, (task, size) => instance.time(task, instance.granted(task, size)));
}

function freezeLimit(limit: OwnLimits[keyof OwnLimits]): void {
  if (typeof limit !== "object") return;
  for (const part of Object.values(limit)) if (typeof part === "object") Object.freeze(part);
  Object.freeze(limit);
}

function bind({ ids, labels, limits }: TaskSet, processors: number, machine: MachineOptions): Binding {
  const resources = resourcesOf(ids.length, limits, machine);
  if (!limits) return { resources, scarce: [] };
  const names = labels?.map((label, task) => label ?? ids[task]) ?? ids;
  const allowed = allowedSizes(names, limits.sizes, processors, resources);
  const releases = limits.release?.some(Boolean) ? Float64Array.from(limits.release, (time) => time ?? 0) : undefined;
  const failures = limits.failures?.some(Boolean) ? Int32Array.from(limits.failures, (count) => count ?? 0) : undefined;

  function isScarce(resource: Resource): boolean {
    let most = 0;
    for (let task = 0; task < ids.length; task++) {
      most += resource.demand(task, allowed?.[task]?.largest ?? processors);
    }
    return most > resource.capacity;
  }

  return { allowed, releases, failures, resources, scarce: resources.filter(isScarce) };
}

/** A task as a person knows it. */
export function nameOf({ ids, labels }: Pick<TaskSet, "ids" | "labels">, task: number): string {
  return labels?.[task] ?? ids[task];
}

function checkTimes({ ids, scales, laws }: TaskSet, processors: number): void {
  const refuse = (task: number, l: number, time: number): never => {
    const source = laws[task] instanceof FormulaLaw ? "the formula gives" : "it has";
    const rule = `a time must be finite and not negative, and 0 or from ${TIME_RANGE.least} to ${TIME_RANGE.most}`;
    throw new InputError(`task ${quote(ids[task])}: ${source} the time ${time} at l = ${l}; ${rule}`);
  };
  const unchecked = new Set(laws.filter((law) => law instanceof FormulaLaw));
  checkLimit(
    "values of formulas",
    unchecked.size * processors,
    "each different formula is evaluated on every size; use a built-in law, or fewer processors",
  );
  for (let task = 0; task < ids.length; task++) {
    const law = laws[task];
    if (law instanceof FormulaLaw && unchecked.delete(law)) {
      for (let l = 1; l <= processors; l++) if (!isTime(law.at(l))) refuse(task, l, scales[task] * law.at(l));
    }
    if (!isTime(scales[task])) refuse(task, 1, scales[task]);
  }
}

/** λ·p(1), which decides how likely an attempt of `task` is to fail. */
export function exposureOf({ scales, laws }: TaskSet, task: number, rate: number): number {
  return rate * scales[task] * laws[task].at(1);
}

function checkFailures(tasks: TaskSet, rate: number): void {
  const known = tasks.limits?.failures;
  if (rate === 0 && !known) return;
  const attempts = tasks.scales.map((_, task) => {
    const failures = known?.[task];
    return failures === undefined ? expectedAttempts(exposureOf(tasks, task, rate)) : failures + 1;
  });
  checkAttempts(tasks.ids, attempts, (task) => {
    if (known?.[task] !== undefined) return "with its failures";
    return `on average, at the failure rate ${rate} and its time ${exposureOf(tasks, task, 1)} on one processor`;
  });
}

/** Processors for each task. */
export type Allotment = ArrayLike<number>;

export function allot(instance: Instance, sizeOf: (task: number) => number): Int32Array {
  const allotment = slabInts(instance.size);
  for (let task = 0; task < allotment.length; task++) allotment[task] = sizeOf(task);
  return allotment;
}

/** Where growth begins: each task's smallest size, unless it takes no time on another. */
export function leastAllotment(instance: Instance): Int32Array {
  return allot(instance, (task) => instance.instantSize(task) ?? instance.smallestSize(task));
}

export function perTask(instance: Instance, valueOf: (task: number) => number): Float64Array {
  const values = slabFloats(instance.size);
  for (let task = 0; task < values.length; task++) values[task] = valueOf(task);
  return values;
}

export function durationsUnder(instance: Instance, allotment: Allotment): Float64Array {
  return perTask(instance, (task) => instance.time(task, allotment[task]));
}

const RIGID = new PowerLaw(0);

/** The same graph with these times, on any number of processors. */
export function withDurations(instance: Instance, durations: Float64Array): Instance {
  return instance.withTasks({ ...instance, scales: durations, laws: new Array<Law>(instance.size).fill(RIGID) });
}

export function workUnder(allotment: Allotment, durations: Float64Array): number {
  let work = 0;
  for (let task = 0; task < durations.length; task++) work += allotment[task] * durations[task];
  return work;
}

/** V = max(longest path, work / m). No schedule with these sizes is shorter. */
export function valueOf(
  instance: Instance,
  allotment: Allotment,
  durations: Float64Array = durationsUnder(instance, allotment),
): number {
  return Math.max(criticalPath(instance.graph, durations), workUnder(allotment, durations) / instance.processors);
}
