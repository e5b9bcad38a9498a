import { NONE } from "../../base/task-heap.js";
import type { Capacity } from "../../model/capacity.js";
import type { Precedence, ReadyQueue } from "./queue.js";

/** A sorted list. While it is short, nothing is faster. */
export class ShortList implements ReadyQueue {
  /** The first task is last, where it is cheapest to remove. */
  private readonly tasks: number[] = [];

  constructor(
    private readonly sizes: Int32Array,
    private readonly precedence: Precedence,
  ) {}

  get length(): number {
    return this.tasks.length;
  }

  add(task: number): void {
    const { tasks, precedence } = this;
    let place = tasks.length;
    tasks.push(task);
    for (; place > 0 && precedence.isBefore(tasks[place - 1], task); place--) tasks[place] = tasks[place - 1];
    tasks[place] = task;
  }

  take(free: Capacity, processors: number): number {
    const { tasks, sizes } = this;
    let place = tasks.length - 1;
    for (; place >= 0; place--) {
      const size = sizes[tasks[place]];
      if (size <= processors && free.lacking(tasks[place], size) === NONE) break;
    }
    if (place < 0) return NONE;
    const task = tasks[place];
    for (; place + 1 < tasks.length; place++) tasks[place] = tasks[place + 1];
    tasks.pop();
    return task;
  }

  drain(): number[] {
    return this.tasks.splice(0);
  }
}
