import { largest, sum } from "../base/arrays.js";
import { slabFloats, slabInts } from "../base/slab.js";
import type { Instance } from "./instance.js";

/**
 * Stretches of time in each of which a task holds some processors, as four lists side by side. Intervals are half open.
 * The pieces of one task are in order of time. Each but its first begins with the cost of the change, and pauses are gaps.
 */
export interface Pieces {
  readonly task: Int32Array;
  readonly start: Float64Array;
  readonly finish: Float64Array;
  readonly size: Int32Array;
}

/** By task: its first start, its last finish, and the processors that it starts on. */
export interface Spans {
  readonly start: Float64Array;
  readonly finish: Float64Array;
  readonly processors: Int32Array;
}

/** When, and on how many processors, the tasks ran. A task that keeps its size has one piece. */
export interface Schedule {
  readonly tasks: number;
  readonly pieces: Pieces;
  readonly makespan: number;
  /** Whether its maker was free to resize tasks. Only then may a task have several pieces. */
  readonly resizes: boolean;
}

export function spansOf({ tasks, pieces }: Schedule): Spans {
  const start = slabFloats(tasks);
  const finish = slabFloats(tasks);
  const processors = slabInts(tasks);
  for (let piece = 0; piece < pieces.task.length; piece++) {
    const task = pieces.task[piece];
    finish[task] = pieces.finish[piece];
    if (processors[task] > 0) continue;
    start[task] = pieces.start[piece];
    processors[task] = pieces.size[piece];
  }
  return { start, finish, processors };
}

/** The numbers of each task's pieces. */
export function piecesByTask({ tasks, pieces }: Schedule): number[][] {
  const lists = Array.from({ length: tasks }, (): number[] => []);
  pieces.task.forEach((task, piece) => lists[task].push(piece));
  return lists;
}

/** How often a task that had started was given another size above 0. */
export function countResizes({ tasks, pieces }: Schedule): number {
  return pieces.task.length - tasks;
}

/** Processor time spent on tasks. */
export function totalWork({ pieces: { start, finish, size } }: Schedule): number {
  let work = 0;
  for (let piece = 0; piece < start.length; piece++) work += size[piece] * (finish[piece] - start[piece]);
  return work;
}

/** A task's flow time is its finish less its release. */
export function flowTimes(instance: Instance, schedule: Schedule): { mean: number; max: number } {
  const { finish } = spansOf(schedule);
  const times = finish.map((time, task) => time - (instance.clock.releases?.[task] ?? instance.release(task)));
  return { mean: sum(times) / times.length, max: largest(times) };
}
