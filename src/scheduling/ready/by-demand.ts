import { NONE } from "../../base/task-heap.js";
import type { Capacity } from "../../model/capacity.js";
import type { Resource } from "../../model/resources.js";
import { DemandTree } from "./demand-tree.js";
import type { Precedence, ReadyQueue } from "./queue.js";

/** To look through so many tasks is faster than to build a tree of them. */
const MOST_RECENT = 24;

/**
 * Where resources can lack too. Recent tasks wait in a list, and the others in a few trees of falling size. A tree
 * takes no more tasks once it is built, so a new one absorbs those that are not much larger.
 */
export class ReadyByDemand implements ReadyQueue {
  private recent: number[] = [];
  private readonly trees: DemandTree[] = [];
  /** The processors, and then each resource. */
  private readonly room: Float64Array;

  constructor(
    private readonly sizes: Int32Array,
    private readonly precedence: Precedence,
    private readonly resources: readonly Resource[],
  ) {
    this.room = new Float64Array(1 + resources.length);
  }

  add(task: number): void {
    this.recent.push(task);
  }

  take(free: Capacity, processors: number): number {
    if (this.recent.length > MOST_RECENT) this.plantTree();
    const { recent, room } = this;
    const place = this.searchRecent(free, processors);
    let first = place === NONE ? NONE : recent[place];
    let home: DemandTree | undefined;
    let homeLeaf = NONE;
    room[0] = processors;
    for (let axis = 1; axis < room.length; axis++) room[axis] = free.room(axis - 1);
    for (const tree of this.trees) {
      const leaf = tree.search(room, first);
      if (leaf === NONE) continue;
      first = tree.taskAt(leaf);
      home = tree;
      homeLeaf = leaf;
    }

    if (home) home.remove(homeLeaf);
    else if (place !== NONE) {
      recent[place] = recent[recent.length - 1];
      recent.pop();
    }
    return first;
  }

  drain(): number[] {
    const tasks = this.recent;
    this.recent = [];
    while (this.trees.length > 0) this.trees.pop()!.addTasksTo(tasks);
    return tasks;
  }

  /** The place of the first task that fits, or NONE. */
  private searchRecent(free: Capacity, processors: number): number {
    const { recent, sizes, precedence } = this;
    let first = NONE;
    let firstPlace = NONE;
    for (let place = 0; place < recent.length; place++) {
      const task = recent[place];
      if (sizes[task] > processors || precedence.first(first, task) === first) continue;
      if (free.lacking(task, sizes[task]) !== NONE) continue;
      first = task;
      firstPlace = place;
    }
    return firstPlace;
  }

  private plantTree(): void {
    const { trees, recent: tasks } = this;
    while (trees.length > 0 && trees.at(-1)!.count <= 2 * tasks.length) trees.pop()!.addTasksTo(tasks);
    trees.push(new DemandTree(tasks, this.sizes, this.resources, this.precedence));
    this.recent = [];
  }
}
