// What the page is told. Tasks are numbered from 0, and each list has an entry for each task.

export interface ViewedSchedule {
  readonly policy: string;
  readonly colour: string;
  readonly tints: readonly string[];
  readonly makespan: number;
  readonly start: readonly number[];
  readonly finish: readonly number[];
  readonly sizes: readonly number[];
  /** A task's stretches of processors, as from, to, from, to. */
  readonly lanes: readonly (readonly number[])[];
  /** The critical chain, first to last. */
  readonly chain: readonly number[];
  /** From each instant to the next, so many processors are busy. */
  readonly load: readonly (readonly [from: number, to: number, busy: number])[];
}

export interface ViewerData {
  readonly processors: number;
  readonly bound: number;
  readonly ids: readonly string[];
  readonly predecessors: readonly (readonly number[])[];
  readonly lpDurations: readonly number[];
  readonly schedules: readonly ViewedSchedule[];
}
