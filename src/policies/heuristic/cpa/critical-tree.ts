// In a series-parallel order, a change to one task matters only to the parts that hold it.
import { NotApplicable } from "../../../base/errors.js";
import { NONE } from "../../../base/task-heap.js";
import { ROUNDING } from "../../../base/tolerance.js";
import type { Instance } from "../../../model/instance.js";
import { decompose, type Part } from "../../proven/series-parallel/decompose.js";

const ROOT = 0;
/** A branch that is shorter than its sibling by at most this fraction is critical, however deep it lies. */
const SURELY_CRITICAL = 1e-14;
/** Through more levels, that could add up to more than ROUNDING. */
const MOST_LEVELS = 200;
/** A level of the tree costs about as much as so many tasks in a pass over the graph. */
const TASKS_PER_LEVEL = 4;

/** The longest path of a series-parallel order and its task of greatest gain, in a time of the tree's depth. */
export class CriticalTree {
  private readonly leafOf: Int32Array;
  private readonly parent: Int32Array;
  /** The second child is the part after the first. */
  private readonly firstChild: Int32Array;
  private readonly isSeries: Uint8Array;
  // All the rest is about the longest paths within each part.
  private readonly lengths: Float64Array;
  /** The least by which a branch beside them is shorter. */
  private readonly slack: Float64Array;
  /** The first of their tasks that have the greatest gain, and that gain. */
  private readonly leader: Int32Array;
  private readonly gain: Float64Array;
  /** The most that any gain may count as, given rounding, among the tasks that may be critical. */
  private readonly ceiling: Float64Array;
  /** The same, without the critical tasks that have exactly the leader's gain. */
  private readonly rival: Float64Array;

  /** Undefined if the order is not series-parallel, or is nested too deeply for a tree to pay. */
  static of(instance: Instance, durations: Float64Array, gains: Float64Array): CriticalTree | undefined {
    try {
      const { parts, levels } = decompose(instance);
      const pays = levels <= Math.min(MOST_LEVELS, instance.size / TASKS_PER_LEVEL);
      return pays ? new CriticalTree(parts, durations, gains) : undefined;
    } catch (error) {
      if (error instanceof NotApplicable) return undefined;
      throw error;
    }
  }

  private constructor(
    parts: readonly Part[],
    private readonly durations: Float64Array,
    private readonly gains: Float64Array,
  ) {
    const count = parts.length;
    this.leafOf = new Int32Array(durations.length);
    this.parent = new Int32Array(count).fill(NONE);
    this.firstChild = new Int32Array(count).fill(NONE);
    this.isSeries = new Uint8Array(count);
    this.lengths = new Float64Array(count);
    this.slack = new Float64Array(count).fill(Infinity);
    this.leader = new Int32Array(count);
    this.gain = new Float64Array(count);
    this.ceiling = new Float64Array(count);
    this.rival = new Float64Array(count).fill(-Infinity);
    parts.forEach((part, index) => {
      if ("task" in part) {
        this.leafOf[part.task] = index;
        this.leader[index] = part.task;
      } else {
        this.isSeries[index] = Number(part.isSeries);
        this.firstChild[index] = part.left;
        this.parent[part.left] = index;
        this.parent[part.right] = index;
      }
    });
    this.readAll();
  }

  get length(): number {
    return this.lengths[ROOT];
  }

  /** How much shorter than a longest path the next one is that leaves it. Infinity if there is none. */
  get leastSlack(): number {
    return this.slack[ROOT];
  }

  /** The first critical task of greatest gain; NONE if none can grow; undefined if it is not sure which are critical. */
  get leadingTask(): number | undefined {
    if (this.gain[ROOT] > -Infinity) return this.leader[ROOT];
    return this.rival[ROOT] === -Infinity ? NONE : undefined;
  }

  /** Whether every other gain is exactly the leading task's, or below it by more than rounding. */
  get isLeadClear(): boolean {
    return this.rival[ROOT] < this.lowestOf(this.leader[ROOT]);
  }

  /** The critical tasks whose gain may count as that of `task` or more. Undefined if it is not sure which are critical. */
  contenders(task: number): number[] | undefined {
    const { firstChild, lengths, ceiling } = this;
    const least = this.lowestOf(task);
    const found: number[] = [];
    const waiting = [ROOT];
    for (let part = waiting.pop(); part !== undefined; part = waiting.pop()) {
      if (ceiling[part] < least) continue;
      const first = firstChild[part];
      if (first === NONE) {
        found.push(this.leader[part]);
        continue;
      }
      for (let child = first; child <= first + 1; child++) {
        const difference = this.isSeries[part] ? 0 : lengths[part] - lengths[child];
        if (difference <= SURELY_CRITICAL * lengths[part]) waiting.push(child);
        else if (difference <= this.doubtAt(this.length) && ceiling[child] >= least) return undefined;
      }
    }
    return found;
  }

  /** Call it after changing a task's duration or gain. */
  changed(task: number): void {
    const leaf = this.leafOf[task];
    // What counts as rounding grows with the longest path, so a longer task can matter anywhere.
    if (this.durations[task] > this.lengths[leaf]) return this.readAll();
    const doubt = this.doubtAt(this.length);
    this.readLeaf(leaf);
    for (let part = this.parent[leaf]; part !== NONE; part = this.parent[part]) this.combine(part, doubt);
  }

  private readAll(): void {
    // The first round finds the length that the second needs.
    for (let round = 0; round < 2; round++) {
      const doubt = this.doubtAt(this.length);
      for (let part = this.parent.length - 1; part >= ROOT; part--) {
        if (this.firstChild[part] === NONE) this.readLeaf(part);
        else this.combine(part, doubt);
      }
    }
  }

  /** The least that a task's gain may count as, given rounding. */
  private lowestOf(task: number): number {
    return this.gains[task] - ROUNDING * this.durations[task];
  }

  /** A branch that is shorter than its sibling by more than this is surely not critical. */
  private doubtAt(length: number): number {
    return 2 * ROUNDING * length;
  }

  private readLeaf(leaf: number): void {
    const task = this.leader[leaf];
    this.lengths[leaf] = this.durations[task];
    this.gain[leaf] = this.gains[task];
    this.ceiling[leaf] = this.gains[task] + ROUNDING * this.durations[task];
  }

  private combine(part: number, doubt: number): void {
    const { lengths, slack, ceiling, rival } = this;
    const first = this.firstChild[part];
    const second = first + 1;
    if (this.isSeries[part]) {
      lengths[part] = lengths[first] + lengths[second];
      slack[part] = Math.min(slack[first], slack[second]);
      this.leadFromBoth(part, first, second);
      return;
    }
    const longer = lengths[first] >= lengths[second] ? first : second;
    const shorter = first + second - longer;
    const difference = lengths[longer] - lengths[shorter];
    lengths[part] = lengths[longer];
    slack[part] = Math.min(slack[longer], difference);
    if (difference <= SURELY_CRITICAL * lengths[longer]) {
      this.leadFromBoth(part, first, second);
      return;
    }
    const doubtful = difference <= doubt ? ceiling[shorter] : -Infinity;
    this.leader[part] = this.leader[longer];
    this.gain[part] = this.gain[longer];
    ceiling[part] = Math.max(ceiling[longer], doubtful);
    rival[part] = Math.max(rival[longer], doubtful);
  }

  private leadFromBoth(part: number, first: number, second: number): void {
    const { leader, gain, ceiling, rival } = this;
    const isTie = gain[first] === gain[second];
    const winner = (isTie ? leader[first] < leader[second] : gain[first] > gain[second]) ? first : second;
    const loser = first + second - winner;
    leader[part] = leader[winner];
    gain[part] = gain[winner];
    ceiling[part] = Math.max(ceiling[first], ceiling[second]);
    rival[part] = Math.max(rival[winner], isTie ? rival[loser] : ceiling[loser]);
  }
}
