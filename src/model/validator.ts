// Judges a finished schedule from the instance alone. It shares no logic with the engine, on purpose.
import { CheckError, quote } from "../base/errors.js";
import { LAST_DIGITS, ROUNDING } from "../base/tolerance.js";
import { nameOf, type Instance } from "./instance.js";
import type { Schedule } from "./schedule.js";
import type { SizeRule } from "./size-rule.js";

/**
 * Throws a CheckError unless the schedule is feasible and has the makespan that it states. Times have no tolerance,
 * except that the progress of a resized task is a sum, which may be off by rounding.
 */
export function validateSchedule(instance: Instance, schedule: Schedule): void {
  const fault = scheduleFault(instance, schedule);
  if (fault) throw new CheckError(`invalid schedule: ${fault}`);
}

/** The first rule that the schedule breaks, in words. */
export function scheduleFault(instance: Instance, schedule: Schedule): string | undefined {
  return taskFault(instance, schedule) ?? segmentFault(instance, schedule) ?? capacityFault(instance, schedule);
}

function taskFault(
  instance: Instance,
  { start, finish, processors, makespan, segments }: Schedule,
): string | undefined {
  if ([start, finish, processors].some(({ length }) => length !== instance.size)) return "it does not list every task";
  const name = (task: number): string => `task ${quote(nameOf(instance, task))}`;
  const { clock, limits } = instance;
  const { incoming } = instance.graph;
  const releases = clock.releases ?? limits?.release;
  let last = 0;
  for (let task = 0; task < instance.size; task++) {
    const size = processors[task];
    if (!(size >= 1 && size <= instance.processors)) return `${name(task)} runs on ${size} processors`;
    if (!obeys(limits?.sizes?.[task], size)) return `${name(task)} may not run on ${size} processors`;
    if (!(start[task] >= clock.start && start[task] < Infinity)) {
      return `${name(task)} starts at ${clock.reading(start[task])}`;
    }
    if (start[task] < (releases?.[task] ?? 0)) {
      return `${name(task)} starts at ${clock.reading(start[task])}, before its release`;
    }
    if (!segments && finish[task] !== start[task] + instance.time(task, size)) {
      const span = `from ${clock.reading(start[task])} to ${clock.reading(finish[task])}`;
      return `${name(task)} runs ${span} but takes ${instance.time(task, size)}`;
    }
    for (let edge = incoming.start[task]; edge < incoming.start[task + 1]; edge++) {
      const before = incoming.tasks[edge];
      if (finish[before] > start[task]) return `${name(task)} starts before ${name(before)} has finished`;
    }
    last = Math.max(last, finish[task]);
  }
  return last === makespan ? undefined : `the makespan is ${clock.reading(last)}, not ${clock.reading(makespan)}`;
}

function segmentFault(instance: Instance, schedule: Schedule): string | undefined {
  if (!schedule.segments) return undefined;
  const { task: tasks, start, finish, processors } = schedule.segments;
  const { clock, resizeCost } = instance;
  const name = (task: number): string => `task ${quote(nameOf(instance, task))}`;
  const done = new Float64Array(instance.size);
  /** What the last digits of one instant are worth. It is the greatest over a task's segments, and never their sum. */
  const doubt = new Float64Array(instance.size);
  const until = new Float64Array(instance.size).fill(NaN);
  for (let each = 0; each < tasks.length; each++) {
    const [task, size] = [tasks[each], processors[each]];
    if (!(task >= 0 && task < instance.size)) return `a segment belongs to the task ${task}, which does not exist`;
    if (!(size >= 1 && size <= instance.processors && obeys(instance.limits?.sizes?.[task], size))) {
      return `${name(task)} may not run on ${size} processors`;
    }
    const isFirst = Number.isNaN(until[task]);
    if (isFirst && (start[each] !== schedule.start[task] || size !== schedule.processors[task])) {
      return `${name(task)} does not start as its first segment does`;
    }
    if (start[each] < until[task] || !(finish[each] >= start[each])) {
      return `the segments of ${name(task)} overlap or are out of order at time ${clock.reading(start[each])}`;
    }
    until[task] = finish[each];

    const time = instance.time(task, size);
    const worked = finish[each] - (isFirst ? start[each] : start[each] + resizeCost);
    const lastDigits = LAST_DIGITS * Math.abs(finish[each]);
    if (worked < -lastDigits) continue;
    if (time > 0) {
      done[task] += Math.max(0, worked) / time;
      doubt[task] = Math.max(doubt[task], lastDigits / time);
    } else done[task] = worked > lastDigits ? Infinity : Math.max(1, done[task]);
  }
  for (let task = 0; task < instance.size; task++) {
    if (until[task] !== schedule.finish[task]) return `${name(task)} does not finish as its last segment does`;
    if (Math.abs(done[task] - 1) <= ROUNDING + doubt[task] && done[task] < Infinity) continue;
    const percent = Number((100 * done[task]).toPrecision(10));
    return `${name(task)} finishes at ${clock.reading(until[task])} with ${percent}% of it done`;
  }
  return undefined;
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
  if (busy) {
    return `${busy[0]} of ${instance.processors} processors are busy at time ${instance.clock.reading(busy[1])}`;
  }
  if (instance.memoryLimit === Infinity) return undefined;
  const tasks = schedule.segments?.task;
  const amounts = start.map((_, each) => instance.memory(tasks?.[each] ?? each, processors[each]));
  // A paused task keeps its memory until its next segment.
  const [until, next] = [finish.slice(), schedule.finish.slice()];
  for (let each = until.length - 1; tasks && each >= 0; each--) {
    [until[each], next[tasks[each]]] = [next[tasks[each]], start[each]];
  }
  const held = overload(start, until, amounts, instance.memoryLimit * (1 + 2 * ROUNDING));
  return (
    held && `${held[0]} of ${instance.memoryLimit} MiB of memory are in use at time ${instance.clock.reading(held[1])}`
  );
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
