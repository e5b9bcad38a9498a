import { NONE } from "../../base/task-heap.js";
import type { Resource } from "../../model/resources.js";
import type { Precedence } from "./queue.js";

/**
 * A k-d tree over a fixed set of tasks, from which tasks can only be removed. A task is a point: its size, and then its
 * demand for each resource. Each node knows its first task and the least of each coordinate, so a search skips a part
 * in which nothing can fit, or nothing is better.
 */
export class DemandTree {
  /** The tasks that are left. */
  count: number;
  private readonly dimensions: number;
  /** Node i has the children 2i and 2i + 1, and the leaves begin here. */
  private readonly leaves: number;
  /** By node: the leaf of its first task, or NONE. */
  private readonly winners: Int32Array;
  /** By node and then by coordinate. */
  private readonly least: Float64Array;
  /** By leaf, counted from the first. */
  private readonly tasks: readonly number[];

  constructor(
    tasks: readonly number[],
    sizes: Int32Array,
    resources: readonly Resource[],
    private readonly precedence: Precedence,
  ) {
    const coordinates = [
      tasks.map((task) => sizes[task]),
      ...resources.map((resource) => tasks.map((task) => resource.demand(task, sizes[task]))),
    ];
    this.count = tasks.length;
    this.dimensions = coordinates.length;
    this.leaves = 1;
    while (this.leaves < tasks.length) this.leaves *= 2;
    this.winners = new Int32Array(2 * this.leaves).fill(NONE);
    this.least = new Float64Array(2 * this.leaves * this.dimensions).fill(Infinity);

    const order = tasks.map((_, index) => index);
    arrange(order, 0, this.leaves, coordinates, 0);
    this.tasks = order.map((index) => tasks[index]);
    for (let place = 0; place < order.length; place++) {
      const leaf = this.leaves + place;
      this.winners[leaf] = leaf;
      for (let axis = 0; axis < this.dimensions; axis++) {
        this.least[leaf * this.dimensions + axis] = coordinates[axis][order[place]];
      }
    }
    for (let node = this.leaves - 1; node >= 1; node--) this.update(node);
  }

  taskAt(leaf: number): number {
    return leaf === NONE ? NONE : this.tasks[leaf - this.leaves];
  }

  /** The leaf of the first task that lies within `room` and goes before `rival`, or NONE. */
  search(room: Float64Array, rival: number, node = 1): number {
    const winner = this.winners[node];
    if (winner === NONE || !this.mayFit(node, room)) return NONE;
    if (this.precedence.first(rival, this.taskAt(winner)) === rival) return NONE;
    if (this.mayFit(winner, room)) return winner;
    const left = this.search(room, rival, 2 * node);
    const right = this.search(room, left === NONE ? rival : this.taskAt(left), 2 * node + 1);
    return right === NONE ? left : right;
  }

  remove(leaf: number): void {
    const { dimensions } = this;
    this.count--;
    this.winners[leaf] = NONE;
    for (let axis = 0; axis < dimensions; axis++) this.least[leaf * dimensions + axis] = Infinity;
    for (let node = leaf >> 1; node >= 1; node >>= 1) this.update(node);
  }

  addTasksTo(list: number[]): void {
    this.tasks.forEach((task, place) => {
      if (this.winners[this.leaves + place] !== NONE) list.push(task);
    });
  }

  /** For a leaf this is exact. */
  private mayFit(node: number, room: Float64Array): boolean {
    const { least, dimensions } = this;
    for (let axis = 0; axis < dimensions; axis++) if (least[node * dimensions + axis] > room[axis]) return false;
    return true;
  }

  private update(node: number): void {
    const { winners, least, dimensions } = this;
    const left = winners[2 * node];
    const right = winners[2 * node + 1];
    const leftTask = this.taskAt(left);
    winners[node] = this.precedence.first(leftTask, this.taskAt(right)) === leftTask ? left : right;
    for (let axis = 0; axis < dimensions; axis++) {
      const at = 2 * node * dimensions + axis;
      least[node * dimensions + axis] = Math.min(least[at], least[at + dimensions]);
    }
  }
}

/** Splits the points of `span` leaves in halves, along each axis in turn. */
function arrange(order: number[], from: number, span: number, coordinates: number[][], depth: number): void {
  const to = Math.min(order.length, from + span);
  if (to - from <= 2) return;
  const middle = from + span / 2;
  if (middle < to) selectAround(order, from, to - 1, middle, coordinates[depth % coordinates.length]);
  arrange(order, from, span / 2, coordinates, depth + 1);
  arrange(order, middle, span / 2, coordinates, depth + 1);
}

/** Hoare's selection: afterwards no value before `middle` is greater than one from there on. */
function selectAround(order: number[], first: number, last: number, middle: number, values: number[]): void {
  while (first < last) {
    const pivot = values[order[middle]];
    let low = first;
    let high = last;
    while (low <= high) {
      while (values[order[low]] < pivot) low++;
      while (values[order[high]] > pivot) high--;
      if (low > high) break;
      const swapped = order[low];
      order[low++] = order[high];
      order[high--] = swapped;
    }
    if (high < middle) first = low;
    if (middle < low) last = high;
  }
}
