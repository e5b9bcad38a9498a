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
  freeMemory = 0;
  makespan = 0;
  /** In the present direction of time, releases come before tasks or after them. */
  heads?: Float64Array;
  tails?: Float64Array;
  /** The running tasks, with the first to end last. */
  running = 0;
  readonly ends: Float64Array;
  readonly widths: Int32Array;
  /** Only where memory can bind. */
  readonly held?: Float64Array;

  constructor(private readonly instance: Instance) {
    this.ends = new Float64Array(Math.min(instance.size, instance.processors) + 1);
    this.widths = new Int32Array(this.ends.length);
    this.held = instance.needs && this.ends.slice();
  }

  clear(): void {
    this.now = this.makespan = this.running = 0;
    this.free = this.instance.processors;
    this.freeMemory = this.instance.memoryLimit;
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
    if (!this.held) return;
    this.freeMemory = other.freeMemory;
    for (let i = 0; i < other.running; i++) this.held[i] = other.held![i];
  }

  /** The processors that are free at `time`, or if those are no more than `size`, at the next completion. */
  offerAbove(time: number, size: number): number {
    let { free, running } = this;
    while (running > 0 && (this.ends[running - 1] <= time || free <= size)) free += this.widths[--running];
    return free;
  }

  add(task: number, start: number, end: number, width: number): void {
    const { ends, widths, held } = this;
    if (this.tails) this.makespan = Math.max(this.makespan, end + this.tails[task]);
    if (end > this.makespan) this.makespan = end;
    if (width === 0) return;
    this.advance(start);
    let { running } = this;
    this.running++;
    for (; running > 0 && ends[running - 1] < end; running--) {
      ends[running] = ends[running - 1];
      widths[running] = widths[running - 1];
      if (held) held[running] = held[running - 1];
    }
    ends[running] = end;
    widths[running] = width;
    if (held) this.freeMemory -= held[running] = this.instance.memory(task, width);
    this.free -= width;
    this.now = start;
  }

  private advance(time: number): void {
    const { ends, widths, held } = this;
    let { running, free } = this;
    while (running > 0 && ends[running - 1] <= time) {
      free += widths[--running];
      if (held) this.freeMemory = running > 0 ? this.freeMemory + held[running] : this.instance.memoryLimit;
    }
    this.free = free;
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
    const { ends, widths, held, instance } = this;
    const { finish } = into;
    let end = this.heads ? this.heads[task] : 0;
    for (let edge = firstEdge[task]; edge < firstEdge[task + 1]; edge++) {
      if (finish[before[edge]] > end) end = finish[before[edge]];
    }
    let [start, width] = [end, 0];
    if (wanted > 0) {
      let at = end > this.now ? end : this.now;
      this.advance(at);
      let { free, freeMemory, running } = this;
      // Each completion offers more processors, later.
      for (end = Infinity; at < end; at = ends[--running], free += widths[running]) {
        let offered = free < wanted ? free : wanted;
        if (instance.limits) {
          const room = instance.room(task, offered, running > 0 ? freeMemory : Infinity);
          offered = room && instance.granted(task, room);
          if (held && running > 0) freeMemory += held[running - 1];
        }
        const done = offered > 0 ? at + times.time(task, offered) : Infinity;
        if (done < end) {
          end = done;
          width = offered;
          start = at;
        }
        if (offered === wanted) break;
      }
    }
    this.add(task, start, end, width);
    into.start[task] = start;
    finish[task] = end;
    into.size[task] = width;
  }
}
