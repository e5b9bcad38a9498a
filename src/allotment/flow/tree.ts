import { NONE } from "../../base/task-heap.js";
import type { FirstTree } from "./first-tree.js";
import { SOURCE, type Network } from "./network.js";
import { Segments } from "./segments.js";
import { Tour } from "./tour.js";

/**
 * The simplex basis: a spanning tree rooted at the source, the flow on its arcs, and the time of each node that they
 * imply. Everything about an arc is kept at its lower node, where a walk up the tree finds it.
 */
export class SpanningTree {
  readonly parent: Int32Array;
  /** Nodes in each subtree. Of two nodes, the smaller one cannot be the other's ancestor. */
  readonly size: Int32Array;
  /** The arc that joins a node to its parent, in either direction. */
  readonly arc: Int32Array;
  /** How much more flow can go down that arc, and how much up, before it reaches a breakpoint. */
  readonly roomDown: Float64Array;
  readonly roomUp: Float64Array;
  /** The two sides of a pivot's cycle, from the bottom. Once listed, they are walked without waiting for each parent. */
  readonly downPath: Int32Array;
  readonly upPath: Int32Array;

  private readonly slot: Int32Array;
  private readonly order: Int32Array;
  private readonly isListed: Int32Array;

  constructor(
    private readonly network: Network,
    private readonly segments: Segments,
    { arc, order }: FirstTree,
    readonly tour: Tour,
  ) {
    const { arena, nodes, tail, head } = network;
    this.arc = arc;
    this.parent = arena.ints(nodes).fill(NONE);
    this.size = arena.ints(nodes).fill(1);
    this.roomDown = arena.floats(nodes);
    this.roomUp = arena.floats(nodes);
    this.downPath = arena.ints(nodes);
    this.upPath = arena.ints(nodes);
    this.slot = arena.ints(nodes);
    this.order = order;
    this.isListed = arena.ints(nodes);
    for (let i = nodes - 1; i > 0; i--) {
      const node = order[i];
      this.parent[node] = tail[arc[node]] + head[arc[node]] - node;
      this.size[this.parent[node]] += this.size[node];
      this.tour.link((this.slot[node] = node), this.parent[node], node);
      this.readFlow(node);
    }
  }

  /** Sets all potentials afresh, which also clears the rounding errors of many shifts. */
  resetPotentials(): void {
    const { parent, arc } = this;
    const { nodes, head } = this.network;
    const { length } = this.segments;
    const order = this.parentsFirst();
    const potential = this.tour.restart();
    potential[SOURCE] = 0;
    for (let i = 1; i < nodes; i++) {
      const node = order[i];
      potential[node] = potential[parent[node]] + (2 * +(head[arc[node]] === node) - 1) * length[arc[node]];
    }
  }

  /** Brings the flows in `segments` up to date. */
  writeFlows(): void {
    const { arc, roomDown, roomUp } = this;
    const { nodes, head } = this.network;
    const { flow, low } = this.segments;
    for (let node = SOURCE + 1; node < nodes; node++) {
      flow[arc[node]] = low[arc[node]] + (head[arc[node]] === node ? roomUp[node] : roomDown[node]);
    }
  }

  /** Corrects the written flows of the tree's arcs so that every node passes on exactly what it receives. */
  rebalance(): void {
    const { nodes, arcs, tail, head, supply } = this.network;
    const { flow } = this.segments;
    const [order, surplus] = [this.parentsFirst(), supply?.slice() ?? new Float64Array(nodes)];
    for (let arc = 0; arc <= arcs; arc++) {
      surplus[head[arc]] += flow[arc];
      surplus[tail[arc]] -= flow[arc];
    }
    for (let i = nodes - 1; i > 0; i--) {
      const node = order[i];
      flow[this.arc[node]] += head[this.arc[node]] === node ? -surplus[node] : surplus[node];
      surplus[this.parent[node]] += surplus[node];
      this.readFlow(node);
    }
  }

  readFlows(): void {
    for (let node = SOURCE + 1; node < this.network.nodes; node++) this.readFlow(node);
  }

  /** Sends `amount` down the arcs above the first `count` nodes of a path. */
  push(path: Int32Array, count: number, amount: number): void {
    const { roomDown, roomUp } = this;
    for (let i = 0; i < count; i++) {
      roomDown[path[i]] -= amount;
      roomUp[path[i]] += amount;
    }
  }

  /** Counts `more` nodes in the subtrees along a stretch of a path. */
  grow(path: Int32Array, from: number, end: number, more: number): void {
    const { size } = this;
    for (let i = from; i < end; i++) size[path[i]] += more;
  }

  /** Cuts the arc above `path[top]`, hangs that subtree by `path[0]` from `outside`, and makes it later by `shift`. */
  exchange(path: Int32Array, top: number, outside: number, entering: number, shift: number): void {
    const { parent, size, arc, slot, roomDown, roomUp, tour } = this;
    const inside = path[0];
    const moved = size[path[top]];
    const freed = slot[path[top]];

    // The path turns over, and each of its arcs passes to the node that was above it.
    for (let i = top; i > 0; i--) {
      const node = path[i];
      const below = path[i - 1];
      parent[node] = below;
      size[node] = moved - size[below];
      arc[node] = arc[below];
      slot[node] = slot[below];
      roomDown[node] = roomUp[below];
      roomUp[node] = roomDown[below];
    }
    parent[inside] = outside;
    size[inside] = moved;
    arc[inside] = entering;
    slot[inside] = freed;
    this.readFlow(inside);

    // Only differences of potentials matter, so the smaller side moves.
    tour.cut(freed);
    if (2 * moved <= size[SOURCE]) tour.shift(inside, moved, shift);
    else tour.shift(outside, size[SOURCE] - moved, -shift);
    tour.link(freed, inside, outside);
  }

  private readFlow(node: number): void {
    const { flow, low, high } = this.segments;
    const arc = this.arc[node];
    const isDown = this.network.head[arc] === node;
    this.roomDown[node] = isDown ? high[arc] - flow[arc] : flow[arc] - low[arc];
    this.roomUp[node] = isDown ? flow[arc] - low[arc] : high[arc] - flow[arc];
  }

  private parentsFirst(): Int32Array {
    const { parent, order, isListed } = this;
    isListed.fill(0);
    order[0] = SOURCE;
    isListed[SOURCE] = 1;
    for (let first = SOURCE + 1, count = 1; count < order.length; first++) {
      // The nodes from here up to one that is listed wait at the far end, which the list has not reached.
      let waiting = order.length;
      for (let node = first; isListed[node] === 0; node = parent[node]) isListed[(order[--waiting] = node)] = 1;
      while (waiting < order.length) order[count++] = order[waiting++];
    }
    return order;
  }
}
