// On a deep graph a pivot's cycle runs through much of the network, although its cause and its effect are local.
// Solving slices of time apart makes nearly all pivots on short cycles, on arrays that the cache holds.
import type { Program } from "../program.js";
import { Arena } from "./arena.js";
import { NO_TASK, SOURCE, type Network } from "./network.js";
import type { Segments } from "./segments.js";
import { solveSlice, type Circulation } from "./slice.js";
import type { WarmStart } from "./warm-start.js";

// These affect speed, never the answer.
const SLICED_FROM = 40_000;
/** A first slice lasts so many typical tasks, and has at least so many nodes. Each later sweep doubles that. */
const [FIRST_DEPTH, LEAST_NODES] = [6.4, 3000];
/** For each doubling, the offence that is overlooked, in typical tasks. The next sweep would undo finer work. */
const TOLERANCES = [0.1, 0.03, 0.003, 0];
const MOST_SWEEPS = 8;
/** A change of the total flow, in processors, that the last simplex can afford. */
const SMALL_CHANGE = 0.3;
const ARENA_BYTES_PER_NODE = 500;

/** The nodes in a first slice, or undefined where the network is too small or too shallow to gain by slices. */
export function sliceSize({ nodes }: Network, { typicalTime, lower }: WarmStart): number | undefined {
  const size = Math.max(LEAST_NODES, Math.ceil((FIRST_DEPTH * nodes * typicalTime) / lower));
  return nodes >= SLICED_FROM && 4 * size <= nodes ? size : undefined;
}

/** Improves the flow in `segments`, and returns which arcs the best tree is likely to have. */
export function sweepSlices(
  program: Program,
  network: Network,
  segments: Segments,
  warm: WarmStart,
  firstSize: number,
  onSweep: (pivots: number) => void,
): Uint8Array {
  const { nodes, arcs } = network;
  const arrivals = warm.shares.meanArrivals(warm.time);
  const [isBasic, places] = [new Uint8Array(arcs), new Int32Array(nodes)];
  const whole = { program, network, segments, arrivals, durations: warm.time, isBasic, places };
  const byArrival = inOrderOf(arrivals);
  const block = new ArrayBuffer(ARENA_BYTES_PER_NODE * Math.min(nodes >> 1, firstSize << (TOLERANCES.length - 1)));
  for (let sweep = 0, border = 0; sweep < MOST_SWEEPS; sweep++) {
    const level = Math.min(sweep, TOLERANCES.length - 1);
    const size = Math.min(nodes >> 1, firstSize << level);
    let pivots = 0;
    for (let from = (border % size) - size; from < nodes; from += size) {
      const members = byArrival.slice(Math.max(0, from), from + size).sort();
      pivots += solveSlice(whole, members, TOLERANCES[level] * warm.typicalTime, new Arena(block));
    }
    onSweep(pivots);
    const change = changeOfTotal(whole);
    if (pivots < nodes / 20 || (sweep >= TOLERANCES.length - 1 && Math.abs(change) < SMALL_CHANGE)) break;
    send(whole, change);
    // The next borders fall inside these slices.
    border += size >> 1;
  }
  return isBasic;
}

/** The nodes by rising time, roughly: a counting sort into as many buckets. */
function inOrderOf(times: Float64Array): Int32Array {
  const last = times.length - 1;
  const bucketOf = (node: number): number => Math.min(last, (last * times[node]) / times[last]) | 0;
  const [next, order] = [new Int32Array(last + 2), new Int32Array(last + 1)];
  for (let node = 0; node <= last; node++) next[bucketOf(node) + 1]++;
  for (let bucket = 1; bucket <= last; bucket++) next[bucket] += next[bucket - 1];
  for (let node = 0; node <= last; node++) order[next[bucketOf(node)]++] = node;
  return order;
}

/** All slices share the total flow. This is a step of Newton's method on it, toward the balance of path and work. */
function changeOfTotal({ program, network, segments, durations }: Circulation): number {
  const { flow, low, high, length, slower, faster } = segments;
  const total = flow[network.arcs];
  let flowTime = 0;
  let work = 0;
  let give = 0;
  for (const arc of network.arcOfTask) {
    const slowest = low[arc] > 0 ? slower[arc] : length[arc];
    const time = Math.max(faster[arc], Math.min(slowest, durations[arc]));
    flowTime += flow[arc] * time;
    work += segments.workAfter(arc, time - length[arc]);
    if (high[arc] > low[arc]) give += (flow[arc] * flow[arc] * (slowest - faster[arc])) / (2 * (high[arc] - low[arc]));
  }
  const step = (flowTime / total - work / program.processors) / (give * (1 / total + 1 / program.processors));
  return Number.isFinite(step) ? total * Math.max(-0.05, Math.min(0.05, step)) : 0;
}

/** Adds to the total flow along few paths, since each arc that it moves off a breakpoint costs a pivot. */
function send({ network, segments }: Circulation, amount: number): void {
  const { nodes, arcs, firstArc, tail, taskOf } = network;
  const { flow, low, high } = segments;
  const extra = new Float64Array(nodes);
  flow[arcs] += extra[nodes - 1] = amount;
  for (let node = nodes - 1; node > SOURCE; node--) {
    if (extra[node] === 0) continue;
    let heaviest = firstArc[node];
    let through = 0;
    for (let arc = heaviest; arc < firstArc[node + 1]; arc++) {
      through += flow[arc];
      if (flow[arc] > flow[heaviest]) heaviest = arc;
    }
    const staysWhole = through === 0 || Math.abs(extra[node]) <= 0.1 * flow[heaviest];
    for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
      const part = extra[node] * (staysWhole ? +(arc === heaviest) : flow[arc] / through);
      flow[arc] = Math.max(0, flow[arc] + part);
      extra[tail[arc]] += part;
      if (taskOf[arc] !== NO_TASK && (flow[arc] < low[arc] || flow[arc] > high[arc])) segments.locate(arc);
    }
  }
}
