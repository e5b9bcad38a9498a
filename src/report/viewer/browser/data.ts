// What the page is told. Tasks are numbered from 0, and each list has an entry for each task.

export type Steps = readonly (readonly [from: number, to: number, busy: number])[];

export interface ViewedSchedule {
  readonly policy: string;
  readonly colour: string;
  readonly tints: readonly string[];
  readonly makespan: number;
  readonly start: readonly number[];
  readonly finish: readonly number[];
  /** In words, such as "4" or "2 → 8 → 3". */
  readonly sizes: readonly string[];
  /** A task's boxes, as start, finish, from, to, and so on. */
  readonly boxes: readonly (readonly number[])[];
  /** The critical chain, first to last. */
  readonly chain: readonly number[];
  /** From each instant to the next, so many processors are busy. */
  readonly load: Steps;
  /** The same for the share of the memory in use, where tasks have any. */
  readonly memory?: Steps;
}

export interface ViewerData {
  /** Every time here counts from this one. */
  readonly origin: number;
  /** What the axis says at the origin: the origin itself, or 0 if that is too long to print at each tick. */
  readonly tickAtOrigin: number;
  readonly processors: number;
  readonly bound: number;
  readonly tightBound?: number;
  readonly ids: readonly string[];
  readonly predecessors: readonly (readonly number[])[];
  readonly releases?: readonly number[];
  /** In words; empty for a task without any. */
  readonly limits?: readonly string[];
  readonly lpDurations: readonly number[];
  readonly schedules: readonly ViewedSchedule[];
}
