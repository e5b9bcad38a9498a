// From an accepted deadline d to a schedule of at most 3d/2. S2 may be too wide, so tasks move to a third shelf, S0.
import { capAt } from "../../../allotment/rounding.js";
import { sum } from "../../../base/arrays.js";
import { CheckError } from "../../../base/errors.js";
import { NONE, TaskHeap } from "../../../base/task-heap.js";
import { firstLeast, isAtMost, isSame } from "../../../base/tolerance.js";
import { allot, type Instance } from "../../../model/instance.js";
import { timedTasks, type Sequence } from "../../../scheduling/sequence.js";
import { gamma, type Partition } from "./partition.js";

export class Shelves {
  private readonly size: Int32Array;
  private readonly start: Float64Array;
  /** The load of each processor of S0. */
  private readonly s0: number[] = [];
  private readonly s1: Set<number>;
  private readonly s2: Set<number>;
  /** The task of S1 that has lent a processor to S0, under rule 4. */
  private lender = NONE;

  constructor(
    private readonly instance: Instance,
    private readonly d: number,
    private readonly tasks: Partition,
  ) {
    this.size = allot(instance, () => 1);
    this.start = new Float64Array(instance.size);
    [this.s1, this.s2] = [new Set(tasks.s1), new Set(tasks.s2)];
    for (const task of tasks.s1) this.size[task] = gamma(instance, task, d);
    for (const task of tasks.s2) this.size[task] = gamma(instance, task, d / 2);
  }

  build(): Sequence {
    const { instance, s0, s1, s2, start, size } = this;
    const m = instance.processors;
    while (s0.length + this.width(s2) > m) this.applyRule();

    // Each processor's load before its task of S2, and in all.
    const early = Float64Array.from({ length: m }, (_, processor) => s0[processor] ?? 0);
    let next = s0.length;
    for (const task of [...s1].sort((a, b) => a - b)) early.fill(this.time(task), next, (next += this.width([task])));
    const total = early.slice();
    next = s0.length;
    for (const task of s2) {
      start[task] = 1.5 * this.d - this.time(task);
      for (const end = next + size[task]; next < end; next++) total[next] += this.time(task);
    }
    const leastLoaded = new TaskHeap();
    total.forEach((load, processor) => leastLoaded.add(-load, processor));
    for (const task of this.tasks.small) {
      const processor = leastLoaded.removeFirst();
      start[task] = early[processor];
      early[processor] += this.time(task);
      leastLoaded.add(-(total[processor] += this.time(task)), processor);
    }
    const order = timedTasks(instance).sort((a, b) => (isSame(start[a], start[b]) ? 0 : start[a] - start[b]));
    return { order, allotment: capAt(instance, m, size) };
  }

  private applyRule(): void {
    const { instance, d, s0, s1, s2, size } = this;
    const inS1 = [...s1].sort((a, b) => a - b);
    const short = inS1.filter((task) => isAtMost(this.time(task), 0.75 * d));
    const wide = short.find((task) => size[task] > 1);
    if (wide !== undefined) {
      // Rule 1.
      size[wide]--;
      return this.moveToS0(wide);
    }
    if (short.length > 1) {
      // Rule 2.
      this.moveToS0(short[0]);
      return this.stack(short[1]);
    }
    const idle = instance.processors - s0.length - this.width(s1);
    const fitting = [...s2].find((task) => gamma(instance, task, 1.5 * d) <= idle);
    if (fitting !== undefined) {
      // Rule 3.
      s2.delete(fitting);
      size[fitting] = gamma(instance, fitting, 1.5 * d);
      return isAtMost(this.time(fitting), d) ? void s1.add(fitting) : this.moveToS0(fitting);
    }
    // Rule 4.
    const others = inS1.filter((task) => task !== short[0]);
    if (short.length === 0 || others.length === 0 || this.lender !== NONE) {
      throw new CheckError("no rule of the two shelves applies");
    }
    this.lender = firstLeast(others, (task) => this.time(task));
    s0.push(this.time(this.lender));
    this.stack(short[0]);
  }

  private moveToS0(task: number): void {
    this.s1.delete(task);
    for (let i = 0; i < this.size[task]; i++) this.s0.push(this.time(task));
  }

  /** Runs a task of S1 after what the last processor of S0 has. */
  private stack(task: number): void {
    this.s1.delete(task);
    this.start[task] = this.s0[this.s0.length - 1];
    this.s0[this.s0.length - 1] += this.time(task);
  }

  private time(task: number): number {
    return this.instance.time(task, this.size[task]);
  }

  private width(tasks: Iterable<number>): number {
    return sum(Array.from(tasks, (task) => this.size[task] - Number(task === this.lender)));
  }
}
