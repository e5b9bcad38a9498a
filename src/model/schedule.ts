import { largest, sum } from "../base/arrays.js";
import { isSame } from "../base/tolerance.js";
import { Instance } from "./instance.js";

/** Stretches of time in each of which a task holds some processors. Those of one task are in order of time. */
export interface Segments {
  readonly task: Int32Array;
  readonly start: Float64Array;
  readonly finish: Float64Array;
  readonly processors: Int32Array;
}

/** When, and on how many processors, each task ran. Intervals are half open. */
export interface Schedule {
  readonly start: Float64Array;
  readonly finish: Float64Array;
  /** At its start. */
  readonly processors: Int32Array;
  readonly makespan: number;
  /** Under a policy that resizes. Each segment but a task's first begins with the cost of the change; pauses are gaps. */
  readonly segments?: Segments;
}

/** Without resizing, each task is one segment. */
export function segmentsOf({ start, finish, processors, segments }: Schedule): Segments {
  return segments ?? { task: processors.map((_, task) => task), start, finish, processors };
}

/** The numbers of each task's segments. */
export function segmentsByTask(schedule: Schedule): number[][] {
  const lists = Array.from(schedule.start, (): number[] => []);
  segmentsOf(schedule).task.forEach((task, segment) => lists[task].push(segment));
  return lists;
}

/** How often a task that had started was given another size above 0. */
export function countResizes({ start, segments }: Schedule): number {
  return segments ? segments.task.length - start.length : 0;
}

/** Processor time spent on tasks. */
export function totalWork(schedule: Schedule): number {
  const { start, finish, processors } = schedule.segments ?? schedule;
  let work = 0;
  for (let each = 0; each < start.length; each++) work += processors[each] * (finish[each] - start[each]);
  return work;
}

/** A task's flow time is its finish less its release. */
export function flowTimes(instance: Instance, { finish }: Schedule): { mean: number; max: number } {
  const times = finish.map((time, task) => time - (instance.clock.releases?.[task] ?? instance.release(task)));
  return { mean: sum(times) / times.length, max: largest(times) };
}

export interface LoadStep {
  start: number;
  finish: number;
  busy: number;
}

/** The number of busy processors between each start or finish and the next. */
export function loadProfile(schedule: Schedule): LoadStep[] {
  const { start, finish, processors } = schedule.segments ?? schedule;
  return profileOf(start, finish, processors);
}

/** The same for memory, which a task keeps while it is paused. */
export function memoryProfile(instance: Instance, schedule: Schedule): LoadStep[] {
  const { task, start, finish, processors } = segmentsOf(schedule);
  const until = finish.slice();
  for (const own of segmentsByTask(schedule)) own.slice(1).forEach((next, index) => (until[own[index]] = start[next]));
  return profileOf(
    start,
    until,
    start.map((_, each) => instance.memory(task[each], processors[each])),
  );
}

function profileOf(start: Float64Array, finish: Float64Array, amounts: ArrayLike<number>): LoadStep[] {
  const change = new Map<number, number>();
  for (let each = 0; each < start.length; each++) {
    // Only a task of zero time comes before the origin.
    if (start[each] < 0) continue;
    change.set(start[each], (change.get(start[each]) ?? 0) + amounts[each]);
    change.set(finish[each], (change.get(finish[each]) ?? 0) - amounts[each]);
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
