import { InputError, quote } from "../base/errors.js";
import { isTime } from "../base/fields.js";
import { checkLimit, TIME_RANGE } from "../base/limits.js";
import type { Graph } from "./graph.js";
import { criticalPath } from "./paths.js";
import { FormulaLaw, PowerLaw, ScannedLaw, type Law } from "./speedup/laws.js";

/** Tasks with their times and precedences, apart from any machine. Task j takes scales[j]·laws[j].at(l). */
export interface TaskSet {
  readonly ids: readonly string[];
  readonly graph: Graph;
  readonly scales: Float64Array;
  readonly laws: readonly Law[];
  readonly kinds?: readonly (string | undefined)[];
}

/** Tasks on a machine. A task is its position in the input, from 0 to size − 1. */
export class Instance {
  readonly size: number;
  readonly ids: readonly string[];
  readonly graph: Graph;
  /** Each task's kind, such as `gemm`, where the source has kinds. */
  readonly kinds?: readonly (string | undefined)[];
  /** @internal */
  readonly scales: Float64Array;
  /** @internal */
  readonly laws: readonly Law[];

  private constructor(
    tasks: TaskSet,
    readonly processors: number,
  ) {
    this.size = tasks.ids.length;
    this.ids = tasks.ids;
    this.graph = tasks.graph;
    this.kinds = tasks.kinds;
    this.scales = tasks.scales;
    this.laws = tasks.laws;
    Object.freeze(this);
  }

  /** @internal */
  static on(tasks: TaskSet, processors: number): Instance {
    checkTimes(tasks, processors);
    Object.freeze(tasks.ids);
    Object.freeze(tasks.laws);
    Object.freeze(tasks.kinds);
    return new Instance(tasks, processors);
  }

  /** p(l): the time that `task` takes on that many processors. */
  time(task: number, processors: number): number {
    return this.scales[task] * this.laws[task].at(processors);
  }

  /** The fewest processors, up to `limit`, on which `task` takes its least time. */
  fastestSize(task: number, limit: number = this.processors): number {
    return this.scales[task] === 0 ? 1 : this.laws[task].fastest(Math.min(limit, this.processors));
  }

  /** @internal The fewest processors on which `task` takes no time, if there are any. */
  instantSize(task: number): number | undefined {
    if (this.scales[task] === 0) return 1;
    const law = this.laws[task];
    if (!(law instanceof ScannedLaw)) return undefined;
    const size = law.fastest(this.processors);
    return law.at(size) === 0 ? size : undefined;
  }

  /** @internal Other tasks on the same machine, taken on trust. */
  withTasks(tasks: TaskSet): Instance {
    return new Instance(tasks, this.processors);
  }

  /** @internal A policy gets one of these, so nothing that it writes can reach the engine or another policy. */
  copy(): Instance {
    return new Instance({ ...this, graph: this.graph.copy(), scales: this.scales.slice() }, this.processors);
  }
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

/** Processors for each task. */
export type Allotment = ArrayLike<number>;

export function allot(instance: Instance, sizeOf: (task: number) => number): Int32Array {
  const allotment = new Int32Array(instance.size);
  for (let task = 0; task < allotment.length; task++) allotment[task] = sizeOf(task);
  return allotment;
}

export function perTask(instance: Instance, valueOf: (task: number) => number): Float64Array {
  const values = new Float64Array(instance.size);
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
  durations = durationsUnder(instance, allotment),
): number {
  return Math.max(criticalPath(instance.graph, durations), workUnder(allotment, durations) / instance.processors);
}
