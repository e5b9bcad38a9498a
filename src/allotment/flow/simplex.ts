import { NONE } from "../../base/task-heap.js";
import type { Program } from "../program.js";
import { slabFloats } from "../../base/slab.js";
import { BlockedTour } from "./blocked-tour.js";
import { firstTree } from "./first-tree.js";
import { NO_TASK, SOURCE, type Network } from "./network.js";
import { Pricing } from "./pricing.js";
import type { Segments } from "./segments.js";
import { Tour } from "./tour.js";
import { SpanningTree } from "./tree.js";

/** From so many nodes on, cheaper shifts make up for a dearer look at each potential. A slice's pivots move more nodes. */
const [BLOCKED_FROM, SLICE_BLOCKED_FROM] = [6000, 1500];

/** Violations below this fraction of the deadline are rounding errors of the potentials. */
const TOLERANCE = 1e-13;

/** Pushing more than this round a cycle, and back, costs the small flows on it their last digits. */
const HUGE_PUSH = 1e3;

/**
 * Network simplex for the circulation of greatest length, where an arc shortens as its flow grows and the return arc
 * has the length −deadline. The potentials are then the times of a least-work solution for that deadline.
 *
 * The tree stays strongly feasible: the source can send more flow to every node. That rules out cycling.
 */
export class Simplex {
  pivots = 0;
  deadline = 0;
  private largestPush = 0;
  private readonly tree: SpanningTree;
  private readonly pricing: Pricing;

  /** Starts from the circulation in `segments`, and from as much of an earlier tree as it can. */
  constructor(
    private readonly network: Network,
    private readonly segments: Segments,
    preferred?: Uint8Array,
  ) {
    const { nodes, arcs } = network;
    const tour = new (nodes < (preferred ? SLICE_BLOCKED_FROM : BLOCKED_FROM) ? Tour : BlockedTour)(
      network.arena,
      nodes,
    );
    this.tree = new SpanningTree(network, segments, firstTree(network, segments, preferred), tour);
    this.pricing = new Pricing(network, segments, tour);
    for (let arc = 0; arc <= arcs; arc++) this.pricing.watch(arc);
    for (let node = SOURCE + 1; node < nodes; node++) this.pricing.ignore(this.tree.arc[node]);
  }

  isBasic(arc: number): boolean {
    return this.pricing.shortest[arc] === -Infinity;
  }

  setDeadline(deadline: number): void {
    const returnArc = this.network.arcs;
    this.deadline = deadline;
    this.segments.length[returnArc] = -deadline;
    if (!this.isBasic(returnArc)) this.pricing.watch(returnArc);
    this.tree.resetPotentials();
  }

  /** Keeps the tree under other curves. Arcs outside it follow their breakpoints, unless some flow would turn negative. */
  retarget(program: Program): void {
    const { segments, pricing, tree } = this;
    const isParked = (arc: number): boolean => !this.isBasic(arc);
    const before = segments.flow.slice();
    segments.flow.set(segments.retarget(program, isParked));
    tree.rebalance();
    if (segments.flow.some((flow) => flow < -TOLERANCE)) segments.flow.set(before);
    for (let arc = 0; arc < before.length; arc++) segments.flow[arc] = Math.max(0, segments.flow[arc]);
    segments.relocate();
    tree.readFlows();
    for (let arc = 0; arc < before.length; arc++) if (isParked(arc)) pricing.watch(arc);
  }

  /** Makes at most `budget` pivots, and returns how many. None are left when no arc is off by more than `overlooked`. */
  improve(budget: number, overlooked = 0): number {
    let made = 0;
    for (; made < budget; made++) {
      const arc = this.pricing.entering(Math.max(overlooked, TOLERANCE * this.deadline));
      if (arc === NONE) break;
      this.pivot(arc);
    }
    this.pivots += made;
    if (made > 0) this.tree.writeFlows();
    if (this.largestPush > HUGE_PUSH) this.tree.rebalance();
    this.largestPush = 0;
    return made;
  }

  durations(): Float64Array {
    const { arcOfTask } = this.network;
    const durations = slabFloats(arcOfTask.length);
    for (let task = 0; task < durations.length; task++) durations[task] = this.duration(arcOfTask[task]);
    return durations;
  }

  /** A task's time: the span of its arc, held to what its flow allows so that rounding cannot swamp a tiny task. */
  duration(arc: number): number {
    const { shortest, longest } = this.pricing;
    if (this.isBasic(arc)) return this.segments.length[arc];
    const span = this.span(arc);
    const noise = 4 * TOLERANCE * this.deadline;
    if (span <= shortest[arc] + noise) return shortest[arc];
    return span >= longest[arc] - noise ? longest[arc] : span;
  }

  private span(arc: number): number {
    const { tour } = this.tree;
    return tour.potential(this.network.head[arc]) - tour.potential(this.network.tail[arc]);
  }

  /** Pushes flow round the cycle apex → `from` → `to` → apex until an arc reaches a breakpoint. */
  private pivot(entering: number): void {
    const { segments, pricing, tree } = this;
    const { tail, head, taskOf } = this.network;
    const { flow, low, high } = segments;
    const { parent, size, arc: arcAbove, roomDown, roomUp, downPath, upPath } = tree;
    const span = this.span(entering);
    const rises = span < pricing.shortest[entering];
    if (taskOf[entering] !== NO_TASK) {
      if (rises && flow[entering] >= high[entering]) segments.stepUp(entering);
      else if (!rises && flow[entering] <= low[entering]) segments.stepDown(entering);
    }
    const from = rises ? tail[entering] : head[entering];
    const to = rises ? head[entering] : tail[entering];

    // Of equal blockers the first after the apex leaves, which keeps the tree strongly feasible.
    let downRoom = Infinity;
    let downBlocker = NONE;
    let upRoom = Infinity;
    let upBlocker = NONE;
    let downs = 0;
    let ups = 0;
    for (let node = from, other = to; node !== other;) {
      if (size[node] < size[other]) {
        const room = roomDown[node];
        if (room <= downRoom) {
          downRoom = room;
          downBlocker = downs;
        }
        node = parent[(downPath[downs++] = node)];
      } else {
        const room = roomUp[other];
        if (room < upRoom) {
          upRoom = room;
          upBlocker = ups;
        }
        other = parent[(upPath[ups++] = other)];
      }
    }
    const ownRoom = rises ? high[entering] - flow[entering] : flow[entering] - low[entering];
    const room = Math.min(downRoom, ownRoom, upRoom);
    const excess = segments.length[entering] - span;
    if (room === Infinity) {
      // Rounding has put the deadline just below the longest path at the fastest times.
      pricing.watch(entering);
      this.setDeadline(this.deadline + Math.abs(excess));
      return;
    }
    if (room > 0) {
      this.largestPush = Math.max(this.largestPush, room);
      flow[entering] += rises ? room : -room;
      tree.push(downPath, downs, room);
      tree.push(upPath, ups, -room);
    }

    if (downRoom > room && ownRoom === room) return this.park(entering, rises);
    const isDown = downRoom === room;
    const top = isDown ? downPath[downBlocker] : upPath[upBlocker];
    const shift = (isDown ? from : to) === head[entering] ? excess : -excess;
    this.park(arcAbove[top], (head[arcAbove[top]] === top) === isDown);
    pricing.ignore(entering);
    const moved = size[top];
    tree.grow(downPath, isDown ? downBlocker + 1 : 0, downs, isDown ? -moved : moved);
    tree.grow(upPath, isDown ? 0 : upBlocker + 1, ups, isDown ? moved : -moved);
    if (isDown) tree.exchange(downPath, downBlocker, to, entering, shift);
    else tree.exchange(upPath, upBlocker, from, entering, shift);
  }

  /** Leaves an arc outside the tree, exactly at one end of its segment. */
  private park(arc: number, atHigh: boolean): void {
    const { flow, low, high } = this.segments;
    flow[arc] = atHigh ? high[arc] : low[arc];
    this.pricing.watch(arc);
  }
}
