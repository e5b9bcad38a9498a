import { NONE } from "../../base/task-heap.js";
import type { Capacity } from "../../model/capacity.js";
import type { Instance } from "../../model/instance.js";
import { ReadyByDemand } from "./by-demand.js";
import { ReadyBySize } from "./by-size.js";
import type { Precedence, ReadyQueue } from "./queue.js";
import { ShortList } from "./short-list.js";

/** With so few tasks left, an index is no longer worth its cost. */
const FEWEST_INDEXED = 32;

/** Tasks that wait until they fit on their number in `sizes`. They are in a list while they are few, and else in an index. */
export class ReadyTasks implements ReadyQueue {
  private readonly list: ShortList;
  private index?: ReadyQueue;
  /** The number of tasks in the index. While it has any, the list is empty. */
  private indexed = 0;

  constructor(
    private readonly instance: Instance,
    private readonly sizes: Int32Array,
    private readonly precedence: Precedence,
  ) {
    this.list = new ShortList(sizes, precedence);
  }

  add(task: number): void {
    if (this.list.isFull) for (const listed of this.list.drain()) this.addToIndex(listed);
    if (this.indexed > 0) this.addToIndex(task);
    else this.list.add(task);
  }

  take(free: Capacity, processors: number): number {
    return this.indexed > 0 ? this.takeFromIndex(free, processors) : this.list.take(free, processors);
  }

  drain(): number[] {
    if (this.indexed === 0) return this.list.drain();
    this.indexed = 0;
    return this.index!.drain();
  }

  private addToIndex(task: number): void {
    const { instance, sizes, precedence } = this;
    this.index ??=
      instance.scarce.length > 0
        ? new ReadyByDemand(sizes, precedence, instance.resources)
        : new ReadyBySize(sizes, precedence);
    this.index.add(task);
    this.indexed++;
  }

  private takeFromIndex(free: Capacity, processors: number): number {
    const task = this.index!.take(free, processors);
    if (task !== NONE) this.indexed--;
    if (this.indexed < FEWEST_INDEXED) for (const left of this.drain()) this.list.add(left);
    return task;
  }
}
