import { CheckError, quote } from "../base/errors.js";
import { ROUNDING } from "../base/tolerance.js";
import { nameOf, type Instance } from "../model/instance.js";
import type { Schedule } from "../model/schedule.js";
import { describeSizes } from "../model/size-rule.js";
import { EventQueue } from "./event-queue.js";
import type { EngineEvent, Start } from "./scheduler.js";
import { Progress, SegmentLog } from "./progress.js";

/** Wake-ups in a row, with no task finishing: so many, and ten for each task. */
const MOST_WAKES = 10_000;
/** In place of a count of predecessors. */
const FINISHED = -1;

/** The clock, the processors and the state of every task. It refuses an illegal start. */
export class Machine {
  time: number;
  unfinished: number;
  private free: number;
  private readonly waitingFor: Int32Array;
  private readonly starts: Float64Array;
  private readonly finishes: Float64Array;
  /** 0 until a task starts. A paused task keeps its last, for its memory. */
  private readonly sizes: Int32Array;
  private readonly running: EventQueue;
  /** The tasks that wait only for their release. */
  private readonly early: EventQueue;
  private readonly releases?: Float64Array;
  private freeMemory: number;

  private wakes = 0;
  private paused = 0;
  /** Only under a policy that resizes. */
  private readonly resizing?: { progress: Progress; log: SegmentLog; namedAt: Float64Array };
  private decisions = 0;

  constructor(
    private readonly instance: Instance,
    resizes = false,
  ) {
    if (resizes) {
      const { size } = instance;
      this.resizing = {
        progress: new Progress(instance),
        log: new SegmentLog(size),
        namedAt: new Float64Array(size),
      };
    }
    this.time = instance.clock.start;
    this.releases = instance.clock.releases ?? instance.releases;
    this.unfinished = instance.size;
    this.free = instance.processors;
    this.waitingFor = instance.graph.inDegrees();
    this.starts = new Float64Array(instance.size);
    this.finishes = new Float64Array(instance.size);
    this.sizes = new Int32Array(instance.size);
    this.running = new EventQueue(this.finishes);
    this.early = new EventQueue(this.releases ?? this.starts);
    this.freeMemory = instance.memoryLimit;
  }

  /** The time on the user's clock, for messages. */
  get reading(): number {
    return this.instance.clock.reading(this.time);
  }

  begin(): EngineEvent {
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
  advance(wakeAt = Infinity, lag = 0): EngineEvent | undefined {
    const { instance, running, early, releases } = this;
    const time = releases ? Math.min(running.nextTime(), early.nextTime()) : running.nextTime();
    // Before the origin no task has run, so there is no rounding to forgive.
    const rounding = time > 0 ? ROUNDING : 0;
    if (wakeAt > this.time && wakeAt + lag < time * (this.resizing ? 1 - rounding : 1)) {
      if (++this.wakes > MOST_WAKES + 10 * instance.size) {
        throw new CheckError(
          `it has woken ${this.wakes - 1} times in a row, up to time ${this.reading}, and no task has finished`,
        );
      }
      this.time = wakeAt;
      return this.settle([], []);
    }
    if (time === Infinity) return undefined;
    this.wakes = 0;
    const [finished, ready] = [running.popUntil(time * (1 + rounding)), [] as number[]];
    this.time = finished.length > 0 ? this.finishes[finished[finished.length - 1]] : time;
    if (this.time > time) finished.sort((a, b) => a - b);
    for (const task of finished) {
      this.free += this.sizes[task];
      this.waitingFor[task] = FINISHED;
    }
    if (instance.memoryLimit < Infinity) {
      for (const task of finished) this.freeMemory += instance.memory(task, this.sizes[task]);
      // Rounding errors end here.
      if (this.free === instance.processors && this.paused === 0) this.freeMemory = instance.memoryLimit;
    }
    if (releases) {
      const released = early.popUntil(time * (1 + rounding));
      for (const task of released) this.time = Math.max(this.time, releases[task]);
      for (const task of released) this.release(task, ready, finished);
    }
    return this.settle(ready, finished);
  }

  /** Whatever shrinks does so first, and makes room for the rest. */
  apply(starts: readonly Start[]): void {
    const held = this.resizing?.progress.sizes;
    this.decisions++;
    const growing = held
      ? starts.filter((start) => !(start.processors < held[start.task]) || void this.start(start))
      : starts;
    for (const start of growing) this.start(start);
  }

  schedule(): Schedule {
    const { starts: start, finishes: finish, resizing } = this;
    const pieces = resizing?.log.close(finish) ?? {
      task: this.sizes.map((_, task) => task),
      start,
      finish,
      size: this.sizes,
    };
    return { tasks: start.length, pieces, makespan: this.time, resizes: resizing !== undefined };
  }

  private start({ task, processors }: Start): void {
    const { instance, resizing } = this;
    const held = resizing?.progress.sizes[task] ?? 0;
    const fault = this.faultOf(task, processors, held);
    if (fault) {
      const name = Number.isInteger(task) && task in instance.ids ? quote(nameOf(instance, task)) : String(task);
      throw new CheckError(
        `at time ${this.reading} it ${resizing && this.sizes[task] > 0 ? "resizes" : "starts"} task ${name} ${fault}`,
      );
    }
    if (resizing) resizing.namedAt[task] = this.decisions;
    if (processors === held) return;
    if (processors === 0) this.paused++;
    else {
      if (held === 0 && this.sizes[task] > 0) this.paused--;
      this.freeMemory -= this.moreMemory(task, processors);
    }
    this.free -= processors - held;
    this.record(task, processors);
    if (processors > 0) this.running.add(task);
  }

  private moreMemory(task: number, processors: number): number {
    const { instance, sizes } = this;
    return instance.memory(task, processors) - (sizes[task] > 0 ? instance.memory(task, sizes[task]) : 0);
  }

  private faultOf(task: number, processors: number, held: number): string | undefined {
    if (!Number.isInteger(task) || task < 0 || task >= this.instance.size) return "which is not a task's number";
    if (this.resizing ? this.resizing.namedAt[task] === this.decisions : this.sizes[task] > 0) return "a second time";
    if (this.waitingFor[task] === FINISHED) return "after it has finished";
    if (this.waitingFor[task] > 0) return "early, before its predecessors have finished";
    if (processors === 0 && this.resizing) return undefined;
    if (!Number.isInteger(processors) || processors < 1) return `on ${processors} processors`;
    if (processors - held > this.free) {
      return `on ${processors} processors, which overbooks the ${this.free + held} that are free`;
    }
    return this.instance.limits && this.limitFault(task, processors);
  }

  private limitFault(task: number, processors: number): string | undefined {
    const { instance, freeMemory } = this;
    const [set, memory] = [instance.allowed?.[task], this.moreMemory(task, processors)];
    if (this.isEarly(task)) return `before its release at ${instance.clock.reading(this.releases![task])}`;
    if (memory > freeMemory + 2 * instance.memorySlack) {
      return `with ${memory} MiB of memory, which overbooks the ${freeMemory} that are free`;
    }
    return set && !set.has(processors)
      ? `on ${processors} processors, and its allowed sizes are ${describeSizes(set)}`
      : undefined;
  }

  private isEarly(task: number): boolean {
    return this.releases !== undefined && this.releases[task] > this.time;
  }

  private record(task: number, processors: number): void {
    const { resizing, time } = this;
    if (this.sizes[task] === 0) this.starts[task] = time;
    if (resizing) {
      resizing.progress.change(task, processors, time);
      resizing.log.change(task, processors, time);
    }
    this.sizes[task] = processors || this.sizes[task];
    this.finishes[task] = resizing ? resizing.progress.timeAt(task, 0) : time + this.instance.time(task, processors);
  }

  /** A task of zero time holds no processor, so it finishes as soon as it is ready. */
  private release(task: number, ready: number[], finished: number[]): void {
    if (this.isEarly(task)) return this.early.add(task);
    const size = this.instance.instantSize(task);
    if (size === undefined) ready.push(task);
    else {
      this.record(task, size);
      this.waitingFor[task] = FINISHED;
      finished.push(task);
    }
  }

  /** Releases the successors of `finished`, a list that grows as tasks of zero time pass through. */
  private settle(ready: number[], finished: number[]): EngineEvent {
    const { start, tasks } = this.instance.graph.outgoing;
    for (let i = 0; i < finished.length; i++) {
      for (let edge = start[finished[i]]; edge < start[finished[i] + 1]; edge++) {
        if (--this.waitingFor[tasks[edge]] === 0) this.release(tasks[edge], ready, finished);
      }
    }
    this.unfinished -= finished.length;
    if ((finished.length > 1 || this.releases) && ready.length > 1) ready.sort((a, b) => a - b);
    return { time: this.time, free: this.free, freeMemory: this.freeMemory, ready, finished };
  }
}
