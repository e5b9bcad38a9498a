// The step that cpa, mcpa and bicpa share: one more processor for the critical task that gains most.
import { capAt } from "../../../allotment/rounding.js";
import { largest } from "../../../base/arrays.js";
import { log } from "../../../base/math/exp-log.js";
import { NONE, TaskHeap } from "../../../base/task-heap.js";
import { isAtMost, ROUNDING, SOLVER_ROUNDING } from "../../../base/tolerance.js";
import { durationsUnder, leastAllotment, perTask, workUnder, type Instance } from "../../../model/instance.js";
import { depths } from "../../../model/paths.js";
import type { PlanningTools } from "../../../scheduling/policy.js";
import { CriticalPaths } from "./critical-paths.js";
import { CriticalTree } from "./critical-tree.js";

/** Passes over fewer tasks are as quick as a tree. */
const TREE_FROM = 200;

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
  /** The effort of the passes at which a tree is tried, once. */
  private treeDueAt: number;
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
    // Looking for the tree can take a pass for each task on a chain, so it waits until that many have been made.
    this.treeDueAt = instance.size < TREE_FROM ? Infinity : instance.size * largest(depths(instance.graph));
  }

  /** Without the processors that a task has passed through and cannot use. */
  allotment(): Int32Array {
    return capAt(this.instance, this.instance.processors, this.sizes);
  }

  /** Goes on while the critical path exceeds work / k and a critical task can grow. Returns whether any did. */
  growFor(k: number): boolean {
    for (let steps = 0; ; steps++) {
      const task = isAtMost(this.paths.length, this.work / k) ? NONE : this.bestTask();
      if (task === NONE) return steps > 0;
      this.grow(task);
      if (steps % 256 === 0) this.tools.progress?.(Math.max(0, this.firstExcess - this.excess()), this.firstExcess);
    }
  }

  private grow(task: number): void {
    const { sizes, durations, gains, paths } = this;
    const by = this.stepOf(task);
    const before = durations[task];
    this.work -= sizes[task] * before;
    sizes[task] += by;
    durations[task] = this.instance.time(task, sizes[task]);
    this.work += sizes[task] * durations[task];
    gains[task] = this.gainOf(task);
    if (paths.chain) this.byGain!.heap.add(gains[task], task);
    paths.tree?.changed(task);
    paths.changed(task, before - durations[task]);
    this.rule?.grew(task, by);
  }

  private excess(): number {
    return log(this.paths.length / (this.work / this.instance.processors));
  }

  private bestTask(): number {
    const { paths } = this;
    if (paths.chain) return this.bestOnChain(paths.chain);
    if (paths.effort >= this.treeDueAt) {
      this.treeDueAt = Infinity;
      paths.tree = CriticalTree.of(this.instance, this.durations, this.gains);
    }
    return (paths.tree && this.bestInTree(paths.tree)) ?? this.bestAmong(paths.tasks());
  }

  /** What bestAmong() would pick of all critical tasks. Undefined if that could depend on their order. */
  private bestInTree(tree: CriticalTree): number | undefined {
    let leader = tree.leadingTask;
    while (leader !== undefined && leader !== NONE && !this.mayGrow(leader)) {
      this.gains[leader] = -Infinity;
      tree.changed(leader);
      leader = tree.leadingTask;
    }
    if (leader === undefined || leader === NONE || tree.isLeadClear) return leader;
    const close = tree.contenders(leader);
    if (!close) return undefined;
    const best = this.bestAmong(close);
    const others = best === leader ? close : tree.contenders(best);
    const losesToBest = (task: number): boolean =>
      task === best || !this.mayGrow(task) || (this.displaces(best, task) && !this.displaces(task, best));
    return others?.every(losesToBest) ? best : undefined;
  }

  private bestAmong(tasks: readonly number[]): number {
    let best = NONE;
    for (const task of tasks) if (this.displaces(task, best) && this.mayGrow(task)) best = task;
    return best;
  }

  /** Of two gains that are equal up to the rounding of `task`'s time, the earlier task's is the better. */
  private displaces(task: number, best: number): boolean {
    const gain = this.gains[task];
    if (best === NONE) return gain > -Infinity;
    const noise = ROUNDING * this.durations[task];
    return task < best ? gain + noise >= this.gains[best] : gain - noise > this.gains[best];
  }

  private bestOnChain(chain: readonly number[]): number {
    if (this.byGain?.chain !== chain) {
      this.byGain = { chain, heap: new TaskHeap(SOLVER_ROUNDING) };
      for (const task of chain) this.byGain.heap.add(this.gains[task], task);
    }
    for (const { heap } = this.byGain; heap.firstUrgency > -Infinity;) {
      const task = heap.removeFirst();
      if (this.mayGrow(task)) return task;
    }
    return NONE;
  }

  /** A task that may not grow now never will, so it can be dropped for good. */
  private mayGrow(task: number): boolean {
    return this.rule?.allows(task, this.stepOf(task)) ?? true;
  }

  /** One processor, or as many as the next allowed size has more. */
  private stepOf(task: number): number {
    return this.instance.sizeAbove(task, this.sizes[task]) - this.sizes[task];
  }

  private gainOf(task: number): number {
    const l = this.sizes[task];
    const time = this.durations[task];
    const next = l + this.stepOf(task);
    return l < this.instance.fastestSize(task) && time > 0
      ? time / l - this.instance.time(task, next) / next
      : -Infinity;
  }
}
