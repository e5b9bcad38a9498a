import { slabFloats } from "../base/slab.js";
import type { EngineEvent } from "../engine/scheduler.js";
import type { Instance } from "../model/instance.js";
import { List } from "./list-scheduler.js";
import { Precedence } from "./ready/queue.js";

/** LIST in which every task has its own place in a line. Tasks that arrive together go by `ranks`, lowest first. */
export class FirstCome extends List {
  protected arrivals = 0;

  constructor(
    instance: Instance,
    sizes: Int32Array,
    private readonly ranks?: ArrayLike<number>,
  ) {
    super(instance, sizes, new Precedence(slabFloats(instance.size), 0));
  }

  protected override admit({ ready }: EngineEvent): void {
    const { ranks } = this;
    for (const task of ranks && ready.length > 1 ? ready.toSorted((a, b) => ranks[a] - ranks[b]) : ready) {
      this.precedence.urgencies[task] = -this.arrivals;
      this.arrivals++;
      this.waiting.add(task);
    }
  }
}
