import { ROUNDING } from "./tolerance.js";

export const NONE = -1;

export function isTie(urgency: number, other: number, tolerance: number): boolean {
  return urgency === other || Math.abs(urgency - other) < tolerance * Math.abs(urgency);
}

/** Greater urgency goes first. Of two that are within `tolerance` of each other, the lower number does. */
export function precedes(
  urgency: number,
  task: number,
  otherUrgency: number,
  other: number,
  tolerance: number,
): boolean {
  return isTie(urgency, otherUrgency, tolerance) ? task < other : urgency > otherUrgency;
}

/**
 * A binary heap of (urgency, task) pairs, side by side in one array. A library heap with a comparison function
 * looks each urgency up elsewhere, and with a million tasks ready that is a cache miss at every level.
 */
export class TaskHeap {
  private readonly pairs: number[] = [];

  constructor(private readonly tolerance = ROUNDING) {}

  get first(): number {
    return this.pairs.length > 0 ? this.pairs[1] | 0 : NONE;
  }

  get firstUrgency(): number {
    return this.pairs.length > 0 ? this.pairs[0] : -Infinity;
  }

  add(urgency: number, task: number): void {
    this.siftUp(this.pairs.push(urgency, task) - 2, urgency, task);
  }

  clear(): void {
    this.pairs.length = 0;
  }

  /** Moves the hole down to a leaf, and fills it with the last pair. */
  removeFirst(): number {
    const { pairs, first } = this;
    const task = pairs.pop()!;
    const urgency = pairs.pop()!;
    if (pairs.length === 0) return first;
    let hole = 0;
    for (let child = 2; child < pairs.length; hole = child, child = 2 * hole + 2) {
      if (
        child + 2 < pairs.length &&
        precedes(pairs[child + 2], pairs[child + 3], pairs[child], pairs[child + 1], this.tolerance)
      ) {
        child += 2;
      }
      pairs[hole] = pairs[child];
      pairs[hole + 1] = pairs[child + 1];
    }
    this.siftUp(hole, urgency, task);
    return first;
  }

  private siftUp(hole: number, urgency: number, task: number): void {
    const { pairs } = this;
    while (hole > 0) {
      const parent = ((hole - 2) >> 2) << 1;
      if (!precedes(urgency, task, pairs[parent], pairs[parent + 1], this.tolerance)) break;
      pairs[hole] = pairs[parent];
      pairs[hole + 1] = pairs[parent + 1];
      hole = parent;
    }
    pairs[hole] = urgency;
    pairs[hole + 1] = task;
  }
}
