export const NONE = -1;

export const precedes = (urgency: number, task: number, otherUrgency: number, other: number): boolean =>
  urgency > otherUrgency || (urgency === otherUrgency && task < other);

/**
 * A binary heap of (urgency, task) pairs, side by side in one array. A library heap with a comparison function
 * looks each urgency up elsewhere, and with a million tasks ready that is a cache miss at every level.
 */
export class TaskHeap {
  private readonly pairs: number[] = [];

  get first(): number {
    return this.pairs.length > 0 ? this.pairs[1] | 0 : NONE;
  }

  add(urgency: number, task: number): void {
    this.siftUp(this.pairs.push(urgency, task) - 2, urgency, task);
  }

  /** Moves the hole down to a leaf, and fills it with the last pair. */
  removeFirst(): void {
    const { pairs } = this;
    const task = pairs.pop()!;
    const urgency = pairs.pop()!;
    if (pairs.length === 0) return;
    let hole = 0;
    for (let child = 2; child < pairs.length; hole = child, child = 2 * hole + 2) {
      if (child + 2 < pairs.length && precedes(pairs[child + 2], pairs[child + 3], pairs[child], pairs[child + 1])) {
        child += 2;
      }
      pairs[hole] = pairs[child];
      pairs[hole + 1] = pairs[child + 1];
    }
    this.siftUp(hole, urgency, task);
  }

  private siftUp(hole: number, urgency: number, task: number): void {
    const { pairs } = this;
    while (hole > 0) {
      const parent = ((hole - 2) >> 2) << 1;
      if (!precedes(urgency, task, pairs[parent], pairs[parent + 1])) break;
      pairs[hole] = pairs[parent];
      pairs[hole + 1] = pairs[parent + 1];
      hole = parent;
    }
    pairs[hole] = urgency;
    pairs[hole + 1] = task;
  }
}
