// What a machine has besides its processors. A task holds its share from its start to its finish, pauses included.
import { ROUNDING } from "../base/tolerance.js";

/** On l processors a task holds base + perProcessor·l. */
export interface Demand {
  readonly base: number;
  readonly perProcessor: number;
}

export class Resource {
  /** Sums of demands are rounded, so a task fits if it needs at most this much more than is free. */
  readonly slack: number;
  /** The two parts of each task's demand. */
  readonly base: Float64Array;
  readonly perProcessor: Float64Array;

  /** `unit` is what follows an amount in a message. A task without a demand needs none. */
  constructor(
    readonly name: string,
    readonly unit: string,
    readonly capacity: number,
    demands: readonly (Demand | undefined)[],
  ) {
    this.slack = ROUNDING * capacity;
    this.base = new Float64Array(demands.length);
    this.perProcessor = new Float64Array(demands.length);
    demands.forEach((demand, task) => {
      this.base[task] = demand?.base ?? 0;
      this.perProcessor[task] = demand?.perProcessor ?? 0;
    });
  }

  /** An amount with its unit, for a message. */
  describe(amount: number): string {
    return `${amount} ${amount === 1 ? this.unit.replace(/^units/, "unit") : this.unit}`;
  }

  /** What `task` holds on that many processors. */
  demand(task: number, size: number): number {
    return this.base[task] + this.perProcessor[task] * size;
  }

  /** The most processors, up to `limit`, on which `task` fits into so much; 0 if there are none. */
  widestWithin(task: number, free: number, limit: number): number {
    const room = free + this.slack;
    if (this.demand(task, limit) <= room) return limit;
    return this.base[task] > room ? 0 : Math.floor((room - this.base[task]) / this.perProcessor[task]) | 0;
  }
}
