import type { Instance } from "./instance.js";

/** Remembers some times of each task, for code that asks for the same few sizes over and over. */
export class TimeCache {
  private readonly sizes: Int32Array;
  private readonly times: Float64Array;
  private readonly mask: number;

  /** Each task has 2^`bits` places. */
  constructor(
    private readonly instance: Instance,
    private readonly bits: number,
  ) {
    this.mask = (1 << bits) - 1;
    this.sizes = new Int32Array(instance.size << bits);
    this.times = new Float64Array(instance.size << bits);
  }

  /** On the size that the task is granted. */
  time(task: number, size: number): number {
    const place = (task << this.bits) | (size & this.mask);
    if (this.sizes[place] !== size) {
      this.times[place] = this.instance.time(task, this.instance.granted(task, (this.sizes[place] = size)));
    }
    return this.times[place];
  }
}

/** As many places as a search can use, within some tens of megabytes. */
export function cacheBits({ size, processors }: Instance): number {
  return Math.max(0, Math.min(6, 32 - Math.clz32(processors - 1), Math.clz32(size) - 10));
}
