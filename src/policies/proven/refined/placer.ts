import { Capacity } from "../../../model/capacity.js";
import type { Adjacency } from "../../../model/graph.js";
import type { Instance } from "../../../model/instance.js";
import type { TimeCache } from "../../../model/time-cache.js";

/** When, and on how many processors, each task runs. A task of zero time has 0. */
export class Placement {
  readonly size: Int32Array;
  readonly start: Float64Array;
  readonly finish: Float64Array;
  makespan = 0;

  constructor(tasks: number) {
    this.size = new Int32Array(tasks);
    this.start = new Float64Array(tasks);
    this.finish = new Float64Array(tasks);
  }

  /** For the tasks at these positions of `order`. */
  copy(other: Placement, order: Int32Array, from: number, to: number): void {
    for (let position = from; position < to; position++) {
      const task = order[position];
      this.size[task] = other.size[task];
      this.start[task] = other.start[task];
      this.finish[task] = other.finish[task];
    }
    this.makespan = other.makespan;
  }
}

/** The machine, after some tasks of a placement have started. */
export class Front {
  makespan = 0;
  /** In the present direction of time, releases come before tasks or after them. */
  heads?: Float64Array;
  tails?: Float64Array;
  private now = 0;
  private readonly free: Capacity;
  /** What would be free at a later completion. */
  private readonly later: Capacity;
  /** The running tasks, with the first to end last. */
  private readonly running: Int32Array;
  private count = 0;

  constructor(
    private readonly instance: Instance,
    private readonly times: TimeCache,
    private readonly placement: Placement,
  ) {
    this.free = new Capacity(instance);
    this.later = new Capacity(instance);
    this.running = new Int32Array(Math.min(instance.size, instance.processors) + 1);
  }

  clear(): void {
    this.now = 0;
    this.makespan = 0;
    this.count = 0;
    this.free.reset();
  }

  /** The two placements must agree on the tasks that have started. */
  copy(other: Front): void {
    this.now = other.now;
    this.makespan = other.makespan;
    this.count = other.count;
    this.free.copyFrom(other.free);
    for (let i = 0; i < other.count; i++) this.running[i] = other.running[i];
  }

  /** The processors that are free at `time`, or if those are no more than `least`, at the next completion. */
  offerAbove(time: number, least: number): number {
    const { running } = this;
    const { finish, size } = this.placement;
    let offer = this.free.processors;
    for (let i = this.count - 1; i >= 0 && (finish[running[i]] <= time || offer <= least); i--) {
      offer += size[running[i]];
    }
    return offer;
  }

  /** Starts a task as it is placed already. */
  pass(task: number): void {
    if (this.placement.size[task] > 0) this.advanceToStartOf(task);
    this.add(task);
  }

  /** Starts a task as soon as it can after those before it. */
  place(task: number, wanted: number, { start: firstEdge, tasks: before }: Adjacency): void {
    const { start, finish, size } = this.placement;
    let ready = this.heads ? this.heads[task] : 0;
    for (let edge = firstEdge[task]; edge < firstEdge[task + 1]; edge++) {
      if (finish[before[edge]] > ready) ready = finish[before[edge]];
    }
    size[task] = wanted;
    if (wanted === 0) {
      start[task] = ready;
      finish[task] = ready;
    } else {
      start[task] = ready > this.now ? ready : this.now;
      this.advanceToStartOf(task);
      if (this.free.fits(task, wanted)) finish[task] = start[task] + this.times.time(task, wanted);
      else this.waitOrNarrow(task);
    }
    this.add(task);
  }

  /**
   * For a task that does not fit as it is placed. Each completion offers more processors, later. It takes fewer than it
   * wants if it then finishes sooner, which absorbs most of the upset of a change.
   */
  private waitOrNarrow(task: number): void {
    const { running, later, instance, times } = this;
    const { start, finish, size } = this.placement;
    const wanted = size[task];
    let at = start[task];
    let end = Infinity;
    later.copyFrom(this.free);
    for (let next = this.count - 1; at < end; next--) {
      const room = later.largestSize(task, wanted);
      const offered = room && instance.granted(task, room);
      const done = offered > 0 ? at + times.time(task, offered) : Infinity;
      if (done < end) {
        end = done;
        size[task] = offered;
        start[task] = at;
      }
      if (offered === wanted || next < 0) break;
      at = finish[running[next]];
      later.give(running[next], size[running[next]]);
    }
    finish[task] = end;
    this.advanceToStartOf(task);
  }

  private advanceToStartOf(task: number): void {
    const { running, free } = this;
    const { start, finish, size } = this.placement;
    const time = start[task];
    let { count } = this;
    for (; count > 0 && finish[running[count - 1]] <= time; count--) {
      free.give(running[count - 1], size[running[count - 1]]);
    }
    if (count === 0) free.reset();
    this.count = count;
    this.now = time;
  }

  private add(task: number): void {
    const { running } = this;
    const { finish, size } = this.placement;
    const end = finish[task];
    const last = this.tails ? end + this.tails[task] : end;
    if (last > this.makespan) this.makespan = last;
    if (size[task] === 0) return;
    let place = this.count;
    for (; place > 0 && finish[running[place - 1]] < end; place--) running[place] = running[place - 1];
    running[place] = task;
    this.count++;
    this.free.take(task, size[task]);
  }
}
