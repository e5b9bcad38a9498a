import { SOLVER_ROUNDING } from "../../base/tolerance.js";
import type { Program } from "../program.js";
import { NO_TASK, type Network } from "./network.js";
import type { Segments } from "./segments.js";

/**
 * Whether the optimal flow leaves no task's time open, as is usual. An arc whose flow lies inside a segment holds its
 * two ends a fixed time apart. A task at a breakpoint is open unless such arcs join its ends too.
 */
export function isRigid({ processors }: Program, network: Network, { flow, low, high, vertex }: Segments): boolean {
  const { nodes, arcs, tail, head, taskOf } = network;
  const leader = network.arena.ints(nodes);
  for (let node = 0; node < nodes - 1; node++) leader[node] = node;
  const find = (node: number): number => {
    while (leader[node] !== node) node = leader[node] = leader[leader[node]];
    return node;
  };
  const margin = 2 * SOLVER_ROUNDING * (processors + flow[arcs]);
  const open: number[] = [];
  for (let arc = 0; arc < arcs; arc++) {
    const isLow = flow[arc] - low[arc] <= margin;
    const isHigh = high[arc] - flow[arc] <= margin;
    if (!isLow && !isHigh) leader[find(head[arc])] = find(tail[arc]);
    else if (taskOf[arc] !== NO_TASK && (isHigh || vertex[arc] > 0)) open.push(arc);
  }
  return open.every((arc) => find(tail[arc]) === find(head[arc]));
}
