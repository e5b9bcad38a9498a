// The one event loop. Checked runs, the trial runs of searches, and users who drive a run themselves all step this.
import { empty } from "../base/arrays.js";
import { CheckError, plural } from "../base/errors.js";
import { slabInts } from "../base/slab.js";
import { ROUNDING } from "../base/tolerance.js";
import { Capacity } from "../model/capacity.js";
import { allot, type Instance } from "../model/instance.js";
import type { Schedule } from "../model/schedule.js";
import { EventQueue } from "./event-queue.js";
import { PieceLog } from "./piece-log.js";
import { Progress } from "./progress.js";
import { Referee } from "./referee.js";
import type { EngineEvent, Start } from "./scheduler.js";
import { TaskState } from "./task-state.js";

const { Blocked, Unreleased, Ready, Running, Paused, Finished } = TaskState;

/** Where the times of tasks come from. */
type Times = Pick<Instance, "time">;

export interface SimulationOptions {
  /** Whether tasks that have started may be given another size. Default false. */
  readonly resizes?: boolean;
  /** A faster way to the instance's times, which a search may have at hand. */
  readonly times?: Times;
}

/** The clock, the machine and the state of every task. */
export class Simulation {
  /** Counted from the origin. */
  time = 0;
  unfinished = 0;
  /** The wake-ups since a task last finished or was released. */
  wakes = 0;
  private unreleased = 0;
  /** The tasks that are running or paused. */
  private holders = 0;
  private readonly free: Capacity;
  private readonly states: Int32Array;
  /** By task: its predecessors that have not finished. */
  private readonly waitingFor: Int32Array;
  /** The finishes of running tasks, and the releases of unreleased ones. */
  private readonly queue: EventQueue;
  /** Only a run that resizes needs to know how much of a task is left. */
  private readonly progress?: Progress;
  /** By task: the failures that are still to come. */
  private readonly failures?: Int32Array;
  private readonly log: PieceLog;

  /** What the last step has brought. */
  private readonly ready: number[] = [];
  private readonly finished: number[] = [];
  private readonly failed: number[] = [];
  private readonly released: number[] = [];
  private readonly shown: EngineEvent & { time: number };

  private readonly referee: Referee;
  private readonly resizes: boolean;
  private readonly times: Times;
  private readonly releases?: Float64Array;
  /** By task: the size on which it takes no time, or 0 if there is none. */
  private readonly instantSizes: Int32Array;

  constructor(
    readonly instance: Instance,
    private readonly options: SimulationOptions = {},
  ) {
    this.resizes = options.resizes ?? false;
    this.times = options.times ?? instance;
    this.releases = instance.clock.releases ?? instance.releases;
    this.instantSizes = allot(instance, (task) => instance.instantSize(task) ?? 0);
    this.free = new Capacity(instance);
    this.states = slabInts(instance.size);
    this.waitingFor = slabInts(instance.size);
    this.queue = new EventQueue(instance.size);
    this.progress = this.resizes ? new Progress(instance) : undefined;
    this.failures = instance.failures?.slice();
    this.log = new PieceLog(instance.size, this.resizes || this.failures !== undefined);
    this.referee = new Referee(instance, this.resizes, this.states, this.log);
    this.shown = {
      time: 0,
      free: new Capacity(instance),
      ready: this.ready,
      finished: this.finished,
      failed: this.failed,
    };
    this.reset();
  }

  get isDone(): boolean {
    return this.unfinished === 0;
  }

  /** What there is to decide on. It is one object throughout, and counting on its `free` changes nothing here. */
  event(): EngineEvent {
    const { shown } = this;
    shown.time = this.time;
    shown.free.copyFrom(this.free);
    return shown;
  }

  /** Goes back to the beginning, in the arrays that it has. */
  reset(): void {
    const { instance, waitingFor } = this;
    this.time = instance.clock.start;
    this.unfinished = instance.size;
    this.wakes = 0;
    this.unreleased = 0;
    this.holders = 0;
    this.free.reset();
    this.states.fill(Blocked);
    this.queue.clear();
    this.progress?.reset();
    this.failures?.set(instance.failures!);
    this.log.reset();
    this.clearNews();
    const { start } = instance.graph.incoming;
    for (let task = 0; task < waitingFor.length; task++) {
      waitingFor[task] = start[task + 1] - start[task];
      if (waitingFor[task] === 0) this.unblock(task);
    }
    this.unblockSuccessors();
  }

  clone(): Simulation {
    const copy = new Simulation(this.instance, this.options);
    copy.time = this.time;
    copy.unfinished = this.unfinished;
    copy.wakes = this.wakes;
    copy.unreleased = this.unreleased;
    copy.holders = this.holders;
    copy.free.copyFrom(this.free);
    copy.states.set(this.states);
    copy.waitingFor.set(this.waitingFor);
    copy.queue.copyFrom(this.queue);
    copy.progress?.copyFrom(this.progress!);
    copy.failures?.set(this.failures!);
    copy.log.copyFrom(this.log);
    copy.clearNews();
    for (const task of this.ready) copy.ready.push(task);
    for (const task of this.finished) copy.finished.push(task);
    for (const task of this.failed) copy.failed.push(task);
    return copy;
  }

  /**
   * Carries out a decision, and moves on to the next completions or releases, or to `wakeAt` if that comes first by
   * more than `lag`. If the decision is illegal, or leaves nothing to wait for, it throws and changes nothing.
   */
  step(decision: readonly Start[], wakeAt = Infinity, lag = 0): void {
    const changes = this.resizes ? this.shrinkingFirst(decision) : decision;
    const alarm = wakeAt > this.time ? wakeAt : Infinity;
    const { referee } = this;
    referee.vet(changes, this.free, this.time);
    const isIdle = referee.free.processors === this.instance.processors;
    if (isIdle && this.unreleased === 0 && alarm === Infinity) throw this.stall();

    for (let index = 0; index < changes.length; index++) {
      const { task, processors } = changes[index];
      if (this.states[task] === Ready && processors > 0) this.start(task, processors);
      else this.resize(task, processors);
    }
    this.advance(alarm, lag);
  }

  /** Once it is done. It is valid until the next reset. */
  schedule(): Schedule {
    return { tasks: this.instance.size, pieces: this.log.all(), makespan: this.time, resizes: this.resizes };
  }

  /** Shrinking comes first, to make room for the rest. */
  private shrinkingFirst(changes: readonly Start[]): Start[] {
    const shrinks = ({ task, processors }: Start): boolean => processors < this.progress!.sizes[task];
    return [...changes.filter(shrinks), ...changes.filter((change) => !shrinks(change))];
  }

  private stall(): CheckError {
    const now = this.instance.clock.reading(this.time);
    return new CheckError(`it stalls at time ${now}, with nothing running and ${plural(this.unfinished, "task")} left`);
  }

  private start(task: number, size: number): void {
    this.holders++;
    this.free.take(task, size);
    this.progress?.change(task, size, this.time);
    this.run(task, size, this.time + this.times.time(task, size));
  }

  private resize(task: number, size: number): void {
    const progress = this.progress!;
    if (size === progress.sizes[task]) return;
    const lastSize = this.log.lastSize(task);
    if (this.states[task] === Running) {
      this.log.cutShort(task, this.time);
      this.free.pause(lastSize);
    }
    progress.change(task, size, this.time);
    if (size > 0) {
      this.free.resume(task, lastSize, size);
      this.run(task, size, progress.timeAt(task, 0));
    } else {
      this.states[task] = Paused;
      this.queue.cancel(task);
    }
  }

  private run(task: number, size: number, finish: number): void {
    this.states[task] = Running;
    this.log.open(task, size, this.time, finish);
    this.queue.set(task, finish);
  }

  /**
   * Completions and releases that differ only by rounding are one instant. It is the last of them, so no task ever
   * starts early and the validator needs no tolerance.
   */
  private advance(alarm: number, lag: number): void {
    const { queue, released } = this;
    const next = queue.nextTime();
    // Before the origin no task has run, so there is no rounding to forgive.
    const rounding = next > 0 ? ROUNDING : 0;
    this.clearNews();
    // The finish of a resized task is itself a rounded sum, so an alarm that is set for it must not ring first.
    if (alarm + lag < (this.resizes ? next * (1 - rounding) : next)) {
      this.time = alarm;
      this.wakes++;
      return;
    }
    this.wakes = 0;
    const last = next * (1 + rounding);
    for (let time = next; time <= last; time = queue.nextTime()) {
      const task = queue.pop();
      this.time = time;
      if (this.states[task] === Running) this.endAttempt(task);
      else released.push(task);
    }
    if (this.finished.length > 1) sortRising(this.finished);
    if (this.failed.length > 1) sortRising(this.failed);
    if (released.length > 0) this.release();
    this.unblockSuccessors();
  }

  private endAttempt(task: number): void {
    this.holders--;
    if (this.holders > 0) this.free.give(task, this.log.lastSize(task));
    else this.free.reset();
    if (this.fails(task)) {
      this.progress?.forget(task);
      this.failed.push(task);
      this.makeReady(task);
    } else {
      this.states[task] = Finished;
      this.finished.push(task);
    }
  }

  /** Whether the attempt that has just ended is a failure. If so, it is counted. */
  private fails(task: number): boolean {
    if (this.failures === undefined || this.failures[task] === 0) return false;
    this.failures[task]--;
    this.log.markFailed(task);
    return true;
  }

  private release(): void {
    this.unreleased -= this.released.length;
    for (const task of this.released) this.makeReady(task);
    empty(this.released);
  }

  /** `finished` grows on the way, as tasks of zero time pass through. */
  private unblockSuccessors(): void {
    const { finished, waitingFor } = this;
    const { start, tasks } = this.instance.graph.outgoing;
    for (let index = 0; index < finished.length; index++) {
      const end = start[finished[index] + 1];
      for (let edge = start[finished[index]]; edge < end; edge++) {
        const successor = tasks[edge];
        waitingFor[successor]--;
        if (waitingFor[successor] === 0) this.unblock(successor);
      }
    }
    this.unfinished -= finished.length;
    if (this.ready.length > 1) sortRising(this.ready);
  }

  private unblock(task: number): void {
    if (this.releases === undefined || this.releases[task] <= this.time) return this.makeReady(task);
    this.states[task] = Unreleased;
    this.unreleased++;
    this.queue.set(task, this.releases[task]);
  }

  /** A task of zero time holds nothing, so it finishes as soon as it is ready, however many attempts that takes. */
  private makeReady(task: number): void {
    const size = this.instantSizes[task];
    if (size === 0) {
      this.states[task] = Ready;
      this.ready.push(task);
    } else {
      this.states[task] = Finished;
      do this.log.open(task, size, this.time, this.time);
      while (this.fails(task));
      this.finished.push(task);
    }
  }

  private clearNews(): void {
    empty(this.ready);
    empty(this.finished);
    empty(this.failed);
  }
}

/** Most of these lists are in order as they come, and sort() is slow to find that out. */
function sortRising(list: number[]): void {
  for (let index = 1; index < list.length; index++) {
    if (list[index - 1] > list[index]) {
      list.sort((a, b) => a - b);
      return;
    }
  }
}
