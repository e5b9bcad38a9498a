import { largest, sum } from "../base/arrays.js";
import { isSame } from "../base/tolerance.js";
import { Instance } from "./instance.js";

/** When, and on how many processors, each task ran. Intervals are half open. */
export interface Schedule {
  readonly start: Float64Array;
  readonly finish: Float64Array;
  readonly processors: Int32Array;
  readonly makespan: number;
}

/** Processor time spent on tasks. */
export function totalWork({ start, finish, processors }: Schedule): number {
  let work = 0;
  for (let task = 0; task < start.length; task++) work += processors[task] * (finish[task] - start[task]);
  return work;
}

/** A task's flow time is its finish less its release. */
export function flowTimes(instance: Instance, { finish }: Schedule): { mean: number; max: number } {
  const times = finish.map((time, task) => time - instance.release(task));
  return { mean: sum(times) / times.length, max: largest(times) };
}

/** The tasks that take time, by start and then by input order. */
export function tasksByStart({ start, finish }: Schedule): number[] {
  return [...start.keys()].filter((task) => finish[task] > start[task]).sort((a, b) => start[a] - start[b]);
}

/** The number of busy processors between each start or finish and the next. */
export function loadProfile({
  start,
  finish,
  processors,
}: Schedule): { start: number; finish: number; busy: number }[] {
  const change = new Map<number, number>();
  for (let task = 0; task < start.length; task++) {
    change.set(start[task], (change.get(start[task]) ?? 0) + processors[task]);
    change.set(finish[task], (change.get(finish[task]) ?? 0) - processors[task]);
  }
  const times = [...change.keys()].sort((a, b) => a - b);
  let busy = 0;
  const profile = [];
  for (let i = 0, from = times[0]; i + 1 < times.length; i++) {
    busy += change.get(times[i])!;
    // Instants that differ by rounding are one, and leave no sliver between them.
    const isSliver = isSame(times[i], times[i + 1]);
    if (!isSliver) profile.push({ start: from, finish: times[i + 1], busy });
    else if (profile.length > 0) profile[profile.length - 1].finish = times[i + 1];
    from = times[i + 1];
  }
  return profile;
}
