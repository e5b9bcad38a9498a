import { NONE, precedes, TaskHeap } from "../base/task-heap.js";
import { ROUNDING } from "../base/tolerance.js";
import type { Instance } from "../model/instance.js";
import { ReadyByMemory } from "./ready-by-memory.js";

/** Greater urgency goes first, then the lower number. A task's width and urgency must be set before it is added. */
export interface ReadyTasks {
  add(task: number): void;
  /** Removes the most urgent task that fits. */
  take(free: number, freeMemory: number): number | undefined;
}

/** With `ties`, a task's number here is its rank in them. */
export function readyTasks(
  instance: Instance,
  widest: number,
  width: ArrayLike<number>,
  urgency: ArrayLike<number>,
  tolerance = ROUNDING,
  ties?: Int32Array,
): ReadyTasks {
  return instance.needs
    ? new ReadyByMemory(instance, width, urgency, tolerance, ties)
    : new ReadyByWidth(widest, width, urgency, tolerance);
}

/** Logarithmic time: a heap for each width, under a tournament of the heaps' first tasks. */
export class ReadyByWidth implements ReadyTasks {
  private readonly heaps: (TaskHeap | undefined)[];
  private readonly leaves: number;
  private readonly winner: number[];

  constructor(
    readonly widest: number,
    private readonly width: ArrayLike<number>,
    private readonly urgency: ArrayLike<number>,
    private readonly tolerance: number,
  ) {
    this.leaves = 1 << (32 - Math.clz32(widest));
    this.winner = new Array<number>(2 * this.leaves).fill(NONE);
    this.heaps = new Array(widest + 1);
  }

  add(task: number): void {
    const width = this.width[task];
    const heap = (this.heaps[width] ??= new TaskHeap(this.tolerance));
    heap.add(this.urgency[task], task);
    if (heap.first === task) this.replay(width, task);
  }

  take(free: number): number | undefined {
    const { winner, leaves } = this;
    let best = winner[1];
    if (best !== NONE && this.width[best] > free) {
      best = NONE;
      // The left siblings on the way up from the first leaf that is too wide cover all that fit.
      for (let node = leaves + free + 1; node > 1; node >>= 1) if (node & 1) best = this.first(best, winner[node - 1]);
    }
    if (best === NONE) return undefined;
    const heap = this.heaps[this.width[best]]!;
    heap.removeFirst();
    this.replay(this.width[best], heap.first);
    return best;
  }

  /** Visits only the widths that are in use. */
  clear(node = 1): void {
    if (this.winner[node] === NONE) return;
    this.winner[node] = NONE;
    if (node >= this.leaves) return this.heaps[node - this.leaves]!.clear();
    this.clear(2 * node);
    this.clear(2 * node + 1);
  }

  private first(a: number, b: number): number {
    if (a === NONE || b === NONE) return a === NONE ? b : a;
    return precedes(this.urgency[a], a, this.urgency[b], b, this.tolerance) ? a : b;
  }

  private replay(width: number, task: number): void {
    const { winner } = this;
    let node = this.leaves + width;
    winner[node] = task;
    for (node >>= 1; node >= 1; node >>= 1) winner[node] = this.first(winner[2 * node], winner[2 * node + 1]);
  }
}
