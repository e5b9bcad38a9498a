import type { Scheduler, EngineEvent, Start } from "../engine/scheduler.js";
import type { Allotment, Instance } from "../model/instance.js";
import { spansOf, type Schedule } from "../model/schedule.js";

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

/** Plays a sequence through the engine. Unlike LIST it may leave processors idle on purpose. */
export class SequenceScheduler implements Scheduler {
  private readonly isReady: Uint8Array;
  private next = 0;

  constructor(
    protected readonly instance: Instance,
    readonly sequence: Sequence,
  ) {
    this.isReady = new Uint8Array(sequence.allotment.length);
  }

  protected isDue?(task: number, time: number): boolean;

  decide({ time, ready, free, freeMemory }: EngineEvent): Start[] {
    const { order, allotment } = this.sequence;
    for (const task of ready) this.isReady[task] = 1;
    const starts: Start[] = [];
    for (; this.next < order.length; this.next++) {
      const task = order[this.next];
      if (
        !this.isReady[task] ||
        allotment[task] > this.instance.room(task, free, freeMemory) ||
        this.isDue?.(task, time) === false
      ) {
        break;
      }
      starts.push({ task, processors: allotment[task] });
      free -= allotment[task];
      freeMemory -= this.instance.memory(task, allotment[task]);
    }
    return starts;
  }
}
