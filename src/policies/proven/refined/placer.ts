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
  now = 0;
  free = 0;
  makespan = 0;
  /** The running tasks, with the first to end last. */
  running = 0;
  readonly ends: Float64Array;
  readonly widths: Int32Array;

  constructor(private readonly instance: Instance) {
    this.ends = new Float64Array(Math.min(instance.size, instance.processors) + 1);
    this.widths = new Int32Array(this.ends.length);
  }

  clear(): void {
    this.now = this.makespan = this.running = 0;
    this.free = this.instance.processors;
  }

  copy(other: Front): void {
    this.now = other.now;
    this.free = other.free;
    this.makespan = other.makespan;
    this.running = other.running;
    for (let i = 0; i < other.running; i++) {
      this.ends[i] = other.ends[i];
      this.widths[i] = other.widths[i];
    }
  }

  /** The processors that are free at `time`, or if those are no more than `size`, at the next completion. */
  offerAbove(time: number, size: number): number {
    let { free, running } = this;
    while (running > 0 && (this.ends[running - 1] <= time || free <= size)) free += this.widths[--running];
    return free;
  }

  add(start: number, end: number, width: number): void {
    const { ends, widths } = this;
    if (width === 0) return;
    let { running, free } = this;
    while (running > 0 && ends[running - 1] <= start) free += widths[--running];
    this.running = running + 1;
    for (; running > 0 && ends[running - 1] < end; running--) {
      ends[running] = ends[running - 1];
      widths[running] = widths[running - 1];
    }
    ends[running] = end;
    widths[running] = width;
    this.free = free - width;
    this.now = start;
    if (end > this.makespan) this.makespan = end;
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
    const { ends, widths } = this;
    const { finish } = into;
    let end = 0;
    for (let edge = firstEdge[task]; edge < firstEdge[task + 1]; edge++) {
      if (finish[before[edge]] > end) end = finish[before[edge]];
    }
    let [start, width] = [end, 0];
    if (wanted > 0) {
      let at = end > this.now ? end : this.now;
      let { free, running } = this;
      while (running > 0 && ends[running - 1] <= at) free += widths[--running];
      this.free = free;
      this.running = running;
      // Each completion offers more processors, later.
      for (end = Infinity; at < end; at = ends[--running], free += widths[running]) {
        const offered = free < wanted ? free : wanted;
        const done = offered > 0 ? at + times.time(task, offered) : Infinity;
        if (done < end) {
          end = done;
          width = offered;
          start = at;
        }
        if (offered === wanted) break;
      }
      this.add(start, end, width);
    }
    into.start[task] = start;
    finish[task] = end;
    into.size[task] = width;
  }
}
