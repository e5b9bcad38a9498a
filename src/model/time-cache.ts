/** Remembers some times of each task. A law can take as long to evaluate as a task does to simulate. */
export class TimeCache {
  /** A size and then its time, side by side. A place that has the size 0 is empty. */
  private readonly pairs: Float64Array;
  private readonly mask: number;

  /** Each task has 2^`bits` places. */
  constructor(
    tasks: number,
    private readonly bits: number,
    private readonly compute: (task: number, size: number) => number,
  ) {
    this.mask = (1 << bits) - 1;
    this.pairs = new Float64Array(tasks << (bits + 1));
  }

  time(task: number, size: number): number {
    const { pairs } = this;
    const place = 2 * ((task << this.bits) | (size & this.mask));
    if (pairs[place] === size && size !== 0) return pairs[place + 1];
    const time = this.compute(task, size);
    pairs[place] = size;
    pairs[place + 1] = time;
    return time;
  }
}

/** As many places as a search can use, within some tens of megabytes. */
export function cacheBits({ size, processors }: { size: number; processors: number }): number {
  return Math.max(0, Math.min(6, 32 - Math.clz32(processors - 1), Math.clz32(size) - 10));
}
