import { SOURCE, type Network } from "./network.js";

export const NONE = -1;

/** The simplex basis: a spanning tree rooted at the source, and the time of each node that its arcs imply. */
export class SpanningTree {
  readonly parent: Int32Array;
  /** The arc that joins a node to its parent, in either direction. */
  readonly arc: Int32Array;
  /** Nodes in each subtree. Of two nodes, the smaller one cannot be the other's ancestor. */
  readonly size: Int32Array;
  readonly potential: Float64Array;
  private readonly firstChild: Int32Array;
  private readonly nextSibling: Int32Array;
  private readonly previousSibling: Int32Array;
  private readonly queue: Int32Array;

  /** `arcInto` holds one incoming arc for each node but the source. */
  constructor(
    private readonly network: Network,
    arcInto: Int32Array,
  ) {
    const { nodes, tail } = network;
    this.arc = arcInto;
    this.parent = network.arena.ints(nodes).fill(NONE);
    this.size = network.arena.ints(nodes).fill(1);
    this.potential = network.arena.floats(nodes);
    this.firstChild = network.arena.ints(nodes).fill(NONE);
    this.nextSibling = network.arena.ints(nodes).fill(NONE);
    this.previousSibling = network.arena.ints(nodes).fill(NONE);
    this.queue = network.arena.ints(nodes);
    for (let node = nodes - 1; node > SOURCE; node--) {
      this.attach(node, tail[arcInto[node]]);
      this.size[this.parent[node]] += this.size[node];
    }
  }

  /** Sets all potentials afresh, which also clears the rounding errors of many shifts. */
  resetPotentials(length: Float64Array): void {
    const { potential, parent, arc, queue } = this;
    const count = this.collect(SOURCE, NONE);
    potential[SOURCE] = 0;
    for (let i = 1; i < count; i++) {
      const node = queue[i];
      const step = this.network.head[arc[node]] === node ? length[arc[node]] : -length[arc[node]];
      potential[node] = potential[parent[node]] + step;
    }
  }

  /** Corrects the flows of the tree's arcs so that every node passes on exactly what it receives. */
  rebalance(flow: Float64Array): void {
    const { nodes, arcs, tail, head } = this.network;
    const surplus = new Float64Array(nodes);
    for (let arc = 0; arc <= arcs; arc++) {
      surplus[head[arc]] += flow[arc];
      surplus[tail[arc]] -= flow[arc];
    }
    for (let i = this.collect(SOURCE, NONE) - 1; i > 0; i--) {
      const node = this.queue[i];
      flow[this.arc[node]] += head[this.arc[node]] === node ? -surplus[node] : surplus[node];
      surplus[this.parent[node]] += surplus[node];
    }
  }

  /**
   * Cuts the arc above `top`, hangs that subtree by its node `inside` from `outside`, and makes it later by `shift`.
   * `apex` is the common ancestor of the two.
   */
  exchange(top: number, inside: number, outside: number, entering: number, apex: number, shift: number): void {
    const { parent, size, arc } = this;
    const moved = size[top];
    for (let node = parent[top]; node !== apex; node = parent[node]) size[node] -= moved;
    for (let node = outside; node !== apex; node = parent[node]) size[node] += moved;

    for (let node = inside, above = outside, link = entering, under = 0; above !== top;) {
      const oldParent = parent[node];
      const oldLink = arc[node];
      const oldSize = size[node];
      this.detach(node);
      this.attach(node, above);
      arc[node] = link;
      size[node] = moved - under;
      above = node;
      node = oldParent;
      link = oldLink;
      under = oldSize;
    }
    // Only differences of potentials matter, so the smaller side moves.
    if (2 * moved <= size[SOURCE]) this.shift(inside, NONE, shift);
    else this.shift(SOURCE, inside, -shift);
  }

  private shift(top: number, except: number, amount: number): void {
    const { potential, queue } = this;
    const count = this.collect(top, except);
    for (let i = 0; i < count; i++) potential[queue[i]] += amount;
  }

  /** Lists a subtree in `queue`, parents first, leaving out the part under `except`. */
  private collect(top: number, except: number): number {
    const { queue, firstChild, nextSibling } = this;
    let count = 1;
    queue[0] = top;
    for (let i = 0; i < count; i++) {
      for (let child = firstChild[queue[i]]; child !== NONE; child = nextSibling[child]) {
        if (child !== except) queue[count++] = child;
      }
    }
    return count;
  }

  private attach(node: number, above: number): void {
    const next = this.firstChild[above];
    this.parent[node] = above;
    this.nextSibling[node] = next;
    this.previousSibling[node] = NONE;
    if (next !== NONE) this.previousSibling[next] = node;
    this.firstChild[above] = node;
  }

  private detach(node: number): void {
    const previous = this.previousSibling[node];
    const next = this.nextSibling[node];
    if (previous === NONE) this.firstChild[this.parent[node]] = next;
    else this.nextSibling[previous] = next;
    if (next !== NONE) this.previousSibling[next] = previous;
  }
}
