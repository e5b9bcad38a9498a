import { Heap } from "typescript-collections";

interface TaskEvent {
  readonly time: number;
  readonly task: number;
}

/** Tasks by their time in `times`, and then by input order. A task whose time changes is added again. */
export class EventQueue {
  private readonly heap = new Heap<TaskEvent>((a, b) => (a.time === b.time ? a.task - b.task : a.time - b.time));

  constructor(private readonly times: Float64Array) {}

  add(task: number): void {
    this.heap.add({ time: this.times[task], task });
  }

  /** Infinity when nothing runs. */
  nextTime(): number {
    return this.next()?.time ?? Infinity;
  }

  /** Removes every task that is due by `time`. */
  popUntil(time: number): number[] {
    const tasks: number[] = [];
    for (let event = this.next(); event !== undefined && event.time <= time; event = this.next()) {
      this.heap.removeRoot();
      if (event.task !== tasks[tasks.length - 1]) tasks.push(event.task);
    }
    return tasks;
  }

  /** The earliest event that still holds. Those of tasks whose time has changed are dropped on the way. */
  private next(): TaskEvent | undefined {
    let event = this.heap.peek();
    while (event !== undefined && event.time !== this.times[event.task]) {
      this.heap.removeRoot();
      event = this.heap.peek();
    }
    return event;
  }
}
