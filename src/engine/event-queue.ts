import { NONE, TaskHeap } from "../base/task-heap.js";

/** Tasks by their time in `times`, and then by input order. A task whose time changes is added again. */
export class EventQueue {
  private readonly heap = new TaskHeap(0);

  constructor(private readonly times: Float64Array) {}

  add(task: number): void {
    this.heap.add(-this.times[task], task);
  }

  /** Infinity when nothing runs. */
  nextTime(): number {
    const { heap, times } = this;
    while (heap.first !== NONE && times[heap.first] !== -heap.firstUrgency) heap.removeFirst();
    return -heap.firstUrgency;
  }

  /** Removes every task that is due by `time`. */
  popUntil(time: number): number[] {
    const tasks: number[] = [];
    while (this.nextTime() <= time && this.heap.first !== NONE) {
      const task = this.heap.removeFirst();
      if (task !== tasks[tasks.length - 1]) tasks.push(task);
    }
    return tasks;
  }
}
