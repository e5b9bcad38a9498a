import { NONE, precedes } from "../base/task-heap.js";
import { Instance, perTask } from "../model/instance.js";
import type { ReadyTasks } from "./ready-tasks.js";

/** A tournament over all tasks in order of their memory. A search skips each part that has nothing to fit, or nothing better. */
export class ReadyByMemory implements ReadyTasks {
  private readonly leaves: number;
  private readonly leafOf: Int32Array;
  private readonly winner: Int32Array;
  private readonly leastWidth: Float64Array;
  private readonly leastMemory: Float64Array;

  constructor(
    private readonly instance: Instance,
    private readonly width: ArrayLike<number>,
    private readonly urgency: ArrayLike<number>,
    private readonly tolerance: number,
    private readonly ties?: Int32Array,
  ) {
    this.leaves = 1 << (32 - Math.clz32(instance.size));
    this.leafOf = new Int32Array(instance.size);
    this.winner = new Int32Array(2 * this.leaves).fill(NONE);
    this.leastWidth = new Float64Array(2 * this.leaves).fill(Infinity);
    this.leastMemory = this.leastWidth.slice();
    const memory = perTask(instance, (task) => this.memoryOf(task));
    [...memory.keys()]
      .sort((a, b) => memory[a] - memory[b] || width[a] - width[b])
      .forEach((task, place) => (this.leafOf[task] = this.leaves + place));
  }

  add(task: number): void {
    this.set(this.leafOf[task], task, this.width[task], this.memoryOf(task));
  }

  take(free: number, freeMemory: number): number | undefined {
    const task = this.search(1, free, freeMemory + this.instance.memorySlack, NONE);
    if (task === NONE) return undefined;
    this.set(this.leafOf[task], NONE, Infinity, Infinity);
    return task;
  }

  private memoryOf(task: number): number {
    return this.instance.memory(this.ties?.[task] ?? task, this.width[task]);
  }

  private search(node: number, free: number, room: number, best: number): number {
    const task = this.winner[node];
    if (
      task === NONE ||
      this.leastWidth[node] > free ||
      this.leastMemory[node] > room ||
      this.first(best, task) === best
    ) {
      return best;
    }
    if (this.width[task] <= free && this.leastMemory[this.leafOf[task]] <= room) return task;
    return this.search(2 * node + 1, free, room, this.search(2 * node, free, room, best));
  }

  private first(a: number, b: number): number {
    if (a === NONE || b === NONE) return a === NONE ? b : a;
    return precedes(this.urgency[a], a, this.urgency[b], b, this.tolerance) ? a : b;
  }

  private set(node: number, task: number, width: number, memory: number): void {
    const { winner, leastWidth, leastMemory } = this;
    [winner[node], leastWidth[node], leastMemory[node]] = [task, width, memory];
    for (node >>= 1; node >= 1; node >>= 1) {
      winner[node] = this.first(winner[2 * node], winner[2 * node + 1]);
      leastWidth[node] = Math.min(leastWidth[2 * node], leastWidth[2 * node + 1]);
      leastMemory[node] = Math.min(leastMemory[2 * node], leastMemory[2 * node + 1]);
    }
  }
}
