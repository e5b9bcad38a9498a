import { NONE, TaskHeap } from "../../base/task-heap.js";
import type { Capacity } from "../../model/capacity.js";
import type { Precedence, ReadyQueue } from "./queue.js";

/** Where only processors can lack. It has a heap for each size, under a tournament of the heaps' first tasks. */
export class ReadyBySize implements ReadyQueue {
  private readonly heaps: (TaskHeap | undefined)[] = [];
  /** The tournament has a leaf for each size below this power of two. */
  private leaves = 1;
  private winners: number[] = [NONE, NONE];

  constructor(
    private readonly sizes: Int32Array,
    private readonly precedence: Precedence,
  ) {}

  add(task: number): void {
    const { precedence } = this;
    const size = this.sizes[task];
    if (size >= this.leaves) this.widenFor(size);
    const heap = (this.heaps[size] ??= new TaskHeap(precedence.tolerance));
    const rank = precedence.rankOf(task);
    heap.add(precedence.urgencies[task], rank);
    if (heap.first === rank) this.replay(size, task);
  }

  take(_free: Capacity, processors: number): number {
    const task = this.firstWithin(processors);
    if (task === NONE) return NONE;
    const size = this.sizes[task];
    const heap = this.heaps[size]!;
    heap.removeFirst();
    this.replay(size, heap.first === NONE ? NONE : this.precedence.taskAt(heap.first));
    return task;
  }

  drain(): number[] {
    const tasks: number[] = [];
    this.drainBelow(1, tasks);
    return tasks;
  }

  /** Visits only the sizes that are in use. */
  private drainBelow(node: number, tasks: number[]): void {
    if (this.winners[node] === NONE) return;
    this.winners[node] = NONE;
    if (node < this.leaves) {
      this.drainBelow(2 * node, tasks);
      this.drainBelow(2 * node + 1, tasks);
    } else {
      const heap = this.heaps[node - this.leaves]!;
      while (heap.first !== NONE) tasks.push(this.precedence.taskAt(heap.removeFirst()));
    }
  }

  private firstWithin(processors: number): number {
    const { winners } = this;
    if (winners[1] === NONE || this.sizes[winners[1]] <= processors) return winners[1];
    let first = NONE;
    // The left siblings on the way up from the first leaf that is too wide cover all that fit.
    for (let node = this.leaves + processors + 1; node > 1; node >>= 1) {
      if (node & 1) first = this.precedence.first(first, winners[node - 1]);
    }
    return first;
  }

  private replay(size: number, task: number): void {
    const { winners, precedence } = this;
    let node = this.leaves + size;
    winners[node] = task;
    for (node >>= 1; node >= 1; node >>= 1) {
      const winner = precedence.first(winners[2 * node], winners[2 * node + 1]);
      if (winner === winners[node]) return;
      winners[node] = winner;
    }
  }

  private widenFor(size: number): void {
    const firsts = this.winners.slice(this.leaves);
    while (this.leaves <= size) this.leaves *= 2;
    this.winners = new Array<number>(2 * this.leaves).fill(NONE);
    this.heaps.length = this.leaves;
    firsts.forEach((task, each) => this.replay(each, task));
  }
}
