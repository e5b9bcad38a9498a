import { InputError, quote } from "../base/errors.js";
import { checkLimit } from "../base/limits.js";

/** Edges as they are collected, before repeats are dropped. */
export class EdgeList {
  length = 0;
  from: Int32Array = new Int32Array(16);
  to: Int32Array = new Int32Array(16);

  add(from: number, to: number): void {
    checkLimit("edges", this.length + 1);
    if (this.length === this.from.length) {
      this.from = doubled(this.from);
      this.to = doubled(this.to);
    }
    this.from[this.length] = from;
    this.to[this.length++] = to;
  }
}

function doubled(values: Int32Array): Int32Array {
  const larger = new Int32Array(2 * values.length);
  larger.set(values);
  return larger;
}

/** Compressed rows: task j's neighbours are `tasks[start[j]]` to `tasks[start[j + 1] − 1]`, in rising order. */
export interface Adjacency {
  readonly start: Int32Array;
  readonly tasks: Int32Array;
}

/** A DAG on the tasks 0 to size − 1. An edge's number is its position in `incoming.tasks`. */
export class Graph {
  readonly size: number;
  readonly edgeCount: number;

  private constructor(
    readonly incoming: Adjacency,
    readonly outgoing: Adjacency,
    /** Every task, after all of its predecessors. */
    readonly order: Int32Array,
  ) {
    this.size = order.length;
    this.edgeCount = incoming.tasks.length;
  }

  /** Repeated edges count once. `nameOf` serves the message that prints a cycle. */
  static from(size: number, edges: EdgeList, nameOf: (task: number) => string = String): Graph {
    const incoming = transpose(groupByTail(size, edges));
    const outgoing = transpose(incoming);
    return new Graph(incoming, outgoing, topologicalOrder(incoming, outgoing, nameOf));
  }

  predecessors(task: number): Int32Array {
    return this.incoming.tasks.subarray(this.incoming.start[task], this.incoming.start[task + 1]);
  }

  successors(task: number): Int32Array {
    return this.outgoing.tasks.subarray(this.outgoing.start[task], this.outgoing.start[task + 1]);
  }

  /** Each task's number of predecessors, in a new array. */
  inDegrees(): Int32Array {
    return degrees(this.incoming);
  }

  /** [predecessor, successor] pairs, by edge number. */
  *edges(): Generator<[number, number]> {
    const { start, tasks } = this.incoming;
    for (let task = 0; task < this.size; task++) {
      for (let edge = start[task]; edge < start[task + 1]; edge++) yield [tasks[edge], task];
    }
  }

  reversed(): Graph {
    return new Graph(this.outgoing, this.incoming, this.order.toReversed());
  }

  copy(): Graph {
    const clone = ({ start, tasks }: Adjacency): Adjacency => ({ start: start.slice(), tasks: tasks.slice() });
    return new Graph(clone(this.incoming), clone(this.outgoing), this.order.slice());
  }
}

function degrees({ start }: Adjacency): Int32Array {
  const counts = new Int32Array(start.length - 1);
  for (let task = 0; task < counts.length; task++) counts[task] = start[task + 1] - start[task];
  return counts;
}

function rowStarts(size: number, rows: Int32Array, count: number): Int32Array {
  const start = new Int32Array(size + 1);
  for (let i = 0; i < count; i++) start[rows[i] + 1]++;
  for (let row = 0; row < size; row++) start[row + 1] += start[row];
  return start;
}

function groupByTail(size: number, { from, to, length }: EdgeList): Adjacency {
  const start = rowStarts(size, from, length);
  const next = start.slice();
  const tasks = new Int32Array(length);
  for (let i = 0; i < length; i++) tasks[next[from[i]]++] = to[i];

  const lastTail = new Int32Array(size).fill(-1);
  let kept = 0;
  for (let tail = 0, i = 0; tail < size; tail++) {
    for (; i < next[tail]; i++) {
      if (lastTail[tasks[i]] === tail) continue;
      lastTail[tasks[i]] = tail;
      tasks[kept++] = tasks[i];
    }
    start[tail + 1] = kept;
  }
  return { start, tasks: tasks.subarray(0, kept) };
}

function transpose(rows: Adjacency): Adjacency {
  const size = rows.start.length - 1;
  const start = rowStarts(size, rows.tasks, rows.tasks.length);
  const next = start.slice();
  const tasks = new Int32Array(rows.tasks.length);
  for (let row = 0; row < size; row++) {
    for (let i = rows.start[row]; i < rows.start[row + 1]; i++) tasks[next[rows.tasks[i]]++] = row;
  }
  return { start, tasks };
}

/** Keeps the input order wherever the edges allow, which keeps passes over the graph in the cache. */
function topologicalOrder(incoming: Adjacency, outgoing: Adjacency, nameOf: (task: number) => string): Int32Array {
  const waiting = degrees(incoming);
  const order = new Int32Array(waiting.length);
  let count = 0;
  for (let reached = 0, done = 0; reached < waiting.length; reached++) {
    if (waiting[reached] === 0) order[count++] = reached;
    for (; done < count; done++) {
      for (let i = outgoing.start[order[done]]; i < outgoing.start[order[done] + 1]; i++) {
        const next = outgoing.tasks[i];
        if (--waiting[next] === 0 && next <= reached) order[count++] = next;
      }
    }
  }
  if (count < order.length) throw cycleError(incoming, waiting, nameOf);
  return order;
}

/** Each task that still waits has a predecessor that waits too, so walking back must come round. */
function cycleError(incoming: Adjacency, waiting: Int32Array, nameOf: (task: number) => string): InputError {
  const stepOf = new Map<number, number>();
  let task = waiting.findIndex((count) => count > 0);
  while (!stepOf.has(task)) {
    stepOf.set(task, stepOf.size);
    let edge = incoming.start[task];
    while (waiting[incoming.tasks[edge]] === 0) edge++;
    task = incoming.tasks[edge];
  }
  const cycle = [...stepOf.keys()].slice(stepOf.get(task)).reverse();
  const shown = cycle.slice(0, 50).map((member) => quote(nameOf(member)));
  if (cycle.length > shown.length) shown.splice(-1, 1, `… (${cycle.length} tasks in all)`);
  return new InputError(`the edges form a cycle: ${[...shown, shown[0]].join(" → ")}`);
}
