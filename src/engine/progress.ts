import type { Instance } from "../model/instance.js";
import type { Pieces } from "../model/schedule.js";

/** How much of each task is left as its size changes. The engine keeps one for the real times, and a policy may for its estimates. */
export class Progress {
  /** 0 before a task starts, and while it is paused. */
  readonly sizes: Int32Array;
  /** p(l) at that size. */
  readonly paces: Float64Array;
  private readonly shares: Float64Array;
  /** When work on the share resumes, after the cost of the last change. NaN before the start. */
  private readonly since: Float64Array;

  constructor(private readonly instance: Instance) {
    this.sizes = new Int32Array(instance.size);
    this.paces = new Float64Array(instance.size).fill(Infinity);
    this.shares = new Float64Array(instance.size).fill(1);
    this.since = new Float64Array(instance.size).fill(NaN);
  }

  left(task: number, time: number): number {
    const done = time > this.since[task] ? (time - this.since[task]) / this.paces[task] : 0;
    return Math.max(0, this.shares[task] - done);
  }

  /** When only this share will be left, at the present size. */
  timeAt(task: number, left: number): number {
    return this.sizes[task] > 0 ? this.since[task] + (this.shares[task] - left) * this.paces[task] : Infinity;
  }

  change(task: number, size: number, time: number): void {
    this.shares[task] = this.left(task, time);
    this.since[task] = Number.isNaN(this.since[task]) ? time : time + this.instance.resizeCost;
    this.sizes[task] = size;
    this.paces[task] = size > 0 ? this.instance.time(task, size) : Infinity;
  }
}

export class SegmentLog {
  private readonly tasks: number[] = [];
  private readonly starts: number[] = [];
  private readonly finishes: number[] = [];
  private readonly sizes: number[] = [];
  private readonly open: Int32Array;

  constructor(size: number) {
    this.open = new Int32Array(size).fill(-1);
  }

  change(task: number, size: number, time: number): void {
    if (this.open[task] >= 0) this.finishes[this.open[task]] = time;
    this.open[task] = size > 0 ? this.tasks.push(task) - 1 : -1;
    if (size === 0) return;
    this.starts.push(time);
    this.finishes.push(time);
    this.sizes.push(size);
  }

  close(finish: Float64Array): Pieces {
    this.open.forEach((segment, task) => (this.finishes[segment] = finish[task]));
    return {
      task: new Int32Array(this.tasks),
      start: new Float64Array(this.starts),
      finish: new Float64Array(this.finishes),
      size: new Int32Array(this.sizes),
    };
  }
}
