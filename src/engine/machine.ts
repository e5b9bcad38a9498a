import { CheckError, quote } from "../base/errors.js";
import { ROUNDING } from "../base/tolerance.js";
import { nameOf, type Instance } from "../model/instance.js";
import type { Schedule } from "../model/schedule.js";
import { describeSizes } from "../model/size-rule.js";
import { EventQueue } from "./event-queue.js";
import type { SchedulingEvent, Start } from "./policy.js";

/** The clock, the processors and the state of every task. It refuses an illegal start. */
export class Machine {
  time = 0;
  unfinished: number;
  private free: number;
  private readonly waitingFor: Int32Array;
  private readonly starts: Float64Array;
  private readonly finishes: Float64Array;
  /** 0 until a task starts. */
  private readonly sizes: Int32Array;
  private readonly running: EventQueue;
  /** The tasks that wait only for their release. */
  private readonly early: EventQueue;
  private freeMemory: number;

  constructor(private readonly instance: Instance) {
    this.unfinished = instance.size;
    this.free = instance.processors;
    this.waitingFor = instance.graph.inDegrees();
    this.starts = new Float64Array(instance.size);
    this.finishes = new Float64Array(instance.size);
    this.sizes = new Int32Array(instance.size);
    this.running = new EventQueue(this.finishes);
    this.early = new EventQueue(instance.releases ?? this.starts);
    this.freeMemory = instance.memoryLimit;
  }

  begin(): SchedulingEvent {
    const ready: number[] = [];
    const finished: number[] = [];
    for (let task = 0; task < this.instance.size; task++) {
      if (this.waitingFor[task] === 0) this.release(task, ready, finished);
    }
    return this.settle(ready, finished);
  }

  /**
   * Moves to the next completions or releases, or to `wakeAt`; undefined if there are none. Those that differ only by rounding
   * are one instant. It is the last of them, so no task ever starts early and the validator needs no tolerance.
   */
  advance(wakeAt = Infinity): SchedulingEvent | undefined {
    const { instance, running, early } = this;
    const time = instance.releases ? Math.min(running.nextTime(), early.nextTime()) : running.nextTime();
    if (wakeAt > this.time && wakeAt < time) {
      this.time = wakeAt;
      return this.settle([], []);
    }
    if (time === Infinity) return undefined;
    const [finished, ready] = [running.popUntil(time * (1 + ROUNDING)), [] as number[]];
    this.time = finished.length > 0 ? this.finishes[finished[finished.length - 1]] : time;
    if (this.time > time) finished.sort((a, b) => a - b);
    for (const task of finished) this.free += this.sizes[task];
    if (instance.memoryLimit < Infinity) {
      for (const task of finished) this.freeMemory += instance.memory(task, this.sizes[task]);
      // Rounding errors end here.
      if (this.free === instance.processors) this.freeMemory = instance.memoryLimit;
    }
    if (instance.releases) {
      const released = early.popUntil(time * (1 + ROUNDING));
      for (const task of released) this.time = Math.max(this.time, instance.releases[task]);
      for (const task of released) this.release(task, ready, finished);
    }
    return this.settle(ready, finished);
  }

  start({ task, processors }: Start): void {
    const fault = this.faultOf(task, processors);
    if (fault) {
      const name =
        Number.isInteger(task) && task in this.instance.ids ? quote(nameOf(this.instance, task)) : String(task);
      throw new CheckError(`at time ${this.time} it starts task ${name} ${fault}`);
    }
    this.record(task, processors);
    this.free -= processors;
    this.freeMemory -= this.instance.memory(task, processors);
    this.running.add(task);
  }

  schedule(): Schedule {
    return { start: this.starts, finish: this.finishes, processors: this.sizes, makespan: this.time };
  }

  private faultOf(task: number, processors: number): string | undefined {
    if (!Number.isInteger(task) || task < 0 || task >= this.instance.size) return "which is not a task's number";
    if (this.sizes[task] > 0) return "a second time";
    if (this.waitingFor[task] > 0) return "early, before its predecessors have finished";
    if (!Number.isInteger(processors) || processors < 1) return `on ${processors} processors`;
    if (processors > this.free) return `on ${processors} processors, which overbooks the ${this.free} that are free`;
    return this.instance.limits && this.limitFault(task, processors);
  }

  private limitFault(task: number, processors: number): string | undefined {
    const { instance, freeMemory } = this;
    const [set, memory] = [instance.allowed?.[task], instance.memory(task, processors)];
    if (instance.release(task) > this.time) return `before its release at ${instance.release(task)}`;
    if (memory > freeMemory + 2 * instance.memorySlack)
      return `with ${memory} MiB of memory, which overbooks the ${freeMemory} that are free`;
    return set && !set.has(processors)
      ? `on ${processors} processors, and its allowed sizes are ${describeSizes(set)}`
      : undefined;
  }

  private record(task: number, processors: number): void {
    this.sizes[task] = processors;
    this.starts[task] = this.time;
    this.finishes[task] = this.time + this.instance.time(task, processors);
  }

  /** A task of zero time holds no processor, so it finishes as soon as it is ready. */
  private release(task: number, ready: number[], finished: number[]): void {
    if (this.instance.release(task) > this.time) return this.early.add(task);
    const size = this.instance.instantSize(task);
    if (size === undefined) ready.push(task);
    else {
      this.record(task, size);
      finished.push(task);
    }
  }

  /** Releases the successors of `finished`, a list that grows as tasks of zero time pass through. */
  private settle(ready: number[], finished: number[]): SchedulingEvent {
    const { start, tasks } = this.instance.graph.outgoing;
    for (let i = 0; i < finished.length; i++) {
      for (let edge = start[finished[i]]; edge < start[finished[i] + 1]; edge++) {
        if (--this.waitingFor[tasks[edge]] === 0) this.release(tasks[edge], ready, finished);
      }
    }
    this.unfinished -= finished.length;
    if ((finished.length > 1 || this.instance.releases) && ready.length > 1) ready.sort((a, b) => a - b);
    return { time: this.time, free: this.free, freeMemory: this.freeMemory, ready, finished };
  }
}
