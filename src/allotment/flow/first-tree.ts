import { NONE } from "../../base/task-heap.js";
import { SOURCE, type Network } from "./network.js";
import type { Segments } from "./segments.js";

export interface FirstTree {
  /** The arc that joins each node but the source to its parent. */
  readonly arc: Int32Array;
  /** The nodes, parents first. */
  readonly order: Int32Array;
}

/**
 * A tree on which the source can send more flow to every node. It takes the `preferred` arcs as far as they allow that.
 * Any other node hangs from its heaviest incoming arc or, where no flow arrives, the latest.
 */
export function firstTree(network: Network, segments: Segments, preferred?: Uint8Array): FirstTree {
  const { arena, nodes, firstArc, tail, head } = network;
  const { flow, low, high, length } = segments;
  const arcOf = arena.ints(nodes).fill(NONE);
  const order = arena.ints(nodes);
  const time = arena.floats(nodes);
  const ends = preferred && endsByNode(network, preferred);
  let count = 1;
  let spread = 0;
  for (let node = SOURCE; node < nodes; node++) {
    if (node !== SOURCE && arcOf[node] === NONE) {
      let most = -1;
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
        const arrival = time[tail[arc]] + length[arc];
        if (flow[arc] < most || (flow[arc] === most && arrival <= time[node])) continue;
        most = flow[arc];
        time[node] = arrival;
        arcOf[node] = arc;
      }
      const arc = arcOf[node];
      if (flow[arc] >= high[arc]) segments.locate(arc);
      order[count++] = node;
    }
    for (; ends && spread < count; spread++) {
      const near = order[spread];
      for (let end = ends.first[near]; end !== NONE; end = ends.next[end]) {
        const arc = ends.arc[end >> 1];
        const isDown = tail[arc] === near;
        const far = isDown ? head[arc] : tail[arc];
        if (far === SOURCE || arcOf[far] !== NONE || (isDown ? flow[arc] >= high[arc] : flow[arc] <= low[arc])) {
          continue;
        }
        arcOf[far] = arc;
        time[far] = time[near] + (isDown ? length[arc] : -length[arc]);
        order[count++] = far;
      }
    }
  }
  return { arc: arcOf, order };
}

/** For each node, a linked list of the ends of the chosen arcs that meet there. */
function endsByNode(
  { arena, nodes, arcs, tail, head }: Network,
  isChosen: Uint8Array,
): Record<"first" | "next" | "arc", Int32Array> {
  let count = 0;
  for (let arc = 0; arc < arcs; arc++) count += isChosen[arc];
  const [first, next, chosen] = [arena.ints(nodes).fill(NONE), arena.ints(2 * count), arena.ints(count)];
  for (let arc = 0, end = 0; arc < arcs; arc++) {
    if (!isChosen[arc]) continue;
    chosen[end >> 1] = arc;
    next[end] = first[tail[arc]];
    first[tail[arc]] = end++;
    next[end] = first[head[arc]];
    first[head[arc]] = end++;
  }
  return { first, next, arc: chosen };
}
