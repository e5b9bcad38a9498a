import { empty } from "../base/arrays.js";
import { NONE } from "../base/task-heap.js";
import type { EngineEvent, Scheduler, Start } from "../engine/scheduler.js";
import type { Capacity } from "../model/capacity.js";
import type { Allotment } from "../model/instance.js";

/** At each event, starts one task after another for as long as the next fits. Which is next is left to each policy. */
export abstract class TakeWhatFits implements Scheduler {
  private readonly starts: Start[] = [];

  /** Learns what has become ready. */
  protected abstract admit(event: EngineEvent): void;
  /** Takes a task that fits out of the waiting ones, or returns NONE. */
  protected abstract next(free: Capacity): number;
  /** By task: the size that it starts on, which next() may still choose. */
  protected abstract readonly sizes: Allotment;

  decide(event: EngineEvent): Start[] {
    const { free } = event;
    const { starts } = this;
    empty(starts);
    this.admit(event);
    for (let task = this.next(free); task !== NONE; task = this.next(free)) {
      const processors = this.sizes[task];
      free.take(task, processors);
      starts.push({ task, processors });
    }
    return starts;
  }
}
