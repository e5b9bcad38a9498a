import type { Instance } from "../model/instance.js";

/** How much of each task is left as its size changes. The engine keeps one for the real times, and a policy may for its estimates. */
export class Progress {
  /** 0 before a task starts, and while it is paused. */
  readonly sizes: Int32Array;
  /** p(l) at that size. */
  readonly paces: Float64Array;
  /** The share of the task that was left at its last change. */
  private readonly shares: Float64Array;
  /** When work on that share resumes, after the cost of that change. */
  private readonly since: Float64Array;
  private readonly hasStarted: Uint8Array;

  constructor(private readonly instance: Instance) {
    this.sizes = new Int32Array(instance.size);
    this.paces = new Float64Array(instance.size);
    this.shares = new Float64Array(instance.size);
    this.since = new Float64Array(instance.size);
    this.hasStarted = new Uint8Array(instance.size);
  }

  reset(): void {
    this.sizes.fill(0);
    this.hasStarted.fill(0);
  }

  copyFrom(other: Progress): void {
    this.sizes.set(other.sizes);
    this.paces.set(other.paces);
    this.shares.set(other.shares);
    this.since.set(other.since);
    this.hasStarted.set(other.hasStarted);
  }

  /** The share of the task that is still to do. */
  left(task: number, time: number): number {
    if (!this.hasStarted[task]) return 1;
    const done = time > this.since[task] ? (time - this.since[task]) / this.paces[task] : 0;
    return Math.max(0, this.shares[task] - done);
  }

  /** When only this share will be left, at the present size. */
  timeAt(task: number, left: number): number {
    return this.sizes[task] > 0 ? this.since[task] + (this.shares[task] - left) * this.paces[task] : Infinity;
  }

  /** After a failure, the task is as if it had never started. */
  forget(task: number): void {
    this.sizes[task] = 0;
    this.hasStarted[task] = 0;
  }

  change(task: number, size: number, time: number): void {
    this.shares[task] = this.left(task, time);
    this.since[task] = this.hasStarted[task] ? time + this.instance.resizeCost : time;
    this.hasStarted[task] = 1;
    this.sizes[task] = size;
    this.paces[task] = size > 0 ? this.instance.time(task, size) : Infinity;
  }
}
