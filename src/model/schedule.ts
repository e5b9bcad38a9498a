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

/** The tasks that take time, by start and then by input order. */
export function tasksByStart({ start, finish }: Schedule): number[] {
  return [...start.keys()].filter((task) => finish[task] > start[task]).sort((a, b) => start[a] - start[b]);
}
