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

/** The machine, after some tasks have started. */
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
  private running = 0;
  private readonly tasks: Int32Array;
  private readonly ends: Float64Array;
  private readonly widths: Int32Array;

  constructor(private readonly instance: Instance) {
    const most = Math.min(instance.size, instance.processors) + 1;
    this.free = new Capacity(instance);
    this.later = new Capacity(instance);
    this.tasks = new Int32Array(most);
    this.ends = new Float64Array(most);
    this.widths = new Int32Array(most);
  }

  clear(): void {
    this.now = 0;
    this.makespan = 0;
    this.running = 0;
    this.free.reset();
  }

  copy(other: Front): void {
    this.now = other.now;
    this.makespan = other.makespan;
    this.running = other.running;
    this.free.copyFrom(other.free);
    for (let i = 0; i < other.running; i++) {
      this.tasks[i] = other.tasks[i];
      this.ends[i] = other.ends[i];
      this.widths[i] = other.widths[i];
    }
  }

  /** The processors that are free at `time`, or if those are no more than `size`, at the next completion. */
  offerAbove(time: number, size: number): number {
    let offer = this.free.processors;
    for (let i = this.running - 1; i >= 0 && (this.ends[i] <= time || offer <= size); i--) offer += this.widths[i];
    return offer;
  }

  add(task: number, start: number, end: number, width: number): void {
    const { tasks, ends, widths } = this;
    if (this.tails) this.makespan = Math.max(this.makespan, end + this.tails[task]);
    if (end > this.makespan) this.makespan = end;
    if (width === 0) return;
    this.advance(start);
    let place = this.running;
    for (; place > 0 && ends[place - 1] < end; place--) {
      tasks[place] = tasks[place - 1];
      ends[place] = ends[place - 1];
      widths[place] = widths[place - 1];
    }
    tasks[place] = task;
    ends[place] = end;
    widths[place] = width;
    this.running++;
    this.free.take(task, width);
    this.now = start;
  }

  private advance(time: number): void {
    const { tasks, ends, widths, free } = this;
    let { running } = this;
    for (; running > 0 && ends[running - 1] <= time; running--) free.give(tasks[running - 1], widths[running - 1]);
    if (running === 0) free.reset();
    this.running = running;
  }

  /**
   * Starts a task as soon as it can after those before it. It takes fewer processors than it wants if it then finishes
   * sooner, which absorbs most of the upset of a change.
   */
  place(
    task: number,
    wanted: number,
    { start: firstEdge, tasks: before }: Adjacency,
    times: TimeCache,
    into: Placement,
  ): void {
    const { tasks, ends, widths, later, instance } = this;
    const { finish } = into;
    let start = this.heads ? this.heads[task] : 0;
    for (let edge = firstEdge[task]; edge < firstEdge[task + 1]; edge++) {
      if (finish[before[edge]] > start) start = finish[before[edge]];
    }
    let end = start;
    let width = 0;
    if (wanted > 0) {
      let at = start > this.now ? start : this.now;
      this.advance(at);
      end = Infinity;
      let free = this.free;
      // Each completion offers more processors, later.
      for (let next = this.running - 1; at < end; next--) {
        const room = free.largestSize(task, wanted);
        const offered = room && instance.granted(task, room);
        const done = offered > 0 ? at + times.time(task, offered) : Infinity;
        if (done < end) {
          end = done;
          width = offered;
          start = at;
        }
        if (offered === wanted || next < 0) break;
        at = ends[next];
        if (free !== later) later.copyFrom(free);
        free = later;
        free.give(tasks[next], widths[next]);
      }
    }
    this.add(task, start, end, width);
    into.start[task] = start;
    finish[task] = end;
    into.size[task] = width;
  }
}
