import { Heap } from "typescript-collections";

/** Tasks by their time in `finish`, and then by input order. */
export class EventQueue {
  private readonly heap: Heap<number>;

  constructor(private readonly finish: Float64Array) {
    this.heap = new Heap<number>((a, b) => (finish[a] < finish[b] ? -1 : finish[a] > finish[b] ? 1 : a - b));
  }

  add(task: number): void {
    this.heap.add(task);
  }

  /** Infinity when nothing runs. */
  nextTime(): number {
    const task = this.heap.peek();
    return task === undefined ? Infinity : this.finish[task];
  }

  /** Removes every task that finishes by `time`. */
  popUntil(time: number): number[] {
    const tasks: number[] = [];
    while (!this.heap.isEmpty() && this.nextTime() <= time) tasks.push(this.heap.removeRoot()!);
    return tasks;
  }
}
