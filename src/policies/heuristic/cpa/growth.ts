// The step that cpa, mcpa and bicpa share: one more processor for the critical task that gains most.
import { capAt } from "../../../allotment/rounding.js";
import { log } from "../../../base/math/exp-log.js";
import { NONE, TaskHeap } from "../../../base/task-heap.js";
import { isAtMost, ROUNDING, SOLVER_ROUNDING } from "../../../base/tolerance.js";
import { durationsUnder, leastAllotment, perTask, workUnder, type Instance } from "../../../model/instance.js";
import type { PlanningTools } from "../../../scheduling/policy.js";
import { CriticalPaths } from "./critical-paths.js";

/** A further limit on which tasks may grow. */
export interface GrowthRule {
  allows(task: number, by: number): boolean;
  grew(task: number, by: number): void;
}

export class Growth {
  private readonly sizes: Int32Array;
  private readonly durations: Float64Array;
  private readonly gains: Float64Array;
  private readonly paths: CriticalPaths;
  private readonly firstExcess: number;
  private work: number;
  private byGain?: { chain: readonly number[]; heap: TaskHeap };

  constructor(
    private readonly instance: Instance,
    private readonly tools: PlanningTools,
    private readonly rule?: GrowthRule,
  ) {
    this.sizes = leastAllotment(instance);
    this.durations = durationsUnder(instance, this.sizes);
    this.gains = perTask(instance, (task) => this.gainOf(task));
    this.paths = new CriticalPaths(instance.graph, this.durations);
    this.work = workUnder(this.sizes, this.durations);
    this.firstExcess = this.excess();
  }

  /** Without the processors that a task has passed through and cannot use. */
  allotment(): Int32Array {
    return capAt(this.instance, this.instance.processors, this.sizes);
  }

  /** Goes on while the critical path exceeds work / k and a critical task can grow. Returns whether any did. */
  growFor(k: number): boolean {
    const { sizes, durations, gains } = this;
    for (let steps = 0; ; steps++) {
      const task = isAtMost(this.paths.length, this.work / k) ? NONE : this.bestTask();
      if (task === NONE) return steps > 0;
      this.work -= sizes[task] * durations[task];
      const by = this.stepOf(task);
      durations[task] = this.instance.time(task, (sizes[task] += by));
      this.work += sizes[task] * durations[task];
      gains[task] = this.gainOf(task);
      if (this.paths.chain) this.byGain!.heap.add(gains[task], task);
      this.paths.changed(task);
      this.rule?.grew(task, by);
      if (steps % 256 === 0) this.tools.progress?.(Math.max(0, this.firstExcess - this.excess()), this.firstExcess);
    }
  }

  private excess(): number {
    return log(this.paths.length / (this.work / this.instance.processors));
  }

  private bestTask(): number {
    const { gains, durations, rule } = this;
    if (this.paths.chain) return this.bestOnChain(this.paths.chain);
    let [best, most] = [NONE, -Infinity];
    for (const task of this.paths.tasks()) {
      const noise = ROUNDING * durations[task];
      const isBetter = task < best ? gains[task] + noise >= most : gains[task] - noise > most;
      if (!isBetter || (rule && !rule.allows(task, this.stepOf(task)))) continue;
      best = task;
      most = gains[task];
    }
    return best;
  }

  /** A task that may not grow now never will, so it leaves the heap for good. */
  private bestOnChain(chain: readonly number[]): number {
    if (this.byGain?.chain !== chain) {
      this.byGain = { chain, heap: new TaskHeap(SOLVER_ROUNDING) };
      for (const task of chain) this.byGain.heap.add(this.gains[task], task);
    }
    for (const { heap } = this.byGain; heap.firstUrgency > -Infinity;) {
      const task = heap.removeFirst();
      if (this.rule?.allows(task, this.stepOf(task)) ?? true) return task;
    }
    return NONE;
  }

  /** One processor, or as many as the next allowed size has more. */
  private stepOf(task: number): number {
    return this.instance.sizeAbove(task, this.sizes[task]) - this.sizes[task];
  }

  private gainOf(task: number): number {
    const [l, time] = [this.sizes[task], this.durations[task]];
    const next = l + this.stepOf(task);
    return l < this.instance.fastestSize(task) && time > 0
      ? time / l - this.instance.time(task, next) / next
      : -Infinity;
  }
}
