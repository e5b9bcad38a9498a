import { slabFloats } from "./slab.js";
import { ROUNDING } from "./tolerance.js";

export const NONE = -1;

const FIRST_LENGTH = 32;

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
  private pairs = slabFloats(FIRST_LENGTH);
  /** Twice the number of tasks. */
  private end = 0;

  constructor(private readonly tolerance = ROUNDING) {}

  get first(): number {
    return this.end > 0 ? this.pairs[1] | 0 : NONE;
  }

  get firstUrgency(): number {
    return this.end > 0 ? this.pairs[0] : -Infinity;
  }

  add(urgency: number, task: number): void {
    if (this.end === this.pairs.length) this.grow();
    this.siftUp(this.end, urgency, task);
    this.end += 2;
  }

  clear(): void {
    this.end = 0;
  }

  /** Moves the hole down to a leaf, and fills it with the last pair. */
  removeFirst(): number {
    const { pairs, first, tolerance } = this;
    if (first === NONE) return NONE;
    this.end -= 2;
    const { end } = this;
    if (end === 0) return first;
    let hole = 0;
    for (let child = 2; child < end; child = 2 * hole + 2) {
      const hasSibling = child + 2 < end;
      if (hasSibling && precedes(pairs[child + 2], pairs[child + 3], pairs[child], pairs[child + 1], tolerance)) {
        child += 2;
      }
      pairs[hole] = pairs[child];
      pairs[hole + 1] = pairs[child + 1];
      hole = child;
    }
    this.siftUp(hole, pairs[end], pairs[end + 1]);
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

  private grow(): void {
    const larger = slabFloats(2 * this.pairs.length);
    larger.set(this.pairs);
    this.pairs = larger;
  }
}
