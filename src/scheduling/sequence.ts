import { NONE } from "../base/task-heap.js";
import type { EngineEvent } from "../engine/scheduler.js";
import type { Capacity } from "../model/capacity.js";
import type { Allotment, Instance } from "../model/instance.js";
import { spansOf, type Schedule } from "../model/schedule.js";
import { TakeWhatFits } from "./take-what-fits.js";

/** A plan: tasks start in this order, each as soon as it can. Any schedule, sorted by start, is replayed no later. */
export interface Sequence {
  /** Every task that takes time, after its predecessors. */
  readonly order: readonly number[];
  readonly allotment: Allotment;
}

export function timedTasks(instance: Instance): number[] {
  return [...instance.graph.order].filter((task) => instance.instantSize(task) === undefined);
}

export type TimedSequence = Sequence & { readonly makespan: number };

export function sequenceOf(instance: Instance, schedule: Schedule): TimedSequence {
  const { start, processors } = spansOf(schedule);
  const order = timedTasks(instance).sort((a, b) => start[a] - start[b]);
  return { order, allotment: processors, makespan: schedule.makespan };
}

/**
 * Plays a sequence through the engine. Unlike LIST it may leave processors idle on purpose.
 * A task that fails goes before the rest of the sequence, on the same size.
 */
export class SequenceScheduler extends TakeWhatFits {
  protected readonly sizes: Allotment;
  protected now = 0;
  private readonly isReady: Uint8Array;
  private position = 0;
  private readonly retries: number[] = [];

  constructor(readonly sequence: Sequence) {
    super();
    this.sizes = sequence.allotment;
    this.isReady = new Uint8Array(sequence.allotment.length);
  }

  /** Whether a task that could start now should. */
  protected isDue?(task: number): boolean;

  protected admit({ time, ready, failed }: EngineEvent): void {
    this.now = time;
    for (const task of failed) this.retries.push(task);
    for (const task of ready) this.isReady[task] = 1;
  }

  protected next(free: Capacity): number {
    const { retries } = this;
    if (retries.length > 0) return free.fits(retries.at(-1)!, this.sizes[retries.at(-1)!]) ? retries.pop()! : NONE;
    const { order } = this.sequence;
    if (this.position === order.length) return NONE;
    const task = order[this.position];
    if (!this.isReady[task] || !free.fits(task, this.sizes[task]) || this.isDue?.(task) === false) return NONE;
    this.position++;
    return task;
  }
}
