import type { Graph } from "../../../model/graph.js";
import type { Instance } from "../../../model/instance.js";

/** Times are remembered while there are no more of them than this. */
const LARGEST_TABLE = 1 << 21;

/** An order of all tasks with a wanted size for each, and the schedule that they give. A task of zero time wants 0. */
export class Placement {
  readonly order: Int32Array;
  readonly wanted: Int32Array;
  readonly size: Int32Array;
  readonly start: Float64Array;
  readonly finish: Float64Array;
  makespan = 0;
  work = 0;

  constructor(tasks: number) {
    this.order = new Int32Array(tasks);
    this.wanted = new Int32Array(tasks);
    this.size = new Int32Array(tasks);
    this.start = new Float64Array(tasks);
    this.finish = new Float64Array(tasks);
  }

  copyFrom(other: Placement): void {
    this.order.set(other.order);
    this.wanted.set(other.wanted);
    this.size.set(other.size);
    this.start.set(other.start);
    this.finish.set(other.finish);
    this.makespan = other.makespan;
    this.work = other.work;
  }
}

/**
 * Starts tasks in their order, each as soon as it can. A task takes fewer processors than it wants if it then
 * finishes sooner, which absorbs most of the upset of a change. This is the search's inner loop, so it bypasses the engine.
 */
export class Placer {
  private readonly table: Float64Array | undefined;
  /** The running tasks, with the first to end last. */
  private readonly ends: Float64Array;
  private readonly widths: Int32Array;

  constructor(private readonly instance: Instance) {
    const { size, processors } = instance;
    this.ends = new Float64Array(size);
    this.widths = new Int32Array(size);
    if (size * processors <= LARGEST_TABLE) this.table = new Float64Array(size * processors);
  }

  /** Places the tasks from position `from` on, and keeps those before it as they are. */
  place(graph: Graph, placement: Placement, from: number): void {
    const { order, wanted, size, start, finish } = placement;
    const { start: firstEdge, tasks: before } = graph.incoming;
    const { ends, widths } = this;
    let now = from > 0 ? start[order[from - 1]] : 0;
    let free = this.instance.processors;
    let running = 0;
    let makespan = 0;
    let work = 0;
    for (let position = 0; position < order.length; position++) {
      const task = order[position];
      if (position >= from) {
        let end = 0;
        for (let edge = firstEdge[task]; edge < firstEdge[task + 1]; edge++) {
          if (finish[before[edge]] > end) end = finish[before[edge]];
        }
        let width = wanted[task];
        if (width > 0) {
          if (end > now) now = end;
          while (running > 0 && ends[running - 1] <= now) free += widths[--running];
          end = Infinity;
          // Each completion offers more processors, later.
          for (let at = now, idle = free, left = running; ; at = ends[--left], idle += widths[left]) {
            const offered = idle < wanted[task] ? idle : wanted[task];
            const done = offered > 0 ? at + this.time(task, offered) : Infinity;
            if (done < end) {
              end = done;
              width = offered;
              now = at;
              free = idle;
              running = left;
            }
            if (offered === wanted[task]) break;
          }
        }
        start[task] = now;
        finish[task] = end;
        size[task] = width;
      }
      const end = finish[task];
      work += size[task] * (end - start[task]);
      if (end > makespan) makespan = end;
      if (end <= now || size[task] === 0) continue;
      let slot = running++;
      for (; slot > 0 && ends[slot - 1] < end; slot--) {
        ends[slot] = ends[slot - 1];
        widths[slot] = widths[slot - 1];
      }
      ends[slot] = end;
      widths[slot] = size[task];
      free -= size[task];
    }
    placement.makespan = makespan;
    placement.work = work;
  }

  private time(task: number, size: number): number {
    const { table, instance } = this;
    if (!table) return instance.time(task, size);
    return (table[task * instance.processors + size - 1] ||= instance.time(task, size));
  }
}
