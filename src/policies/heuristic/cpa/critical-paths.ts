import { largest } from "../../../base/arrays.js";
import { NONE } from "../../../base/task-heap.js";
import { isBelow, ROUNDING, SOLVER_ROUNDING } from "../../../base/tolerance.js";
import type { Graph } from "../../../model/graph.js";
import { earliestFinishes } from "../../../model/paths.js";
import type { CriticalTree } from "./critical-tree.js";

/** A window should last for about this many changes: opening one costs a few passes over the whole graph. */
const FEWEST_CHANGES = 48;
const MOST_CHANGES = 192;
/** A path that is this far from the floor to the longest is in the window, whatever the rounding. */
const WELL_INSIDE = 0.999;

/**
 * The longest path and its tasks, while durations fall one at a time. Only the tasks and edges on nearly longest
 * paths can matter for a while, so the passes go over that window alone, and only from the changed task on.
 * With a tree, which knows the length, they are put off until the tasks are asked for.
 */
export class CriticalPaths {
  length = 0;
  /** While the window is a single path: its tasks, which all stay critical, so that no pass is needed. */
  chain?: readonly number[];
  /** It must hear of each change before this does. */
  tree?: CriticalTree;
  /** The tasks that all passes have gone over. */
  effort = 0;
  private readonly reversed: Graph;
  private readonly head: Float64Array;
  private readonly tail: Float64Array;
  /** Paths up to this length may be missing from the window. */
  private floor = 0;
  private reach = 1e-3;
  private changes = 0;
  // The window, by position in topological order.
  private isFilled = false;
  private count = 0;
  /** The finishes from this position on are out of date. */
  private staleFrom = 0;
  private readonly positionOf: Int32Array;
  private readonly taskAt: Int32Array;
  private readonly firstEdge: Int32Array;
  private readonly before: Int32Array;
  private readonly time: Float64Array;
  private readonly finish: Float64Array;
  private readonly visit: Int32Array;
  private ends: number[] = [];
  private visits = 0;

  constructor(
    private readonly graph: Graph,
    private readonly durations: Float64Array,
  ) {
    const { size } = graph;
    this.reversed = graph.reversed();
    [this.head, this.tail, this.time, this.finish] = Array.from({ length: 4 }, () => new Float64Array(size));
    [this.positionOf, this.taskAt, this.firstEdge, this.visit] = Array.from(
      { length: 4 },
      () => new Int32Array(size + 1),
    );
    this.before = new Int32Array(graph.edgeCount);
    this.open();
  }

  /** Call it after shortening a critical task by `saved`, which may be negative. */
  changed(task: number, saved: number): void {
    if (saved < 0) return this.open();
    this.changes++;
    if (this.isFilled) {
      const position = this.positionOf[task];
      this.time[position] = this.durations[task];
      this.staleFrom = Math.min(this.staleFrom, position);
    }
    if (this.chain) {
      this.length -= saved;
      // Now and then the rounding errors are cleared.
      if (this.changes % this.count === 0) this.pass();
      if (isBelow(this.floor, this.length, SOLVER_ROUNDING)) return;
      this.reach = Math.min(0.5, 2 * this.reach);
      return this.open();
    }
    if (this.tree) this.length = this.tree.length;
    else this.pass();
    if (this.changes === MOST_CHANGES) this.reach /= 2;
    else if (isBelow(this.floor, this.length, SOLVER_ROUNDING)) return;
    else if (this.changes < FEWEST_CHANGES) this.reach = Math.min(0.5, 1.5 * this.reach);
    this.open();
  }

  /** Those on a longest path, up to rounding, from the last back. */
  tasks(): number[] {
    if (!this.isFilled) {
      earliestFinishes(this.graph, this.durations, this.head);
      this.fill();
    } else if (this.staleFrom < this.count) this.pass();
    const { firstEdge, before, finish, time, visit } = this;
    const noise = ROUNDING * this.length;
    const mark = ++this.visits;
    const found = this.ends.filter((position) => finish[position] >= this.length - noise);
    for (let i = 0; i < found.length; i++) {
      const position = found[i];
      const start = finish[position] - time[position] - noise;
      for (let edge = firstEdge[position]; edge < firstEdge[position + 1]; edge++) {
        if (finish[before[edge]] < start || visit[before[edge]] === mark) continue;
        visit[before[edge]] = mark;
        found.push(before[edge]);
      }
      found[i] = this.taskAt[position];
    }
    return found;
  }

  private open(): void {
    const { tree } = this;
    const share = 1 - Math.max(1e-7, this.reach);
    this.changes = 0;
    // A window with a second path is no chain, and that is all that has to be known of it for now.
    if (tree && tree.leastSlack < WELL_INSIDE * (1 - share) * tree.length) {
      this.length = tree.length;
      this.floor = tree.length * share;
      this.isFilled = false;
      this.chain = undefined;
      return;
    }
    this.floor = largest(earliestFinishes(this.graph, this.durations, this.head)) * share;
    this.fill();
    this.chain = this.isChain() ? Array.from(this.taskAt.subarray(0, this.count)) : undefined;
  }

  /** Lists the tasks and edges on the paths above the floor. `head` must be up to date. */
  private fill(): void {
    const { graph, durations, head, tail, positionOf, firstEdge, before } = this;
    const { start, tasks } = graph.incoming;
    earliestFinishes(this.reversed, durations, tail);
    const least = this.floor * (1 - ROUNDING);
    this.count = 0;
    this.ends = [];
    for (let i = 0, edges = 0; i < graph.size; i++) {
      const task = graph.order[i];
      positionOf[task] = NONE;
      if (head[task] - durations[task] + tail[task] < least) continue;
      for (let edge = start[task]; edge < start[task + 1]; edge++) {
        if (positionOf[tasks[edge]] !== NONE && head[tasks[edge]] + tail[task] >= least) {
          before[edges++] = positionOf[tasks[edge]];
        }
      }
      if (graph.outgoing.start[task] === graph.outgoing.start[task + 1]) this.ends.push(this.count);
      this.time[this.count] = durations[task];
      this.taskAt[this.count] = task;
      positionOf[task] = this.count;
      this.count++;
      firstEdge[this.count] = edges;
    }
    this.isFilled = true;
    this.staleFrom = 0;
    this.pass();
  }

  private isChain(): boolean {
    const { firstEdge, before } = this;
    for (let position = 1; position < this.count; position++) {
      if (!before.subarray(firstEdge[position], firstEdge[position + 1]).includes(position - 1)) return false;
    }
    return true;
  }

  /** Brings the finishes and the length up to date. */
  private pass(): void {
    const { firstEdge, before, finish, time, count, ends, staleFrom: from } = this;
    for (let position = from, edge = firstEdge[from]; position < count; position++) {
      let start = 0;
      for (const end = firstEdge[position + 1]; edge < end; edge++) {
        if (finish[before[edge]] > start) start = finish[before[edge]];
      }
      finish[position] = start + time[position];
    }
    let length = 0;
    for (let i = 0; i < ends.length; i++) if (finish[ends[i]] > length) length = finish[ends[i]];
    this.length = length;
    this.staleFrom = count;
    this.effort += count - from;
  }
}
