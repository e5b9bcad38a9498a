import { LIMITS } from "../../base/limits.js";
import { slabInts } from "../../base/slab.js";
import { NONE } from "../../base/task-heap.js";
import type { Capacity } from "../../model/capacity.js";
import type { Precedence, ReadyQueue } from "./queue.js";

/** A power of two. */
const MOST_TASKS = 256;
const MASK = MOST_TASKS - 1;

/** A sorted list, in a ring so that either end can give way. While it is short, nothing is faster. */
export class ShortList implements ReadyQueue {
  private readonly ring = slabInts(MOST_TASKS);
  /** The tasks are at the places from `front` up to, but without, `end`. */
  private front = 0;
  private end = 0;
  /** No task needs fewer processors. */
  private leastSize = 0;

  constructor(
    private readonly sizes: Int32Array,
    private readonly precedence: Precedence,
  ) {}

  get isFull(): boolean {
    return this.end - this.front === MOST_TASKS;
  }

  add(task: number): void {
    const { ring, front, end } = this;
    let place = this.placeFor(task);
    if (end - place <= place - front) {
      for (let moved = end; moved > place; moved--) ring[moved & MASK] = ring[(moved - 1) & MASK];
      this.end++;
    } else {
      place--;
      for (let moved = front - 1; moved < place; moved++) ring[moved & MASK] = ring[(moved + 1) & MASK];
      this.front--;
    }
    ring[place & MASK] = task;
    this.leastSize = Math.min(this.leastSize, this.sizes[task]);
  }

  take(free: Capacity, processors: number): number {
    if (processors < this.leastSize) return NONE;
    const { ring, sizes, end } = this;
    let leastSize: number = LIMITS.processors;
    for (let place = this.front; place < end; place++) {
      const task = ring[place & MASK];
      const size = sizes[task];
      if (size <= processors && free.lacking(task, size) === NONE) return this.removeAt(place);
      leastSize = Math.min(leastSize, size);
    }
    this.leastSize = leastSize;
    return NONE;
  }

  drain(): number[] {
    const tasks: number[] = [];
    for (let place = this.front; place < this.end; place++) tasks.push(this.ring[place & MASK]);
    this.front = 0;
    this.end = 0;
    return tasks;
  }

  /** That of the first task which it goes before. */
  private placeFor(task: number): number {
    const { ring, precedence } = this;
    let low = this.front;
    let high = this.end;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (precedence.isBefore(task, ring[middle & MASK])) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  private removeAt(place: number): number {
    const { ring, front } = this;
    const task = ring[place & MASK];
    for (; place > front; place--) ring[place & MASK] = ring[(place - 1) & MASK];
    this.front++;
    return task;
  }
}
