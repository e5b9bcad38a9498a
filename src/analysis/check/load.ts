import { firstWhere } from "../../base/arrays.js";
import { Capacity } from "../../model/capacity.js";
import type { Instance } from "../../model/instance.js";

/** What is free at every time, for code that places tasks in any order. */
export class Load {
  /** Step i lasts from times[i] to the next. The last is idle for ever. */
  private readonly times = [-Infinity];
  private readonly free: Capacity[];

  constructor(private readonly instance: Instance) {
    this.free = [new Capacity(instance)];
  }

  /** The first start from `from` on at which the task fits for so long. The search ends once it is past `limit`. */
  firstFit(task: number, size: number, from: number, duration: number, limit: number): number {
    const { times, free } = this;
    for (let step = this.stepAt(from); step < times.length && from <= limit; step++) {
      if (Math.max(times[step], from) >= from + duration) break;
      if (!free[step].fits(task, size)) from = times[step + 1];
    }
    return from;
  }

  add(task: number, size: number, start: number, finish: number): void {
    const first = this.split(start);
    const end = this.split(finish);
    for (let step = first; step < end; step++) this.free[step].take(task, size);
  }

  private stepAt(time: number): number {
    const last = this.times.length - 1;
    return firstWhere(last, last, (step) => this.times[step + 1] > time);
  }

  private split(time: number): number {
    const step = this.stepAt(time);
    if (this.times[step] === time) return step;
    const copy = new Capacity(this.instance);
    copy.copyFrom(this.free[step]);
    this.times.splice(step + 1, 0, time);
    this.free.splice(step + 1, 0, copy);
    return step + 1;
  }
}
