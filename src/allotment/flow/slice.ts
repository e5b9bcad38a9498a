import type { Program } from "../program.js";
import type { Arena } from "./arena.js";
import { NO_TASK, SOURCE, type Network } from "./network.js";
import { Segments } from "./segments.js";
import { Simplex } from "./simplex.js";

/** A slice only prepares the last simplex, so one that does not settle can be left as it is. */
const MOST_PIVOTS_PER_ARC = 20;
const NO_ARC = -1;

/** What slices start from, and improve in place. */
export interface Circulation {
  readonly program: Program;
  readonly network: Network;
  readonly segments: Segments;
  /** About when each node is reached, and how long each arc takes. */
  readonly arrivals: Float64Array;
  readonly durations: Float64Array;
  /** The arcs of the last tree of each slice. */
  readonly isBasic: Uint8Array;
  /** All zeros between slices. */
  readonly places: Int32Array;
}

/** Finds the best flow among the nodes `members`, in rising order, while all other arcs keep theirs. Returns the pivots. */
export function solveSlice(whole: Circulation, members: Int32Array, tolerance: number, arena: Arena): number {
  const { network, original } = cutOut(whole, members, arena);
  const segments = new Segments(whole.program, network);
  const preferred = new Uint8Array(network.arcs);
  for (let arc = 0; arc < network.arcs; arc++) {
    if (original[arc] === NO_ARC) segments.length[arc] = whole.arrivals[members[network.head[arc] - 1]];
    else {
      segments.copy(arc, whole.segments, original[arc]);
      preferred[arc] = whole.isBasic[original[arc]];
    }
  }
  const simplex = new Simplex(network, segments, preferred);
  const batch = Math.max(4096, network.nodes >> 1);
  do simplex.setDeadline(whole.arrivals[whole.network.nodes - 1]);
  while (simplex.improve(batch, tolerance) === batch && simplex.pivots < MOST_PIVOTS_PER_ARC * network.arcs);
  for (let arc = 0; arc < network.arcs; arc++) {
    if (original[arc] === NO_ARC) continue;
    whole.segments.copy(original[arc], segments, arc);
    whole.isBasic[original[arc]] = +simplex.isBasic(arc);
    whole.durations[original[arc]] = simplex.duration(arc);
  }
  return simplex.pivots;
}

/** The members with the arcs between them, and a new source. Nothing returns to that, so its arcs never carry flow. */
function cutOut(
  { network: whole, segments: { flow }, places }: Circulation,
  members: Int32Array,
  arena: Arena,
): { network: Network; original: Int32Array } {
  const nodes = members.length + 1;
  let room = 1;
  for (let node = 1; node < nodes; node++) {
    const member = members[node - 1];
    places[member] = node;
    room += Math.max(1, whole.firstArc[member + 1] - whole.firstArc[member]);
  }
  const [tail, head, taskOf, original] = [arena.ints(room), arena.ints(room), arena.ints(room), arena.ints(room)];
  const [firstArc, supply] = [arena.ints(nodes + 1), arena.floats(nodes)];
  let arcs = 0;
  const add = (from: number, to: number, arc: number): void => {
    tail[arcs] = from;
    head[arcs] = to;
    taskOf[arcs] = arc === NO_ARC ? NO_TASK : whole.taskOf[arc];
    original[arcs++] = arc;
    if (arc === NO_ARC) return;
    supply[from] += flow[arc];
    supply[to] -= flow[arc];
  };
  for (let node = 1; node < nodes; node++) {
    const member = members[node - 1];
    firstArc[node] = arcs;
    for (let arc = whole.firstArc[member]; arc < whole.firstArc[member + 1]; arc++) {
      if (places[whole.tail[arc]] > 0) add(places[whole.tail[arc]], node, arc);
    }
    if (arcs === firstArc[node]) add(SOURCE, node, NO_ARC);
  }
  firstArc[nodes] = arcs;
  taskOf[arcs] = NO_TASK;
  for (const member of members) places[member] = 0;
  const none = new Int32Array(0);
  return {
    network: { arena, nodes, arcs, firstArc, tail, head, taskOf, arcOfTask: none, arcOfEdge: none, supply },
    original,
  };
}
