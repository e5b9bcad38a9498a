import { firstWhere } from "../../base/arrays.js";

/** How much of each resource is in use at every time, for code that places tasks in any order. */
export class Load {
  /** Step i lasts from times[i] to the next. The last is idle for ever. */
  private readonly times = [-Infinity];
  private readonly used: number[][];

  constructor(private readonly capacities: readonly number[]) {
    this.used = [capacities.map(() => 0)];
  }

  /** The first start from `from` on at which the needs fit for so long. The search ends once it is past `limit`. */
  firstFit(from: number, duration: number, needs: readonly number[], limit = Infinity): number {
    const { times, used, capacities } = this;
    for (
      let step = this.stepAt(from);
      from <= limit && step < times.length && Math.max(times[step], from) < from + duration;
      step++
    ) {
      if (needs.some((need, resource) => used[step][resource] + need > capacities[resource])) from = times[step + 1];
    }
    return from;
  }

  add(start: number, finish: number, needs: readonly number[]): void {
    for (let step = this.split(start), end = this.split(finish); step < end; step++) {
      needs.forEach((need, resource) => (this.used[step][resource] += need));
    }
  }

  private stepAt(time: number): number {
    const last = this.times.length - 1;
    return firstWhere(last, last, (step) => this.times[step + 1] > time);
  }

  private split(time: number): number {
    const step = this.stepAt(time);
    if (this.times[step] === time) return step;
    this.times.splice(step + 1, 0, time);
    this.used.splice(step + 1, 0, [...this.used[step]]);
    return step + 1;
  }
}
