// What the queues of ready tasks have in common.
import { isTie, NONE } from "../../base/task-heap.js";
import type { Capacity } from "../../model/capacity.js";

/** A task's size and urgency must be set before it is added, and must stay as they are while it waits. */
export interface ReadyQueue {
  add(task: number): void;
  /** Removes the first task that fits what is free, with `processors` in place of the free ones. NONE if none does. */
  take(free: Capacity, processors: number): number;
  /** Removes all tasks, and returns them in no order. */
  drain(): number[];
}

/** All tasks, in the order in which they win ties. Undefined for input order. */
export type TieOrder = Int32Array | undefined;

/** Each task's place in that order. */
export function ranksOf(ties: TieOrder): Int32Array | undefined {
  if (!ties) return undefined;
  const ranks = new Int32Array(ties.length);
  ties.forEach((task, rank) => (ranks[task] = rank));
  return ranks;
}

/** Greater urgency goes first. Urgencies within `tolerance` of each other are a tie. */
export class Precedence {
  private readonly ranks?: Int32Array;

  constructor(
    readonly urgencies: Float64Array,
    readonly tolerance: number,
    private readonly ties?: TieOrder,
  ) {
    this.ranks = ranksOf(ties);
  }

  rankOf(task: number): number {
    return this.ranks ? this.ranks[task] : task;
  }

  taskAt(rank: number): number {
    return this.ties ? this.ties[rank] : rank;
  }

  /** Either may be NONE. */
  first(a: number, b: number): number {
    if (a === NONE) return b;
    if (b === NONE) return a;
    return this.isBefore(a, b) ? a : b;
  }

  isBefore(a: number, b: number): boolean {
    const urgency = this.urgencies[a];
    const other = this.urgencies[b];
    return isTie(urgency, other, this.tolerance) ? this.rankOf(a) < this.rankOf(b) : urgency > other;
  }
}
