import { Arena } from "./arena.js";

/**
 * The nodes' potentials, kept along an Euler tour of the tree: a ring with an element for each node and one for each
 * direction of each arc. Cutting an arc leaves two rings, and a ring can be shifted in time without a look at the tree.
 */
export class Tour {
  /** For every element, so that a shift need not tell nodes from arcs. */
  protected readonly time: Float64Array;
  protected readonly next: Int32Array;
  protected readonly previous: Int32Array;

  /** At first each node is a ring of its own. An arc's two elements are known by a slot, from 0 to `nodes` − 1. */
  constructor(
    arena: Arena,
    protected readonly nodes: number,
  ) {
    this.time = arena.floats(3 * nodes);
    this.next = arena.ints(3 * nodes);
    this.previous = arena.ints(3 * nodes);
    for (let node = 0; node < nodes; node++) this.next[node] = this.previous[node] = node;
  }

  potential(node: number): number {
    return this.time[node];
  }

  /** Returns the array in which the caller is to set all potentials afresh. */
  restart(): Float64Array {
    return this.time;
  }

  link(slot: number, a: number, b: number): void {
    const there = this.nodes + 2 * slot;
    const afterA = this.next[a];
    const afterB = this.next[b];
    this.join(a, there);
    this.join(there, afterB);
    this.join(b, there + 1);
    this.join(there + 1, afterA);
  }

  cut(slot: number): void {
    const { next, previous } = this;
    const there = this.nodes + 2 * slot;
    this.join(previous[there], next[there + 1]);
    this.join(previous[there + 1], next[there]);
  }

  /** Makes the `count` nodes in the ring of `node` later by `amount`. Going both ways round overlaps the loads. */
  shift(node: number, count: number, amount: number): void {
    const { time, next, previous } = this;
    let ahead = node;
    let behind = previous[node];
    for (let left = (3 * count - 2) >> 1; left > 0; left--) {
      time[ahead] += amount;
      time[behind] += amount;
      ahead = next[ahead];
      behind = previous[behind];
    }
    if (ahead === behind) time[ahead] += amount;
  }

  private join(first: number, second: number): void {
    this.next[first] = second;
    this.previous[second] = first;
  }
}
