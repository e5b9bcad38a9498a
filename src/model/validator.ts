// Judges a finished schedule from the instance alone. It shares no logic with the engine, on purpose.
import { CheckError, quote } from "../base/errors.js";
import type { Instance } from "./instance.js";
import type { Schedule } from "./schedule.js";

/** Throws a CheckError unless the schedule is feasible and has the makespan that it states. No tolerance applies. */
export function validateSchedule(instance: Instance, schedule: Schedule): void {
  const fault = taskFault(instance, schedule) ?? capacityFault(instance, schedule);
  if (fault) throw new CheckError(`invalid schedule: ${fault}`);
}

function taskFault(instance: Instance, { start, finish, processors, makespan }: Schedule): string | undefined {
  if ([start, finish, processors].some(({ length }) => length !== instance.size)) return "it does not list every task";
  const name = (task: number): string => `task ${quote(instance.ids[task])}`;
  const { incoming } = instance.graph;
  let last = 0;
  for (let task = 0; task < instance.size; task++) {
    const size = processors[task];
    if (!(size >= 1 && size <= instance.processors)) return `${name(task)} runs on ${size} processors`;
    if (!(start[task] >= 0 && start[task] < Infinity)) return `${name(task)} starts at ${start[task]}`;
    if (finish[task] !== start[task] + instance.time(task, size)) {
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

/** The load can only rise at a start, so it is added up at the sorted starts. */
function capacityFault(instance: Instance, { start, finish, processors }: Schedule): string | undefined {
  const instants = start.slice().sort();
  const rankOf = ranker(instants);
  const change = new Float64Array(instants.length + 1);
  for (let task = 0; task < instants.length; task++) {
    change[rankOf(start[task])] += processors[task];
    change[rankOf(finish[task])] -= processors[task];
  }
  for (let i = 0, busy = 0; i < instants.length; i++) {
    busy += change[i];
    if (busy > instance.processors) {
      return `${busy} of ${instance.processors} processors are busy at time ${instants[i]}`;
    }
  }
  return undefined;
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
