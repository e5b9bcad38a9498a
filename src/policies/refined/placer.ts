import type { Graph } from "../../model/graph.js";
import type { Instance } from "../../model/instance.js";

export const R = {
  ALPHA: 0.3,
  T0: 0.02,
  T1: 0.001,
  SHRINK: 1,
  PM: 0.45,
  PP: 0.15,
  FLIPS: 60,
  REACH: 20,
  GROW: 0,
  BETA: 0,
  START: 1,
  FL: 0.6,
};

/** Above this many entries, times are computed on demand. */
const LARGEST_TABLE = 1 << 21;

/** Turns an order and wanted sizes into a schedule, quickly and from any position on. */
export class Placer {
  readonly start: Float64Array;
  readonly finish: Float64Array;
  readonly size: Int32Array;
  work = 0;
  area = 0;
  private readonly table: Float64Array | undefined;
  private readonly ends: Float64Array;
  private readonly widths: Int32Array;

  constructor(private readonly instance: Instance) {
    const { size, processors } = instance;
    this.start = new Float64Array(size);
    this.finish = new Float64Array(size);
    this.size = new Int32Array(size);
    this.ends = new Float64Array(size + 1);
    this.widths = new Int32Array(size + 1);
    if (size * processors <= LARGEST_TABLE) this.table = new Float64Array(size * processors);
  }

  time(task: number, size: number): number {
    const { table, instance } = this;
    if (!table) return instance.time(task, size);
    const at = task * instance.processors + size - 1;
    return table[at] || (table[at] = instance.time(task, size));
  }

  place(graph: Graph, order: Int32Array, wanted: Int32Array, from: number, giveUp: number): number {
    const { start, finish, size, ends, widths } = this;
    const { start: first, tasks: before } = graph.incoming;
    const { SHRINK, GROW, ALPHA } = R;
    const m = this.instance.processors;
    let now = from > 0 ? start[order[from - 1]] : 0;
    let free = m;
    let running = 0;
    let makespan = 0;
    let work = 0;
    let area = 0;
    for (let i = 0; i < order.length; i++) {
      const task = order[i];
      if (i >= from) {
        for (let edge = first[task]; edge < first[task + 1]; edge++)
          if (finish[before[edge]] > now) now = finish[before[edge]];
        while (running > 0 && ends[running - 1] <= now) free += widths[--running];
        let width = wanted[task];
        let end = Infinity;
        if (free < width) {
          let [at, idle, left] = [now, free, running];
          let narrow = 0,
            narrowAt = 0,
            narrowLeft = 0;
          while (idle < width) {
            if (SHRINK && idle > 0) {
              const early = at + this.time(task, idle);
              if (early < end) {
                end = early;
                narrow = idle;
                narrowAt = at;
                narrowLeft = left;
              }
            }
            at = ends[--left];
            idle += widths[left];
          }
          const late = at + this.time(task, width);
          if (late < end) {
            end = late;
            now = at;
            free = idle;
            running = left;
          } else {
            now = narrowAt;
            free = width = narrow;
            running = narrowLeft;
          }
        } else {
          if (GROW && free - width <= GROW * width) width = free;
          end = now + this.time(task, width);
        }
        start[task] = now;
        finish[task] = end;
        size[task] = width;
      }
      const end = finish[task];
      work += size[task] * (end - start[task]);
      area += start[task];
      if (end > makespan) makespan = end;
      if (makespan > giveUp + ALPHA) return Infinity;
      if (end > now) {
        let slot = running++;
        for (; slot > 0 && ends[slot - 1] < end; slot--) {
          ends[slot] = ends[slot - 1];
          widths[slot] = widths[slot - 1];
        }
        ends[slot] = end;
        widths[slot] = size[task];
        free -= size[task];
      }
    }
    this.work = work / m;
    this.area = area / order.length;
    return makespan;
  }
}
