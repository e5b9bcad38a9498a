// Judges a finished schedule from the instance alone. It shares no logic with the engine, on purpose.
import { CheckError, quote } from "../base/errors.js";
import { ROUNDING } from "../base/tolerance.js";
import { nameOf, type Instance } from "./instance.js";
import type { Schedule } from "./schedule.js";
import type { SizeRule } from "./size-rule.js";

const lastDigits = (instant: number): number => 1e-15 * instant;

/**
 * Throws a CheckError unless the schedule is feasible and has the makespan that it states. Times have no tolerance,
 * except that the progress of a resized task is a sum, in which each instant may be off by its margin.
 */
export function validateSchedule(instance: Instance, schedule: Schedule, marginOf = lastDigits): void {
  const fault =
    taskFault(instance, schedule) ?? segmentFault(instance, schedule, marginOf) ?? capacityFault(instance, schedule);
  if (fault) throw new CheckError(`invalid schedule: ${fault}`);
}

function taskFault(
  instance: Instance,
  { start, finish, processors, makespan, segments }: Schedule,
): string | undefined {
  if ([start, finish, processors].some(({ length }) => length !== instance.size)) return "it does not list every task";
  const name = (task: number): string => `task ${quote(nameOf(instance, task))}`;
  const [{ incoming }, { limits }] = [instance.graph, instance];
  let last = 0;
  for (let task = 0; task < instance.size; task++) {
    const size = processors[task];
    if (!(size >= 1 && size <= instance.processors)) return `${name(task)} runs on ${size} processors`;
    if (!obeys(limits?.sizes?.[task], size)) return `${name(task)} may not run on ${size} processors`;
    if (!(start[task] >= 0 && start[task] < Infinity)) return `${name(task)} starts at ${start[task]}`;
    if (start[task] < (limits?.release?.[task] ?? 0)) {
      return `${name(task)} starts at ${start[task]}, before its release`;
    }
    if (!segments && finish[task] !== start[task] + instance.time(task, size)) {
      return `${name(task)} runs from ${start[task]} to ${finish[task]} but takes ${instance.time(task, size)}`;
    }
    for (let edge = incoming.start[task]; edge < incoming.start[task + 1]; edge++) {
      const before = incoming.tasks[edge];
      if (finish[before] > start[task]) return `${name(task)} starts before ${name(before)} has finished`;
    }
    last = Math.max(last, finish[task]);
  }
  return last === makespan ? undefined : `the makespan is ${last}, not ${makespan}`;
}

function segmentFault(
  instance: Instance,
  schedule: Schedule,
  marginOf: (instant: number) => number,
): string | undefined {
  if (!schedule.segments) return undefined;
  const { task: tasks, start, finish, processors } = schedule.segments;
  const name = (task: number): string => `task ${quote(nameOf(instance, task))}`;
  const [done, doubt] = [new Float64Array(instance.size), new Float64Array(instance.size)];
  const until = new Float64Array(instance.size).fill(NaN);
  for (let each = 0; each < tasks.length; each++) {
    const [task, size] = [tasks[each], processors[each]];
    const isFirst = Number.isNaN(until[task]);
    if (!(size >= 1 && obeys(instance.limits?.sizes?.[task], size))) {
      return `${name(task)} may not run on ${size} processors`;
    }
    if (
      !(isFirst ? start[each] === schedule.start[task] : start[each] >= until[task]) ||
      !(finish[each] >= start[each])
    ) {
      return `the segments of ${name(task)} overlap or are out of order at time ${start[each]}`;
    }
    const [time, worked] = [
      instance.time(task, size),
      finish[each] - start[each] - (isFirst ? 0 : instance.resizeCost),
    ];
    const margin = marginOf(start[each]) + marginOf(finish[each]);
    done[task] += time > 0 ? Math.max(0, worked) / time : worked > margin ? Infinity : 1;
    if (time > 0 && worked > -margin) doubt[task] += margin / time;
    until[task] = finish[each];
  }
  const task = done.findIndex(
    (share, each) => until[each] !== schedule.finish[each] || !(Math.abs(share - 1) <= ROUNDING + doubt[each]),
  );
  return task < 0
    ? undefined
    : `${name(task)} finishes at ${schedule.finish[task]} with ${Number((100 * done[task]).toPrecision(10))}% of it done`;
}

function obeys(rule: SizeRule | undefined, size: number): boolean {
  if (!rule) return true;
  const { min = 1, max = Infinity, multipleOf = 1, only, list } = rule;
  const isOfFamily = !only || (only === "squares" ? Number.isInteger(Math.sqrt(size)) : (size & (size - 1)) === 0);
  return size >= min && size <= max && size % multipleOf === 0 && isOfFamily && (list?.includes(size) ?? true);
}

/** A load can only rise at a start, so it is added up at the sorted starts. */
function overload(
  start: Float64Array,
  finish: Float64Array,
  amounts: ArrayLike<number>,
  capacity: number,
): [load: number, time: number] | undefined {
  const instants = start.slice().sort();
  const rankOf = ranker(instants);
  const change = new Float64Array(instants.length + 1);
  for (let task = 0; task < instants.length; task++) {
    change[rankOf(start[task])] += amounts[task];
    change[rankOf(finish[task])] -= amounts[task];
  }
  for (let i = 0, load = 0; i < instants.length; i++) {
    if ((load += change[i]) > capacity) return [load, instants[i]];
  }
  return undefined;
}

function capacityFault(instance: Instance, schedule: Schedule): string | undefined {
  const { start, finish, processors } = schedule.segments ?? schedule;
  const busy = overload(start, finish, processors, instance.processors);
  if (busy) return `${busy[0]} of ${instance.processors} processors are busy at time ${busy[1]}`;
  if (instance.memoryLimit === Infinity) return undefined;
  const tasks = schedule.segments?.task;
  const amounts = start.map((_, each) => instance.memory(tasks?.[each] ?? each, processors[each]));
  // A paused task keeps its memory until its next segment.
  const [until, next] = [finish.slice(), schedule.finish.slice()];
  for (let each = until.length - 1; tasks && each >= 0; each--) {
    [until[each], next[tasks[each]]] = [next[tasks[each]], start[each]];
  }
  const held = overload(start, until, amounts, instance.memoryLimit * (1 + 2 * ROUNDING));
  return held && `${held[0]} of ${instance.memoryLimit} MiB of memory are in use at time ${held[1]}`;
}

const BLOCK = 64;

/** Finds a time's rank. A first search among every 64th value stays in the cache, however many there are. */
function ranker(sorted: Float64Array): (time: number) => number {
  const samples: number[] = [];
  for (let last = BLOCK - 1; last < sorted.length; last += BLOCK) samples.push(sorted[last]);
  return (time) => {
    const from = BLOCK * firstAtOrAfter(samples, time, 0, samples.length);
    return firstAtOrAfter(sorted, time, from, Math.min(sorted.length, from + BLOCK));
  };
}

function firstAtOrAfter(sorted: ArrayLike<number>, time: number, low: number, high: number): number {
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < time) low = middle + 1;
    else high = middle;
  }
  return low;
}
