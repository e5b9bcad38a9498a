import { largest, sum } from "../base/arrays.js";
import { slabFloats, slabInts } from "../base/slab.js";
import type { Instance } from "./instance.js";

/**
 * Stretches of time in each of which a task holds some processors, as lists side by side. Intervals are half open.
 * The pieces of one task are in order of time. Each but the first of an attempt begins with the cost of the change, and
 * pauses are gaps.
 */
export interface Pieces {
  readonly task: Int32Array;
  readonly start: Float64Array;
  readonly finish: Float64Array;
  readonly size: Int32Array;
  /** 1 where an attempt ends with this piece, and has failed. The task then holds nothing until its next piece. */
  readonly fails: Int32Array;
}

/** By task: its first start, its last finish, and the processors that it starts on. */
export interface Spans {
  readonly start: Float64Array;
  readonly finish: Float64Array;
  readonly processors: Int32Array;
}

/** When, and on how many processors, the tasks ran. An attempt that keeps its size has one piece. */
export interface Schedule {
  readonly tasks: number;
  readonly pieces: Pieces;
  readonly makespan: number;
  /** Whether its maker was free to resize tasks. Only then may an attempt have several pieces. */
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

/** A task's pieces, cut after each that fails. The last attempt is the one that succeeds. */
export function attemptsOf({ pieces }: Schedule, own: readonly number[]): number[][] {
  const attempts: number[][] = [[]];
  for (const piece of own) {
    attempts.at(-1)!.push(piece);
    if (pieces.fails[piece]) attempts.push([]);
  }
  return attempts;
}

export function countFailures({ tasks, pieces }: Schedule): number {
  return pieces.task.length === tasks ? 0 : sum(pieces.fails);
}

/** How often an attempt that had started was given another size above 0. */
export function countResizes(schedule: Schedule): number {
  return schedule.pieces.task.length - schedule.tasks - countFailures(schedule);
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
