import { NONE } from "../../base/task-heap.js";
import type { Capacity } from "../../model/capacity.js";
import type { Instance } from "../../model/instance.js";
import { ReadyByDemand } from "./by-demand.js";
import { ReadyBySize } from "./by-size.js";
import type { Precedence, ReadyQueue } from "./queue.js";
import { ShortList } from "./short-list.js";

const MOST_LISTED = 64;

/** Tasks that wait until they fit on their number in `sizes`. It is a list, until so many wait that an index pays. */
export class ReadyTasks implements ReadyQueue {
  private readonly list: ShortList;
  private index?: ReadyQueue;
  private isIndexed = false;

  constructor(
    private readonly instance: Instance,
    private readonly sizes: Int32Array,
    private readonly precedence: Precedence,
  ) {
    this.list = new ShortList(sizes, precedence);
  }

  add(task: number): void {
    if (this.list.length === MOST_LISTED) this.moveToIndex();
    if (this.isIndexed) this.index!.add(task);
    else this.list.add(task);
  }

  take(free: Capacity, processors: number): number {
    if (processors === 0) return NONE;
    return this.isIndexed ? this.index!.take(free, processors) : this.list.take(free, processors);
  }

  drain(): number[] {
    const tasks = this.isIndexed ? this.index!.drain() : this.list.drain();
    this.isIndexed = false;
    return tasks;
  }

  private moveToIndex(): void {
    const { instance, sizes, precedence } = this;
    this.index ??=
      instance.scarce.length > 0
        ? new ReadyByDemand(sizes, precedence, instance.resources)
        : new ReadyBySize(sizes, precedence);
    this.isIndexed = true;
    for (const task of this.list.drain()) this.index.add(task);
  }
}
