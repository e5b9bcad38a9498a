import { slabInts } from "../base/slab.js";
import { NONE } from "../base/task-heap.js";
import { MinHeap } from "./min-heap.js";

/** Tasks by when they are due, and then by input order. Each is in the queue at most once. */
export class EventQueue {
  // The heap cannot move or remove an entry. So it holds numbered tickets, and only a task's last ticket counts.
  private readonly heap: MinHeap;
  private readonly times: number[] = [];
  private readonly tasks: number[] = [];
  private readonly ticketOf: Int32Array;
  private readonly spareTickets: number[] = [];

  constructor(size: number) {
    const { times, tasks } = this;
    this.ticketOf = slabInts(size);
    this.heap = new MinHeap((a, b) => times[a] - times[b] || tasks[a] - tasks[b]);
  }

  /** In place of any earlier time of this task. */
  set(task: number, time: number): void {
    const ticket = this.spareTickets.pop() ?? this.tasks.length;
    this.times[ticket] = time;
    this.tasks[ticket] = task;
    this.ticketOf[task] = ticket;
    this.heap.add(ticket);
  }

  cancel(task: number): void {
    this.ticketOf[task] = NONE;
  }

  /** Infinity if the queue is empty. */
  nextTime(): number {
    for (let ticket = this.heap.peek(); ticket !== undefined; ticket = this.heap.peek()) {
      if (this.counts(ticket)) return this.times[ticket];
      this.pop();
    }
    return Infinity;
  }

  /** Removes the task whose time nextTime() has just given. */
  pop(): number {
    const ticket = this.heap.removeRoot()!;
    this.spareTickets.push(ticket);
    return this.tasks[ticket];
  }

  clear(): void {
    this.heap.forEach((ticket) => {
      this.spareTickets.push(ticket);
    });
    this.heap.clear();
  }

  copyFrom(other: EventQueue): void {
    this.clear();
    other.heap.forEach((ticket) => {
      if (other.counts(ticket)) this.set(other.tasks[ticket], other.times[ticket]);
    });
  }

  private counts(ticket: number): boolean {
    return this.ticketOf[this.tasks[ticket]] === ticket;
  }
}
