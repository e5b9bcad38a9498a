// What the page is told. Tasks are numbered from 0. So are attempts: task by task, and each task's in order of time.
// A task fails equally often under every policy, so an attempt has the same number in all schedules.

export type Steps = readonly (readonly [from: number, to: number, busy: number])[];

export type Piece = readonly [start: number, finish: number, size: number];

export interface ViewedResource {
  readonly name: string;
  readonly isLimited: boolean;
  /** The machine's capacity, or this schedule's peak if there is no limit; and the same with its unit. */
  readonly most: number;
  readonly mostText: string;
  /** The share of that amount in use. It is 0 where there is no step. */
  readonly use: Steps;
}

export interface ViewedSchedule {
  readonly policy: string;
  /** Written #rrggbb. */
  readonly colour: string;
  /** A few words beside the name, on why the schedule is out of date. It is then drawn faded. */
  readonly remark?: string;
  readonly makespan: number;
  /** These four are by attempt. */
  readonly start: readonly number[];
  readonly finish: readonly number[];
  /** The processors that it starts on. */
  readonly sizes: readonly number[];
  /** An attempt's boxes, as start, finish, from, to, and so on. */
  readonly boxes: readonly (readonly number[])[];
  /** Only for an attempt that was resized or paused. A pause is a gap between two pieces. */
  readonly pieces: Readonly<Partial<Record<number, readonly Piece[]>>>;
  /** The attempts of the critical chain, first to last. */
  readonly chain: readonly number[];
  /** From each instant to the next, so many processors are busy. */
  readonly load: Steps;
  readonly resources?: readonly ViewedResource[];
}

/** A policy that gave no schedule. */
export interface Declined {
  readonly policy: string;
  readonly reason: string;
}

export interface ViewerData {
  /** Every time here counts from this one. */
  readonly origin: number;
  /** What the axis says at the origin: the origin itself, or 0 if that is too long to print at each tick. */
  readonly tickAtOrigin: number;
  readonly processors: number;
  readonly bound: number;
  readonly tightBound?: number;
  /** These lists are by task. */
  readonly ids: readonly string[];
  readonly predecessors: readonly (readonly number[])[];
  /** Empty for a task that has none. */
  readonly kinds?: readonly string[];
  readonly releases?: readonly number[];
  /** These two are in words, and empty for a task without any. */
  readonly limits?: readonly string[];
  readonly demands?: readonly string[];
  /** Of one attempt: on its smallest allowed size, and on its fastest if that is another. */
  readonly times: readonly (readonly (readonly [size: number, time: number])[])[];
  /** Of all its attempts together. */
  readonly lpDurations: readonly number[];
  readonly failures?: readonly number[];
  readonly schedules: readonly ViewedSchedule[];
  readonly declined?: readonly Declined[];
}
