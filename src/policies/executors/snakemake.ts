// Snakemake's scheduler: of the ready jobs, a set that fits and keeps the most cores busy. It knows no times.
import { NONE } from "../../base/task-heap.js";
import type { EngineEvent, Scheduler, Start } from "../../engine/scheduler.js";
import { Capacity } from "../../model/capacity.js";
import { perTask, type Instance } from "../../model/instance.js";
import { Precedence } from "../../scheduling/ready/queue.js";
import { ReadyTasks } from "../../scheduling/ready/ready-tasks.js";
import { executorPolicy, type Executor } from "./threads.js";

/** Some jobs, as one of them and the rest. The empty set has no rest. */
interface Subset {
  readonly task: number;
  readonly rest?: Subset;
  /** The sum of their loads. */
  readonly load: number;
}

class Snakemake implements Scheduler {
  private readonly urgencies: Float64Array;
  /** A queue for each count of threads, from the fewest up. */
  private readonly waiting = new Map<number, ReadyTasks>();
  private readonly left: Capacity;

  constructor(
    private readonly instance: Instance,
    private readonly sizes: Int32Array,
    ranks?: ArrayLike<number>,
  ) {
    this.urgencies = perTask(instance, (task) => -(ranks?.[task] ?? task));
    const precedence = new Precedence(this.urgencies, 0);
    for (const size of Int32Array.from(new Set(sizes)).sort()) {
      this.waiting.set(size, new ReadyTasks(instance, sizes, precedence));
    }
    this.left = new Capacity(instance);
  }

  decide({ ready, free }: EngineEvent): Start[] {
    for (const task of ready) this.wait(task);
    const pool = this.takeCandidates(free);
    const chosen = pool.length > 1 ? this.choose(pool, free) : pool;
    if (chosen.length < pool.length) {
      for (const task of pool) if (!chosen.includes(task)) this.wait(task);
    }
    return chosen.map((task) => ({ task, processors: this.sizes[task] }));
  }

  private wait(task: number): void {
    this.waiting.get(this.sizes[task])!.add(task);
  }

  /** Of each count of threads, the first jobs that would fit if there were no others. */
  private takeCandidates(free: Capacity): number[] {
    const { left, urgencies } = this;
    const pool: number[] = [];
    for (const [size, queue] of this.waiting) {
      if (size > free.processors) break;
      left.copyFrom(free);
      for (let task = queue.take(left, left.processors); task !== NONE; task = queue.take(left, left.processors)) {
        pool.push(task);
        left.take(task, size);
      }
    }
    return pool.length > 1 ? pool.sort((a, b) => urgencies[b] - urgencies[a]) : pool;
  }

  /** The first jobs that fit; or if others would fill more cores, those. */
  private choose(pool: readonly number[], free: Capacity): readonly number[] {
    const { left, sizes } = this;
    const first: number[] = [];
    left.copyFrom(free);
    for (const task of pool) {
      if (!left.fits(task, sizes[task])) continue;
      first.push(task);
      left.take(task, sizes[task]);
    }
    if (left.processors === 0 || first.length === pool.length) return first;
    const filled = free.processors - left.processors;
    const byCores = this.knapsack(pool, free);
    if (byCores.length - 1 <= filled) return first;
    const fullest: number[] = [];
    for (let subset = byCores.at(-1)!; subset.rest; subset = subset.rest) fullest.push(subset.task);
    return fullest;
  }

  /** For each number of cores, the set of least load that fills just so many. */
  private knapsack(pool: readonly number[], free: Capacity): (Subset | undefined)[] {
    const best: (Subset | undefined)[] = [{ task: NONE, load: 0 }];
    for (const task of pool) {
      const size = this.sizes[task];
      const ownLoad = this.loadOf(task);
      for (let busy = Math.min(best.length - 1, free.processors - size); busy >= 0; busy--) {
        const rest = best[busy];
        if (!rest || rest.load + ownLoad >= (best[busy + size]?.load ?? Infinity)) continue;
        if (ownLoad === 0 || this.fitsBeside(rest, task, free)) {
          best[busy + size] = { task, rest, load: rest.load + ownLoad };
        }
      }
    }
    return best;
  }

  /** A job's demands as one number, in which the whole of each resource weighs as much as the whole of the first. */
  private loadOf(task: number): number {
    const { scarce } = this.instance;
    let load = 0;
    for (const resource of scarce) {
      load += resource.demand(task, this.sizes[task]) * (scarce[0].capacity / resource.capacity);
    }
    return load;
  }

  private fitsBeside(others: Subset, task: number, free: Capacity): boolean {
    const { left, sizes } = this;
    left.copyFrom(free);
    for (let subset = others; subset.rest; subset = subset.rest) left.take(subset.task, sizes[subset.task]);
    return left.fits(task, sizes[task]);
  }
}

export const snakemakeExecutor: Executor = (instance, sizes, ranks) => new Snakemake(instance, sizes, ranks);

export const snakemake = executorPolicy(
  import.meta.url,
  "a model of Snakemake: fixed threads for each kind, and the ready jobs that keep the most cores busy",
  snakemakeExecutor,
);
