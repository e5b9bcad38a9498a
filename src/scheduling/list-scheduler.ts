// LIST, the paper's Table 1: at each event, start every ready task that fits, in order of priority.
import type { EngineEvent } from "../engine/scheduler.js";
import type { Capacity } from "../model/capacity.js";
import type { Instance } from "../model/instance.js";
import type { Precedence } from "./ready/queue.js";
import { ReadyTasks } from "./ready/ready-tasks.js";
import { TakeWhatFits } from "./take-what-fits.js";

/** A task's size and urgency need be known only once it is admitted. */
export class List extends TakeWhatFits {
  protected readonly waiting: ReadyTasks;

  constructor(
    protected readonly instance: Instance,
    protected readonly sizes: Int32Array,
    protected readonly precedence: Precedence,
  ) {
    super();
    this.waiting = new ReadyTasks(instance, sizes, precedence);
  }

  /** Forgets the waiting tasks, for another run. */
  reset(): void {
    this.waiting.drain();
  }

  protected admit({ ready }: EngineEvent): void {
    for (let index = 0; index < ready.length; index++) this.waiting.add(ready[index]);
  }

  protected next(free: Capacity): number {
    return this.waiting.take(free, free.processors);
  }
}
